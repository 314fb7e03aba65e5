#include "render/volume/SunSweep.h"

#include <tbb/parallel_for.h>

namespace brisance {
namespace {

using SunTile = Eigen::Array<float, BrickSet::kSide, BrickSet::kSide>;
using SunStride = Eigen::Stride<Eigen::Dynamic, Eigen::Dynamic>;

} // namespace

HugeVector<OpticalBrick::Values> sunTransmittance(const OpticalVolume& volume, const Vec3f& toSun) {
    constexpr int side = BrickSet::kSide;
    constexpr std::array strides{1, side, side * side};
    int axis = 0;
    const float slant = 1 / toSun.cwiseAbs().maxCoeff(&axis); // A ray's length across a plane, in voxels.
    const int u = axis == 0 ? 1 : 0;
    const int v = axis == 2 ? 1 : 2;
    const Vec3i extent = volume.extent();
    const Eigen::Array2f drift = slant * Eigen::Array2f(toSun[u], toSun[v]);
    const Eigen::Array2f spread = float(extent[axis]) * drift;
    const auto fromSun = [&](int along, int count) { return toSun[axis] > 0 ? count - 1 - along : along; };

    std::vector<std::vector<int>> layers(extent[axis] / side);
    for (int b = 0; b < volume.set.size(); ++b)
        layers[fromSun(volume.set[b][axis] - volume.set.bounds().min()[axis], int(layers.size()))].push_back(
            b);

    // The optical depth so far along parallel rays, one voxel apart. They slide past the voxels by `drift` at
    // each plane, and are read and added to bilinearly, so that the blur does not build up.
    Eigen::ArrayXXf rays = Eigen::ArrayXXf::Zero(extent[u] + int(std::abs(spread[0])) + 3,
                                                 extent[v] + int(std::abs(spread[1])) + 3);
    HugeVector<OpticalBrick::Values> result(volume.bricks.size());
    for (int plane = 0; plane < extent[axis]; ++plane) {
        const Eigen::Array2f shift = (float(plane) * drift - spread.min(0)).max(0);
        const Eigen::Array2i whole = shift.cast<int>();
        const Eigen::Array2f part = shift - whole.cast<float>();
        const std::array weights{(1 - part[0]) * (1 - part[1]), part[0] * (1 - part[1]),
                                 (1 - part[0]) * part[1], part[0] * part[1]};
        const int offset = strides[axis] * fromSun(plane % side, side);
        const SunStride stride(strides[v], strides[u]);
        const auto raysAt = [&](int brick, int corner) {
            const Vec3i first = side * volume.set[brick] - volume.firstVoxel();
            return rays.block<side, side>(first[u] + whole[0] + corner % 2, first[v] + whole[1] + corner / 2);
        };
        for (const int b : layers[plane / side]) {
            const SunTile before = weights[0] * raysAt(b, 0) + weights[1] * raysAt(b, 1) +
                                   weights[2] * raysAt(b, 2) + weights[3] * raysAt(b, 3);
            SunTile::Map(&result[b][offset], stride) = before;
        }
        for (const int b : layers[plane / side]) {
            const SunTile depth = slant * SunTile::Map(&volume.bricks[b].depth[offset], stride);
            for (int corner = 0; corner < 4; ++corner)
                raysAt(b, corner) += weights[corner] * depth;
        }
    }

    tbb::parallel_for(std::size_t(0), result.size(), [&](std::size_t b) {
        // The second factor is close to (1 − e^−τ) / τ, the mean across the voxel's own depth.
        const OpticalBrick::Values own = slant * volume.bricks[b].depth;
        result[b] = (-result[b].min(40)).exp() * (6 + own) / (6 + own * (4 + own));
    });
    return result;
}

} // namespace brisance
