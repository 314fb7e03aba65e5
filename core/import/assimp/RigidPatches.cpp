#include "core/import/assimp/RigidPatches.h"

#include <Eigen/SVD>

#include <numeric>

namespace brisance {
namespace {

/// A figure's limbs and joints fit in this many, and each is a body to the solver.
constexpr std::size_t kMostPatches = 24;
/// No patch is divided once its vertices stray less than this share of the mesh's size from their rigid
/// motion.
constexpr double kCloseEnough = 0.02;
/// Patches are judged at this many of the poses.
constexpr std::size_t kPosesJudged = 12;

class Patcher {
public:
    explicit Patcher(const Appearance& bending)
        : _bending(bending), _count(bending.mesh.vertices.size()),
          _poses(bending.deformation.offsets.size() / _count) {}

    /// Halves the worst patch across its longest side, again and again.
    std::vector<std::vector<std::uint32_t>> divide() const {
        std::vector<std::uint32_t> all(_bending.mesh.triangles.size());
        std::iota(all.begin(), all.end(), 0);
        std::vector<std::vector<std::uint32_t>> patches{all};
        std::vector<double> errors{errorOf(all)};
        const double tolerance = kCloseEnough * _bending.mesh.bounds().sizes().maxCoeff();
        while (patches.size() < kMostPatches && std::ranges::max(errors) > tolerance) {
            const auto worst = std::size_t(std::ranges::max_element(errors) - errors.begin());
            std::vector<std::uint32_t>& patch = patches[worst];
            Box bounds;
            for (const std::uint32_t triangle : patch)
                bounds.extend(middleOf(triangle));
            int axis = 0;
            bounds.sizes().maxCoeff(&axis);
            const auto beyond = std::ranges::stable_partition(patch, [&](std::uint32_t triangle) {
                return middleOf(triangle)[axis] < bounds.center()[axis];
            });
            errors[worst] = 0;
            if (beyond.empty() || beyond.size() == patch.size())
                continue;
            std::vector<std::uint32_t> other(beyond.begin(), beyond.end());
            patch.erase(beyond.begin(), beyond.end());
            errors[worst] = errorOf(patch);
            errors.push_back(errorOf(other));
            patches.push_back(std::move(other));
        }
        return patches;
    }

    ImportedPart partOf(const std::vector<std::uint32_t>& patch, const std::string& name) const {
        Appearance own = _bending;
        own.mesh.triangles.clear();
        for (const std::uint32_t triangle : patch)
            own.mesh.triangles.push_back(_bending.mesh.triangles[triangle]);
        own.sections.front().end = patch.size();
        own.compact();
        std::vector<AnimationSample> animation;
        const std::size_t count = own.mesh.vertices.size();
        for (std::size_t pose = 0; pose < _poses; ++pose) {
            const Transform moved = rigidMotion(patch, pose);
            animation.push_back({double(pose) * own.deformation.interval, moved});
            const Transform back = moved.inverse(Eigen::Isometry);
            for (std::size_t i = 0; i < count; ++i) {
                Vec3f& offset = own.deformation.offsets[pose * count + i];
                offset = (back * (own.mesh.vertices[i] + offset.cast<double>()) - own.mesh.vertices[i])
                             .cast<float>();
            }
        }
        return {name,
                std::move(own.mesh),
                std::move(animation),
                std::move(own.attributes),
                std::move(own.sections),
                std::move(own.deformation)};
    }

private:
    Vec3 middleOf(std::uint32_t triangle) const {
        const Triangle& t = _bending.mesh.triangles[triangle];
        return (_bending.mesh.vertices[t[0]] + _bending.mesh.vertices[t[1]] + _bending.mesh.vertices[t[2]]) /
               3;
    }

    /// Calls visit(at rest, in the pose) for each corner of the patch.
    template <class Visit>
    void forEachCorner(const std::vector<std::uint32_t>& patch, std::size_t pose, const Visit& visit) const {
        for (const std::uint32_t triangle : patch) {
            for (const std::uint32_t corner : _bending.mesh.triangles[triangle]) {
                const Vec3& rest = _bending.mesh.vertices[corner];
                visit(rest, Vec3(rest + _bending.deformation.offsets[pose * _count + corner].cast<double>()));
            }
        }
    }

    /// The nearest in least squares, by Kabsch's method.
    Transform rigidMotion(const std::vector<std::uint32_t>& patch, std::size_t pose) const {
        Vec3 from = Vec3::Zero();
        Vec3 to = Vec3::Zero();
        const double share = 1 / (3 * double(patch.size()));
        forEachCorner(patch, pose, [&](const Vec3& rest, const Vec3& posed) {
            from += share * rest;
            to += share * posed;
        });
        Transform covariance(Eigen::Matrix3d::Zero().eval());
        forEachCorner(patch, pose, [&](const Vec3& rest, const Vec3& posed) {
            covariance.linear() += (posed - to) * (rest - from).transpose();
        });
        return Eigen::Translation3d(to) * Quaternion(covariance.rotation()) * Eigen::Translation3d(-from);
    }

    double errorOf(const std::vector<std::uint32_t>& patch) const {
        double worst = 0;
        for (std::size_t i = 1; i <= std::min(kPosesJudged, _poses); ++i) {
            const std::size_t pose = i * (_poses - 1) / std::min(kPosesJudged, _poses);
            const Transform moved = rigidMotion(patch, pose);
            forEachCorner(patch, pose, [&](const Vec3& rest, const Vec3& posed) {
                worst = std::max(worst, (moved * rest - posed).norm());
            });
        }
        return worst;
    }

    const Appearance& _bending;
    std::size_t _count;
    std::size_t _poses;
};

} // namespace

std::vector<ImportedPart> rigidPatchesOf(const Appearance& bending, const std::string& name) {
    const Patcher patcher(bending);
    std::vector<ImportedPart> parts;
    for (const std::vector<std::uint32_t>& patch : patcher.divide())
        parts.push_back(patcher.partOf(patch, name));
    return parts;
}

} // namespace brisance
