#include "core/solids/elements/Elastic.h"

#include "core/support/Random.h"
#include <Eigen/Eigenvalues>
#include <numeric>
#include <tbb/blocked_range.h>
#include <tbb/parallel_for.h>

namespace brisance {

namespace {

/// The stiffest elements, up to this share of the volume, are softened to the step that suits the rest.
constexpr double kSoftenedShare = 0.03;
/// The damping stress is the stress of this many steps' change of strain. It damps what is too fine for the
/// elements to carry, and little else.
constexpr float kDampingSteps = 0.4F;
/// An element is a sliver, whose stress starts no crack, if it had to be softened by more than this factor.
constexpr double kSliverSoftening = 2;
/// Weibull's law is scaled so that one node in this many is weaker than the material's toughness...
constexpr double kWeibullScale = 100;
/// ...and shifted by this, so that none has next to no strength.
constexpr double kWeibullFloor = 0.05;
/// A crushed element's stress is divided by (strain / kMostStrain)² to this power, which about levels its
/// force.
constexpr float kCrushedExponent = 0.75F;

Element elementOf(const TetMesh& mesh, const Tet& tet, double density) {
    Element element{tet};
    Eigen::Matrix3d edges;
    for (int corner = 1; corner < 4; ++corner)
        edges.col(corner - 1) = mesh.nodes[tet.nodes[corner]] - mesh.nodes[tet.nodes[0]];
    const double least = 1e-6 * edges.colwise().norm().prod();
    const double volume = mesh.volume(tet);
    element.mass = float(density * std::max(volume, least));
    if (volume > least) {
        element.gradients = edges.inverse().transpose().cast<float>();
        element.stiffVolume = float(volume);
    }
    return element;
}

/// A bound on the square of the element's highest frequency. It holds however the nodes are split later.
double frequencySquared(const Element& element, const MaterialConstants& constants) {
    Matrix3f spread = Matrix3f::Zero();
    for (int corner = 0; corner < 4; ++corner)
        spread += element.gradient(corner) * element.gradient(corner).transpose();
    Eigen::SelfAdjointEigenSolver<Matrix3f> solver;
    solver.computeDirect(spread, Eigen::EigenvaluesOnly);
    return 4 * (constants.lambda * spread.trace() + 2 * constants.mu * solver.eigenvalues()[2]) /
           constants.density;
}

/// Returns the longest stable step.
double softenSlivers(std::vector<Element>& elements, const MaterialConstants& constants) {
    std::vector<std::pair<double, int>> stiffest;
    stiffest.reserve(elements.size());
    for (int i = 0; i < int(elements.size()); ++i)
        stiffest.emplace_back(frequencySquared(elements[i], constants), i);
    std::ranges::sort(stiffest, std::greater());
    double left = kSoftenedShare * constants.elementMass * double(elements.size());
    const double most = std::ranges::find_if(stiffest, [&](const auto& entry) {
                            return (left -= elements[entry.second].mass) < 0;
                        })->first;
    for (const auto& [frequency, i] : stiffest) {
        elements[i].isSliver = frequency > kSliverSoftening * most || frequency == 0;
        if (frequency > most)
            elements[i].stiffVolume *= float(most / frequency);
    }
    return 2 / std::sqrt(most * (1 + 2 * kDampingSteps));
}

/// By area, so that at a pane's edge it is still the pane's normal.
void findOutward(Elastic& solid) {
    std::vector<Matrix3f> facing(solid.nodes.size(), Matrix3f::Zero());
    solid.forEachOuterFace([&](const auto& corners, const Vec3f& area) {
        for (const int node : corners)
            facing[node] += area * area.normalized().transpose();
    });
    for (std::size_t i = 0; i < facing.size(); ++i)
        if (facing[i].trace() > 0)
            solid.nodes[i].outward =
                Eigen::SelfAdjointEigenSolver<Matrix3f>().computeDirect(facing[i]).eigenvectors().col(2);
}

template <class Visit>
void inParallel(std::size_t count, const Visit& visit) {
    tbb::parallel_for(tbb::blocked_range<std::size_t>(0, count, 512), [&](const auto& some) {
        for (std::size_t i = some.begin(); i < some.end(); ++i)
            visit(i);
    });
}

} // namespace

Elastic::Elastic(const TetMesh& mesh, const Brittleness& material, double mass, double flaws, int seed) {
    double volume = 0;
    for (const Tet& tet : mesh.tets)
        volume += mesh.volume(tet);
    const double mu = material.stiffness / (2 * (1 + material.poisson));
    stuff = {material,
             float(2 * mu * material.poisson / (1 - 2 * material.poisson)),
             float(mu),
             mass / volume,
             mesh.spacing,
             0,
             mass / double(mesh.tets.size()),
             seed};

    std::vector<int> numbers(mesh.nodes.size(), kUnnumbered);
    for (const Tet& tet : mesh.tets) {
        for (int& node : elements.emplace_back(elementOf(mesh, tet, stuff.density)).nodes) {
            if (numbers[node] == kUnnumbered) {
                numbers[node] = int(nodes.size());
                nodes.push_back(
                    {.rest = mesh.nodes[node].cast<float>(),
                     .toughness =
                         float(material.toughness *
                               std::pow(kWeibullScale * Random(seed, node + 1).exponential() + kWeibullFloor,
                                        flaws))});
            }
            node = numbers[node];
        }
    }
    stuff.longestStep = softenSlivers(elements, stuff);
    link();
    for (int node = int(nodes.size()) - 1; node >= 0; --node)
        separate(node);
    findOutward(*this);
}

void Elastic::link() {
    stars.assign(nodes.size(), {});
    for (std::size_t i = 0; i < nodes.size(); ++i) {
        nodes[i].mass = 0;
        stars[i].reserve(24);
    }
    for (int corner = 0; corner < 4 * int(elements.size()); ++corner) {
        const int node = elements[corner / 4].nodes[corner % 4];
        stars[node].push_back(corner);
        nodes[node].mass += elements[corner / 4].mass / 4;
    }
}

void Elastic::separate(int node) {
    const Node whole = nodes[node];
    std::vector<int> rest = stars[node];
    for (int number = node; !rest.empty(); number = int(nodes.size())) {
        std::vector<int> group{rest.back()};
        rest.pop_back();
        for (std::size_t i = 0; i < group.size(); ++i) {
            for (const int next : elements[group[i] / 4].neighbours) {
                const auto found = std::ranges::lower_bound(rest, 4 * next);
                if (found != rest.end() && *found / 4 == next) {
                    group.push_back(*found);
                    rest.erase(found);
                }
            }
        }
        std::ranges::sort(group);
        Node& copy = number == node ? nodes[node] : nodes.emplace_back(whole);
        copy.mass = 0;
        for (const int corner : group) {
            elements[corner / 4].nodes[corner % 4] = number;
            copy.mass += elements[corner / 4].mass / 4;
        }
        copy.load *= copy.mass / whole.mass;
        stars.resize(nodes.size());
        stars[number] = std::move(group);
    }
}

Matrix3f Elastic::displacementGradient(const Element& element) const {
    Matrix3f edges;
    for (int corner = 1; corner < 4; ++corner)
        edges.col(corner - 1) = nodes[element.nodes[corner]].shift - nodes[element.nodes[0]].shift;
    return edges.lazyProduct(element.gradients.transpose());
}

void Elastic::step(float dt, float damping) {
    using Force = Eigen::Vector4f;
    thread_local std::vector<Force> scratch;
    // Moved out, since this thread may step another piece while it waits for the others.
    std::vector<Force> forces = std::move(scratch);
    forces.resize(4 * elements.size());
    inParallel(
        elements.size(), [&](std::size_t i) __attribute__((flatten)) {
            Element& element = elements[i];
            const Matrix3f gradient = displacementGradient(element);
            const Matrix3f strain =
                0.5F * (gradient + gradient.transpose() + gradient.transpose().lazyProduct(gradient));
            Matrix3f stress =
                -element.stiffVolume * stuff.stress(strain + kDampingSteps * (strain - element.strain));
            element.strain = strain;
            if (const float excess = strain.squaredNorm() / square(kMostStrain); excess > 1)
                stress /= std::pow(excess, kCrushedExponent);
            // The first Piola-Kirchhoff stress, from the second.
            const Matrix3f piola = stress + gradient.lazyProduct(stress);
            const Matrix3f onCorners = piola.lazyProduct(element.gradients);
            Force* out = &forces[4 * i];
            for (int corner = 1; corner < 4; ++corner)
                out[corner] = {onCorners(0, corner - 1), onCorners(1, corner - 1), onCorners(2, corner - 1),
                               0};
            out[0] = -(out[1] + out[2] + out[3]);
        });
    inParallel(nodes.size(), [&, velocityShare = 1 / (1 + damping * dt)](std::size_t i) {
        Node& node = nodes[i];
        if (node.held)
            return;
        Force sum = Force::Zero();
        for (const int corner : stars[i])
            sum += forces[corner];
        node.velocity = velocityShare * (node.velocity + dt / node.mass * (sum.head<3>() + node.load));
        node.shift += dt * node.velocity;
    });
    scratch = std::move(forces);
}

void Elastic::applyInertiaRelief() {
    const BulkMotion bulk(nodes);
    Vec3 force = Vec3::Zero();
    Vec3 torque = Vec3::Zero();
    for (const Node& node : nodes) {
        force += node.load.cast<double>();
        torque += (node.position() - bulk.centre).cross(node.load.cast<double>());
    }
    const Vec3 turning = bulk.inertia.inverse() * torque;
    for (Node& node : nodes)
        node.load -=
            (node.mass * (force / bulk.mass + turning.cross(node.position() - bulk.centre))).cast<float>();
}

BulkMotion::BulkMotion(const std::vector<Node>& nodes) {
    for (const Node& node : nodes) {
        mass += node.mass;
        centre += node.mass * node.position();
        restCentre += node.mass * node.rest.cast<double>();
        velocity += node.mass * node.velocity.cast<double>();
    }
    for (Vec3* mean : {&centre, &restCentre, &velocity})
        *mean /= mass;
    Vec3 momentum = Vec3::Zero();
    for (const Node& node : nodes) {
        const Vec3 arm = node.position() - centre;
        inertia += node.mass * (arm.squaredNorm() * Eigen::Matrix3d::Identity() - arm * arm.transpose());
        momentum += node.mass * arm.cross(node.velocity.cast<double>());
    }
    // Sliding onto cracks can leave a chip's nodes in a line.
    inertia.diagonal().array() += 1e-5 * inertia.trace() + 1e-15 * mass;
    spin = inertia.inverse() * momentum;
}

} // namespace brisance
