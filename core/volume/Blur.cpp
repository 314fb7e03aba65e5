#include "core/volume/Blur.h"

namespace brisance {

void blur(Field3<Float4>& field, float sigma) {
    constexpr float sigmasCovered = 2.3F;
    const int radius = int(std::ceil(sigmasCovered * sigma));
    Eigen::ArrayXf weights = Eigen::ArrayXf::LinSpaced(radius + 1, 0, float(radius));
    weights = (-0.5F * (weights / sigma).square()).exp();
    weights /= 2 * weights.sum() - weights[0];

    const Vec3i cells = field.grid().cells;
    for (int axis = 0; axis < 3; ++axis) {
        // Neighbouring lines along X share their cache lines.
        const int inner = axis == 0 ? 1 : 0;
        const int outer = 3 - axis - inner;
        const int count = cells[axis];
        tbb::parallel_for(0, cells[outer], [&](int j) {
            std::vector<Float4> padded(count + 2 * radius);
            const Float4* line = &padded[radius];
            for (int i = 0; i < cells[inner]; ++i) {
                const Vec3i start = j * Vec3i::Unit(outer) + i * Vec3i::Unit(inner);
                Float4* first = &field[start];
                const std::ptrdiff_t stride = &field[start + Vec3i::Unit(axis)] - first;
                Float4 most = Float4::Zero();
                for (int k = -radius; k < count + radius; ++k)
                    most = most.max((padded[k + radius] = first[std::clamp(k, 0, count - 1) * stride]).abs());
                if (most.maxCoeff() == 0)
                    continue;
                for (int k = 0; k < count; ++k) {
                    Float4 sum = weights[0] * line[k];
                    for (int r = 1; r <= radius; ++r)
                        sum += weights[r] * (line[k - r] + line[k + r]);
                    first[k * stride] = sum;
                }
            }
        });
    }
}

/// Pull-push interpolation: each cell blends its own mean with that of a field half as fine.
void fillGaps(Field3<Float4>& field, float faint) {
    const VoxelGrid& grid = field.grid();
    Field3<Float4> coarse;
    if (grid.cells.maxCoeff() > 2) {
        coarse = Field3<Float4>(gridOver(grid.bounds(), 2 * grid.voxel), Float4::Zero());
        forEachIndex(Vec3i::Zero(), grid.cells - Vec3i::Ones(),
                     [&](const Vec3i& cell) { coarse[cell / 2] += field[cell]; });
        fillGaps(coarse, faint);
    }
    Float4 all = Float4::Zero();
    if (coarse.empty())
        forEachIndex(Vec3i::Zero(), Vec3i::Ones(), [&](const Vec3i& cell) { all += field[cell]; });
    field.forEach([&](const Vec3i& cell, Float4& value) {
        const Float4 around =
            coarse.empty() ? Float4(all / all[3]) : coarse.at(grid.centre(cell).cast<float>());
        value = (value + faint * around) / (value[3] + faint);
    });
}

} // namespace brisance
