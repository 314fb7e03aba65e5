#include "core/solids/elements/Hulls.h"

#include "core/support/BulletMemory.h"

#include <Eigen/Eigenvalues>
#include <LinearMath/btConvexHullComputer.h>
#include <numeric>

namespace brisance {

namespace {

/// A hull may hold this much more than the elements that it stands for.
constexpr double kLoosest = 1.15;
/// Fewer elements are too jagged for any hull to fit, so they are not split further.
constexpr std::size_t kFewestToHalve = 24;
/// Corners are drawn in to this share of their distance from their element's middle, which smooths what is
/// jagged.
constexpr double kCornerScale = 0.7;

class HullFinder {
public:
    HullFinder(const Elastic& solid, const Vec3& centre) : _solid(solid) {
        for (const Node& node : solid.nodes)
            _at.emplace_back(node.position() - centre);
    }

    /// Halves the group across its length until each part is about convex.
    void cover(std::vector<int> group) {
        double volume = 0;
        std::vector<Vec3> points;
        for (const int e : group) {
            volume += _solid.elements[e].mass / _solid.stuff.density;
            const Vec3 middle = middleOf(e);
            for (const int node : _solid.elements[e].nodes)
                points.emplace_back(middle + kCornerScale * (_at[node] - middle));
        }
        const Eigen::Matrix3Xd cloud = Eigen::Matrix3Xd::Map(points.front().data(), 3, std::ssize(points));
        const Vec3 mean = cloud.rowwise().mean();
        const Eigen::Matrix3Xd offsets = cloud.colwise() - mean;
        const auto spread = Eigen::SelfAdjointEigenSolver<Eigen::Matrix3d>().computeDirect(
            offsets.lazyProduct(offsets.transpose()));
        // After whitening by its principal axes the group is about round, and 26 directions find all the
        // corners that matter.
        const Vec3 widths = spread.eigenvalues().cwiseMax(1e-8 * spread.eigenvalues()[2] + 1e-30).cwiseSqrt();
        const Eigen::Matrix3d toRound =
            widths.cwiseInverse().asDiagonal() * spread.eigenvectors().transpose();
        const Eigen::Matrix3Xd round = toRound.lazyProduct(offsets);
        std::vector<Vec3> corners;
        std::vector<Vec3> roundCorners;
        forEachIndex(-Vec3i::Ones(), Vec3i::Ones(), [&](const Vec3i& direction) {
            Eigen::Index furthest = 0;
            direction.cast<double>().transpose().lazyProduct(round).maxCoeff(&furthest);
            if (!direction.isZero() && std::ranges::count(corners, points[furthest]) == 0) {
                corners.push_back(points[furthest]);
                roundCorners.emplace_back(round.col(furthest));
            }
        });
        if (group.size() < kFewestToHalve || hullVolume(roundCorners) * widths.prod() <= kLoosest * volume)
            return hulls.push_back(std::move(corners));
        const auto beyond = std::ranges::stable_partition(
            group, [&](int e) { return (middleOf(e) - mean).dot(spread.eigenvectors().col(2)) < 0; });
        if (beyond.empty() || beyond.size() == group.size())
            return hulls.push_back(std::move(corners));
        cover({group.begin(), beyond.begin()});
        cover({beyond.begin(), beyond.end()});
    }

    std::vector<std::vector<Vec3>> hulls;

private:
    Vec3 middleOf(int e) const {
        const auto& [a, b, c, d] = _solid.elements[e].nodes;
        return (_at[a] + _at[b] + _at[c] + _at[d]) / 4;
    }

    static double hullVolume(const std::vector<Vec3>& corners) {
        makeBulletThrow();
        btConvexHullComputer hull;
        hull.compute(corners.front().data(), sizeof(Vec3), int(corners.size()), 0, 0);
        double volume = 0;
        for (int face = 0; face < hull.faces.size(); ++face) {
            const btConvexHullComputer::Edge* first = &hull.edges[hull.faces[face]];
            for (const auto* edge = first->getNextEdgeOfFace(); edge != first;
                 edge = edge->getNextEdgeOfFace())
                volume += hull.vertices[first->getSourceVertex()].triple(
                    hull.vertices[edge->getSourceVertex()], hull.vertices[edge->getTargetVertex()]);
        }
        return std::abs(volume) / 6;
    }

    const Elastic& _solid;
    std::vector<Vec3> _at;
};

} // namespace

std::vector<std::vector<Vec3>> hullsOf(const Elastic& solid, const Vec3& centre) {
    std::vector<int> all(solid.elements.size());
    std::iota(all.begin(), all.end(), 0);
    HullFinder finder(solid, centre);
    finder.cover(std::move(all));
    return std::move(finder.hulls);
}

} // namespace brisance
