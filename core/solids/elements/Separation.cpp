#include "core/solids/elements/Separation.h"

#include "core/support/Random.h"
#include <Eigen/Eigenvalues>
#include <tbb/parallel_for.h>

namespace brisance {

namespace {

/// Near a crack, no other starts whose normal is more like its own than this: the first has relieved that
/// stress.
constexpr float kShieldedCosine = 0.7F;
/// Stress below this share of what keeps a crack running can split nothing, and is not decomposed.
constexpr double kNegligibleStress = 0.3;

/// m(a) = a aᵀ / |a|
Matrix3f dyad(const Vec3f& force) {
    return force * (force / (force.norm() + 1e-20F)).transpose();
}

/// From a crack's last normal toward the one that the stress asks for, as far as it may turn.
Vec3f steered(const Node& tip, const Vec3f& wanted, const MaterialConstants& constants, int number) {
    const float cosine = wanted.dot(tip.crackNormal);
    Vec3f turn = (wanted - cosine * tip.crackNormal) * (cosine < 0 ? -1 : 1);
    turn /= std::max(1.0F, turn.norm() / constants.material.turning);
    turn += 2 * constants.material.roughness *
            (Random(constants.seed + tip.crack, number).inUnitCube() - Vec3::Constant(0.5)).cast<float>();
    return (tip.crackNormal + turn - turn.dot(tip.outward) * tip.outward).normalized();
}

} // namespace

Separation::Separation(const Elastic& solid) : _solid(solid), _stresses(solid.elements.size()) {
    const auto negligible = float(kNegligibleStress * solid.stuff.material.toughness *
                                  solid.stuff.material.running * solid.leastStrength());
    tbb::parallel_for(std::size_t(0), _stresses.size(), [&](std::size_t i) {
        const Element& element = solid.elements[i];
        const Matrix3f stress = solid.stuff.stress(element.strain);
        if (element.isSliver || stress.norm() < negligible) {
            _stresses[i] = {Matrix3f::Zero(), Matrix3f::Zero(), 0};
            return;
        }
        const auto principal = Eigen::SelfAdjointEigenSolver<Matrix3f>().computeDirect(stress);
        const Matrix3f tension = principal.eigenvectors() * principal.eigenvalues().cwiseMax(0).asDiagonal() *
                                 principal.eigenvectors().transpose();
        _stresses[i] = {tension, stress - tension, principal.eigenvalues()[2]};
    });
}

Matrix3f Separation::tensorAt(int node) const {
    // A crack meets the surface squarely, so only forces along the surface count there. Flat elements would
    // otherwise peel a pane into layers.
    const Vec3f& outward = _solid.nodes[node].outward;
    const auto along = [&](const Vec3f& force) -> Vec3f { return force - force.dot(outward) * outward; };
    Matrix3f tensor = Matrix3f::Zero();
    Vec3f pulled = Vec3f::Zero();
    Vec3f pushed = Vec3f::Zero();
    for (const int corner : _solid.stars[node]) {
        const Element& element = _solid.elements[corner / 4];
        const Vec3f face = along(element.stiffVolume * element.gradient(corner % 4));
        const Vec3f pull = along(_stresses[corner / 4].tension * face);
        const Vec3f push = along(_stresses[corner / 4].compression * face);
        tensor += dyad(pull) - dyad(push);
        pulled += pull;
        pushed += push;
    }
    return 0.5F * (tensor - dyad(pulled) + dyad(pushed));
}

float Separation::tensionAcross(int node, const Matrix3f& tensor, const Vec3f& normal) const {
    float area = 0;
    for (const int corner : _solid.stars[node]) {
        const Element& element = _solid.elements[corner / 4];
        area += 0.5F * std::abs(element.stiffVolume * element.gradient(corner % 4).dot(normal));
    }
    return normal.dot(tensor * normal) / (area + 1e-20F);
}

FracturePlane Separation::at(int number) const {
    const Node& node = _solid.nodes[number];
    const MaterialConstants& constants = _solid.stuff;
    const bool isTip = node.role == Node::Role::Tip;
    const auto running = float(constants.material.toughness * constants.material.running * node.strength);
    if (std::ranges::none_of(_solid.stars[number], [&, least = isTip ? running : node.toughness](int corner) {
            return _stresses[corner / 4].peak >= least;
        }))
        return {};
    const Matrix3f tensor = tensorAt(number);
    const auto principal = Eigen::SelfAdjointEigenSolver<Matrix3f>().computeDirect(tensor);
    if (principal.eigenvalues()[2] <= 0)
        return {};
    const Vec3f normal = principal.eigenvectors().col(2);
    if (isTip) {
        const Vec3f onward = steered(node, normal, constants, number);
        if (const float overload = tensionAcross(number, tensor, onward) / running; overload >= 1)
            return {overload, onward, true};
    }
    if (node.role != Node::Role::Whole && std::abs(normal.dot(node.crackNormal)) > kShieldedCosine)
        return {};
    return {tensionAcross(number, tensor, normal) / node.toughness, normal, false};
}

} // namespace brisance
