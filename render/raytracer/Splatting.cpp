#include "render/raytracer/Splatting.h"

#include <algorithm>

namespace brisance {
namespace {

/// A blob goes into the finest grid in which its sigma is at most this many voxels. Each grid is half as fine
/// as the last, so every blob costs about the same.
constexpr float kWidestSigma = 1.3F;
constexpr float kNarrowestSigma = 0.5F;
/// The variance that interpolating down to the finest grid adds.
constexpr float kRefiningBlur = 0.25F;
constexpr int kSplatReach = 3;
constexpr int kSplatLevels = 7;

float quantile(std::vector<float> values, double share) {
    const auto at = values.begin() + std::lround(share * double(values.size() - 1));
    std::ranges::nth_element(values, at);
    return *at;
}

VoxelGrid gridAround(const std::vector<Blob>& blobs, double mostVoxels, const Field3<Medium>& volume) {
    const auto ranked = [&](double share, auto measure) {
        std::vector<float> values(blobs.size());
        std::ranges::transform(blobs, values.begin(), measure);
        return quantile(std::move(values), share);
    };
    Box box;
    for (int axis = 0; axis < 3; ++axis) {
        box.min()[axis] =
            ranked(1e-4, [&](const Blob& blob) { return blob.position[axis] - 3 * blob.sigma; });
        box.max()[axis] =
            ranked(1 - 1e-4, [&](const Blob& blob) { return blob.position[axis] + 3 * blob.sigma; });
    }
    // A flash is one blob among many, but is no stray.
    for (const Blob& blob : blobs)
        if (blob.section == 0)
            for (const float reach : {-4 * blob.sigma, 4 * blob.sigma})
                box.extend((blob.position + Vec3f::Constant(reach)).cast<double>());
    if (!volume.empty())
        box.extend(volume.grid().bounds());
    const double wanted =
        volume.empty() ? 0.8 * ranked(0.1, [](const Blob& blob) { return blob.sigma; }) : volume.grid().voxel;
    const double voxel =
        std::max({std::cbrt(box.volume() / mostVoxels), box.sizes().maxCoeff() / 2000, wanted});
    return gridOver({box.min() - Vec3::Constant(3 * voxel), box.max() + Vec3::Constant(3 * voxel)}, voxel);
}

/// Into the planes from `lowZ` up to `highZ` only. `laterBlur` is the variance, in voxels, that is still to
/// be added.
void addBlob(Field3<Medium>& field, const Blob& blob, float laterBlur, int lowZ, int highZ) {
    const VoxelGrid& grid = field.grid();
    const Vec3 centre = grid.gridFromWorld(blob.position.cast<double>());
    const float sigma =
        std::sqrt(std::max(square(kNarrowestSigma), square(blob.sigma / float(grid.voxel)) - laterBlur));
    const int reach = std::min(kSplatReach, int(std::lround(2.5F * sigma)));
    if (!(centre.cwiseAbs().maxCoeff() < 1e6))
        return;
    const Vec3i nearest = (centre.array() + 0.5).floor().cast<int>();
    const Vec3i first = (nearest - Vec3i::Constant(reach)).cwiseMax(Vec3i(0, 0, lowZ));
    const Vec3i last = (nearest + Vec3i::Constant(reach))
                           .cwiseMin(Vec3i(grid.cells.x(), grid.cells.y(), highZ) - Vec3i::Ones());
    if ((first.array() > last.array()).any())
        return;

    using Weights = Eigen::Array<float, 8, 1>;
    static const Weights offsets = Weights::LinSpaced(-kSplatReach, kSplatReach + 1);
    std::array<Weights, 3> weights;
    for (int axis = 0; axis < 3; ++axis) {
        const Weights bell =
            (-0.5F * ((offsets + float(nearest[axis] - centre[axis])) / sigma).square()).exp();
        weights[axis] = bell / bell.segment(kSplatReach - reach, 2 * reach + 1).sum();
    }
    const auto weight = [&](int axis, int index) {
        return weights[axis][index - nearest[axis] + kSplatReach];
    };
    Medium amount;
    amount << blob.glow, blob.section, blob.section * blob.albedo, 0;
    amount /= float(grid.cellVolume());
    for (int z = first.z(); z <= last.z(); ++z) {
        for (int y = first.y(); y <= last.y(); ++y) {
            const Medium inRow = weight(2, z) * weight(1, y) * amount;
            Medium* row = &field[{0, y, z}];
            for (int x = first.x(); x <= last.x(); ++x)
                row[x] += weight(0, x) * inRow;
        }
    }
}

/// A flash is so bright that the square edge of a splat would show.
void addFlash(Field3<Medium>& field, const Blob& flash) {
    const Colour peak = flash.glow / std::pow(2 * float(kPi) * square(flash.sigma), 1.5F);
    field.forEach([&](const Vec3i& cell, Medium& value) {
        const float spread = (field.grid().centre(cell).cast<float>() - flash.position).squaredNorm() /
                             (2 * square(flash.sigma));
        if (spread < 8)
            value.head<3>() += (std::exp(-spread) - std::exp(-8.0F)) * peak;
    });
}

} // namespace

Field3<Medium> splat(const std::vector<Blob>& blobs, double mostVoxels, const Field3<Medium>& volume) {
    if (blobs.empty())
        return volume;
    const VoxelGrid finest = gridAround(blobs, mostVoxels, volume);
    std::array<std::vector<const Blob*>, kSplatLevels> levels;
    std::vector<const Blob*> flashes;
    for (const Blob& blob : blobs)
        (blob.section == 0 && blob.sigma > finest.voxel
             ? flashes
             : levels[std::clamp(int(std::ceil(std::log2(blob.sigma / (kWidestSigma * float(finest.voxel))))),
                                 0, kSplatLevels - 1)])
            .push_back(&blob);

    Field3<Medium> coarser;
    for (int level = kSplatLevels - 1; level >= 0; --level) {
        if (levels[level].empty() && coarser.empty() && level > 0)
            continue;
        Field3<Medium> field(gridOver(finest.bounds(), std::ldexp(finest.voxel, level)), Medium::Zero());
        const VoxelGrid& grid = field.grid();
        if (!coarser.empty())
            field.forEach([&](const Vec3i& cell, Medium& value) {
                value = coarser.at(grid.centre(cell).cast<float>());
            });
        // Each slab adds its blobs in their order, so the sums do not depend on the threads.
        constexpr int slab = 16;
        tbb::parallel_for(0, grid.cells.z(), slab, [&](int lowZ) {
            const double middle = grid.origin.z() + (lowZ + slab / 2.0) * grid.voxel;
            for (const Blob* blob : levels[level])
                if (std::abs(blob->position.z() - middle) < (slab / 2.0 + kSplatReach + 1) * grid.voxel)
                    addBlob(field, *blob, level > 0 ? kRefiningBlur : 0, lowZ,
                            std::min(lowZ + slab, grid.cells.z()));
        });
        coarser = std::move(field);
    }
    if (!volume.empty())
        coarser.forEach([&, bounds = volume.grid().bounds()](const Vec3i& cell, Medium& value) {
            if (const Vec3 point = coarser.grid().centre(cell); bounds.contains(point))
                value += volume.at(point.cast<float>());
        });
    for (const Blob* flash : flashes)
        addFlash(coarser, *flash);
    return coarser;
}

} // namespace brisance
