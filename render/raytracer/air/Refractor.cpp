#include "render/raytracer/air/Refractor.h"

#include "render/raytracer/air/SideFade.h"

#include <tbb/parallel_for_each.h>

namespace brisance {
namespace {

/// In voxels.
constexpr float kSideFade = 8;

} // namespace

Refractor::Refractor(const Field3<float>& excess, double gain)
    : _gradients(excess.grid(), Eigen::Array4f::Zero()), _disturbed(excess.grid().bounds()) {
    const VoxelGrid& grid = excess.grid();
    const auto perDensity = float(gain * kGladstoneDale);
    const float perDifference = perDensity / float(grid.voxel);
    const std::array<std::ptrdiff_t, 3> strides{1, grid.cells.x(),
                                                std::ptrdiff_t(grid.cells.x()) * grid.cells.y()};
    _gradients.forEach([&](const Vec3i& cell, Eigen::Array4f& gradientAndIndex) {
        const float* own = &excess[cell];
        if (std::isnan(*own))
            return;
        for (int axis = 0; axis < 3; ++axis) {
            const bool below = cell[axis] > 0 && !std::isnan(own[-strides[axis]]);
            const bool above = cell[axis] + 1 < grid.cells[axis] && !std::isnan(own[strides[axis]]);
            gradientAndIndex[axis] = (own[above ? strides[axis] : 0] - own[below ? -strides[axis] : 0]) *
                                     (below && above ? perDifference / 2 : perDifference);
        }
        gradientAndIndex[3] = std::max(-0.5F, perDensity * *own);
    });
}

Refractor Refractor::of(const Frame& frame, const Boundaries& boundaries, double gain, const Vec3& origin,
                        bool hazeOnly) {
    const BrickLayout& layout = frame.layout();
    CellRange stored;
    for (const int index : frame.storedBricks())
        stored.extend(layout.cellsOf(index));
    if (gain == 0 || stored.isEmpty() || stored.sizes().minCoeff() == 0)
        return {};

    Field3<float> excess({layout.origin - origin + layout.voxel * stored.min().cast<double>(), layout.voxel,
                          stored.sizes() + Vec3i::Ones()},
                         0);
    tbb::parallel_for_each(frame.storedBricks(), [&](int index) {
        FrameBrick brick;
        frame.read(index, brick);
        layout.forEachVoxel(index, [&](const Vec3i& cell, int i) {
            const Atmosphere::Level& still = frame.atmosphere().at(cell.z());
            // Taken back to the still air's pressure without heating or cooling it.
            const float relaxed = hazeOnly ? std::pow(still.pressure / brick.pressure[i], 1 / kGamma) : 1;
            excess[cell - stored.min()] = brick.isSolid(i) ? std::numeric_limits<float>::quiet_NaN()
                                                           : relaxed * brick.density[i] - still.density;
        });
    });

    Refractor refractor(excess, gain);
    refractor._gradients.forEach([&](const Vec3i& cell, Eigen::Array4f& gradientAndIndex) {
        gradientAndIndex *=
            fadeAtFreeSides(layout, boundaries, (cell + stored.min()).cast<float>(), kSideFade);
    });
    return refractor;
}

Refractor::Refractor(const VoxelGrid& grid)
    : _gradients(grid, Eigen::Array4f::Zero()), _disturbed(grid.bounds()) {}

void Refractor::add(const Refractor& other, const Placement& placement) {
    if (other._gradients.empty())
        return;
    const Eigen::Matrix3f turn = placement.momentFromOwn().linear().inverse().transpose();
    _gradients.forEach([&](const Vec3i& cell, Eigen::Array4f& sum) {
        const Vec3f own = placement.ownPoint(_gradients.grid().centre(cell).cast<float>());
        if (!other._disturbed.contains(own.cast<double>()))
            return;
        const Eigen::Array4f value = other._gradients.at(own);
        sum.head<3>() += (turn * value.head<3>().matrix()).array();
        sum[3] = std::max(-0.5F, sum[3] + value[3]);
    });
}

void Refractor::follow(Vec3f origin, Vec3f direction, float random, const Piece& piece) const {
    const auto [enter, leave] =
        _gradients.empty() ? std::pair(1.0F, 0.0F) : rayBoxInterval(_disturbed, origin, direction, kEndless);
    if (enter < leave) {
        const auto step = float(_gradients.grid().voxel);
        const Eigen::AlignedBox3f box = _disturbed.cast<float>();
        Vec3f point = origin + (enter + std::clamp(random, 0.01F, 0.99F) * step) * direction;
        Vec3f sag = Vec3f::Zero();
        Vec3f straight = direction;
        const auto endPiece = [&] {
            const Vec3f start = std::exchange(origin, point);
            sag.setZero();
            straight = direction;
            return point == start || piece(start, (point - start).normalized(), (point - start).norm());
        };
        // A ray may be trapped, so the steps are counted.
        for (int left = 3 * _gradients.grid().cells.sum(); left > 0 && box.contains(point); --left) {
            const Eigen::Array4f gradientAndIndex = _gradients.at(point);
            const Vec3f gradient = gradientAndIndex.head<3>();
            direction += step / (1 + gradientAndIndex[3]) * (gradient - gradient.dot(direction) * direction);
            if (direction.squaredNorm() > 1.0001F)
                direction.normalize();
            point += step * direction;
            sag += direction - straight;
            if (sag.squaredNorm() > square(kMostSag) && !endPiece())
                return;
        }
        if (direction != straight && !endPiece())
            return;
    }
    piece(origin, direction.normalized(), kEndless);
}

} // namespace brisance
