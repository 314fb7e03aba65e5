#include "core/forces/DepthField.h"

#include "core/geometry/Voxeliser.h"

namespace brisance {
namespace {

/// Along each side of the shape. A soft edge hides what is finer.
constexpr int kDepthCells = 28;
constexpr int kDepthMargin = 2;
constexpr float kUnreached = 1e30F;

/// From each cell's centre to the nearest of the boxes that are 0 at first. The exact transform is separable.
Field3<float> squaredDistances(Field3<float> field, const Vec3f& spacing) {
    for (int axis = 0; axis < 3; ++axis) {
        const Field3<float> before = field;
        field.forEach([&](const Vec3i& cell, float& least) {
            Vec3i other = cell;
            for (other[axis] = 0; other[axis] < field.grid().cells[axis]; ++other[axis]) {
                const float gap = std::max(0.0F, float(std::abs(other[axis] - cell[axis])) - 0.5F);
                least = std::min(least, before[other] + square(gap * spacing[axis]));
            }
        });
    }
    return field;
}

} // namespace

DepthField::DepthField(const Model& model)
    : _bounds(model.bounds), _corner(_bounds.min().cast<float>()),
      _perCell(kDepthCells * _bounds.sizes().cwiseInverse().cast<float>()) {
    const VoxelGrid grid{Vec3::Constant(-kDepthMargin), 1, Vec3i::Constant(kDepthCells + 2 * kDepthMargin)};
    const std::vector<PartialVolume> filled =
        voxelise(model.surface.transformed(Eigen::Scaling(Vec3(_perCell.cast<double>())) *
                                           Eigen::Translation3d(-_bounds.min())),
                 grid);
    // A shape that is thinner than a cell everywhere still has an inside.
    double fullest = 0;
    for (const PartialVolume& part : filled)
        fullest = std::max(fullest, part.fraction);
    Field3<float> toInside(grid, kUnreached);
    Field3<float> toOutside(grid, 0);
    for (const PartialVolume& part : filled)
        if (part.fraction >= fullest / 2)
            std::swap(toInside[part.cell], toOutside[part.cell]);

    const Vec3f spacing = _perCell.cwiseInverse();
    toInside = squaredDistances(std::move(toInside), spacing);
    Field3<float> depth = squaredDistances(std::move(toOutside), spacing);
    _deepest = spacing.minCoeff() / 2;
    forEachIndex(Vec3i::Zero(), grid.cells - Vec3i::Ones(), [&](const Vec3i& cell) {
        depth[cell] = std::sqrt(depth[cell]) - std::sqrt(toInside[cell]);
        _deepest = std::max(_deepest, depth[cell]);
    });
    _lattice = Field3<Float4>(grid, Float4::Zero());
    _lattice.forEach([&](const Vec3i& cell, Float4& value) {
        for (int axis = 0; axis < 3; ++axis)
            value[axis] = (depth[(cell + Vec3i::Unit(axis)).cwiseMin(grid.cells - Vec3i::Ones())] -
                           depth[(cell - Vec3i::Unit(axis)).cwiseMax(0)]) /
                          (2 * spacing[axis]);
        value[3] = depth[cell] / _deepest;
    });
}

} // namespace brisance
