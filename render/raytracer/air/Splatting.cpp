#include "render/raytracer/air/Splatting.h"

#include "render/volume/Sealing.h"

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

/// The ways from voxel to voxel of a grid that no barrier crosses. A blob spreads along those, which costs no
/// ray for each voxel that it covers.
class Passages {
public:
    Passages(const VoxelGrid& grid, const Barriers& barriers) : _barriers(barriers) {
        if (!barriers.mayTouch(grid.bounds()))
            return;
        _closed = Field3<std::uint8_t>(grid, 0);
        _closed.forEach([&](const Vec3i& cell, std::uint8_t& closed) {
            const Vec3 centre = grid.centre(cell);
            if (!barriers.mayTouch(Box(centre, centre + Vec3::Constant(grid.voxel))))
                return;
            for (int axis = 0; axis < 3; ++axis)
                if (barriers.separates(centre, grid.centre(cell + Vec3i::Unit(axis))))
                    closed |= 1 << axis;
        });
    }

    bool allOpenIn(const CellRange& cells) const {
        const VoxelGrid& grid = _closed.grid();
        return _closed.empty() ||
               !_barriers.mayTouch(Box(grid.centre(cells.min()), grid.centre(cells.max())));
    }

    /// The nearest of the voxels around a point that can be seen from it.
    std::optional<Vec3i> homeOf(const Vec3& point) const {
        const VoxelGrid& grid = _closed.grid();
        const Vec3 at = grid.gridFromWorld(point);
        const Vec3i nearest = (at.array() + 0.5).floor().cast<int>();
        const Vec3i toward = 2 * (at.array() > nearest.cast<double>().array()).cast<int>() - 1;
        for (const int away : {0, 1, 2, 4, 3, 5, 6, 7})
            if (Vec3i cell = nearest + toward.cwiseProduct(Vec3i(away & 1, away >> 1 & 1, away >> 2));
                grid.contains(cell) && !_barriers.separates(point, grid.centre(cell)))
                return cell;
        return {};
    }

    /// Calls visit(y, z, first x, last x) for the rows that are reached from `home` along Z, then Y, then X.
    template <class Visit>
    void forEachRowFrom(const Vec3i& home, const CellRange& cells, const Visit& visit) const {
        const auto [lowZ, highZ] = runThrough(home, 2, cells);
        for (int z = lowZ; z <= highZ; ++z) {
            const auto [lowY, highY] = runThrough({home.x(), home.y(), z}, 1, cells);
            for (int y = lowY; y <= highY; ++y) {
                const auto [lowX, highX] = runThrough({home.x(), y, z}, 0, cells);
                visit(y, z, lowX, highX);
            }
        }
    }

private:
    std::pair<int, int> runThrough(const Vec3i& cell, int axis, const CellRange& cells) const {
        const auto leadsOn = [&](const Vec3i& from) { return (_closed[from] >> axis & 1) == 0; };
        Vec3i low = cell;
        Vec3i high = cell;
        while (low[axis] > cells.min()[axis] && leadsOn(low - Vec3i::Unit(axis)))
            --low[axis];
        while (high[axis] < cells.max()[axis] && leadsOn(high))
            ++high[axis];
        return {low[axis], high[axis]};
    }

    const Barriers& _barriers;
    Field3<std::uint8_t> _closed; ///< A bit for each axis, toward the next voxel. Empty if none is set.
};

/// Into the planes from `lowZ` up to `highZ` only. `laterBlur` is the variance, in voxels, that is still to
/// be added.
void addBlob(Field3<Medium>& field, const Blob& blob, const Passages& passages, float laterBlur, int lowZ,
             int highZ) {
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
    const auto addRow = [&](int y, int z, int lowX, int highX) {
        const Medium inRow = weight(2, z) * weight(1, y) * amount;
        Medium* row = &field[{0, y, z}];
        for (int x = lowX; x <= highX; ++x)
            row[x] += weight(0, x) * inRow;
    };
    const CellRange around(nearest - Vec3i::Constant(reach), nearest + Vec3i::Constant(reach));
    if (passages.allOpenIn(around)) {
        for (int z = first.z(); z <= last.z(); ++z)
            for (int y = first.y(); y <= last.y(); ++y)
                addRow(y, z, first.x(), last.x());
        return;
    }

    // What a wall cuts off stays with the rest.
    const std::optional<Vec3i> home = passages.homeOf(blob.position.cast<double>());
    if (!home)
        return;
    const CellRange cells = grid.allCells().intersection(around);
    float reached = 0;
    passages.forEachRowFrom(*home, cells, [&](int y, int z, int lowX, int highX) {
        for (int x = lowX; x <= highX; ++x)
            reached += weight(2, z) * weight(1, y) * weight(0, x);
    });
    amount /= reached;
    passages.forEachRowFrom(*home, cells, [&](int y, int z, int lowX, int highX) {
        if (z >= first.z() && z <= last.z())
            addRow(y, z, lowX, highX);
    });
}

/// A flash is so bright that the square edge of a splat would show.
void addFlash(Field3<Medium>& field, const Blob& flash, const Barriers& barriers) {
    const Vec3 middle = flash.position.cast<double>();
    const Barriers around = barriersAround(flash, barriers);
    const Colour peak = flash.glow / std::pow(2 * float(kPi) * square(flash.sigma), 1.5F);
    field.forEach([&](const Vec3i& cell, Medium& value) {
        const float spread = (field.grid().centre(cell).cast<float>() - flash.position).squaredNorm() /
                             (2 * square(flash.sigma));
        if (spread < 8 && !around.separates(middle, field.grid().centre(cell)))
            value.head<3>() += (std::exp(-spread) - std::exp(-8.0F)) * peak;
    });
}

} // namespace

Field3<Medium> splat(const std::vector<Blob>& blobs, double mostVoxels, const Field3<Medium>& volume,
                     const Barriers& barriers) {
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

    const auto valueAt = [&](const Field3<Medium>& field, const Vec3& point) {
        return barriers.sample(field, point.cast<float>()).value_or(Medium::Zero());
    };
    Field3<Medium> coarser;
    for (int level = kSplatLevels - 1; level >= 0; --level) {
        if (levels[level].empty() && coarser.empty() && level > 0)
            continue;
        Field3<Medium> field(gridOver(finest.bounds(), std::ldexp(finest.voxel, level)), Medium::Zero());
        const VoxelGrid& grid = field.grid();
        if (!coarser.empty())
            field.forEach(
                [&](const Vec3i& cell, Medium& value) { value = valueAt(coarser, grid.centre(cell)); });
        const Barriers none;
        const Passages passages(grid, levels[level].empty() ? none : barriers);
        // Each slab adds its blobs in their order, so the sums do not depend on the threads.
        constexpr int slab = 16;
        tbb::parallel_for(0, grid.cells.z(), slab, [&](int lowZ) {
            const double middle = grid.origin.z() + (lowZ + slab / 2.0) * grid.voxel;
            for (const Blob* blob : levels[level])
                if (std::abs(blob->position.z() - middle) < (slab / 2.0 + kSplatReach + 1) * grid.voxel)
                    addBlob(field, *blob, passages, level > 0 ? kRefiningBlur : 0, lowZ,
                            std::min(lowZ + slab, grid.cells.z()));
        });
        coarser = std::move(field);
    }
    if (!volume.empty())
        coarser.forEach([&, bounds = volume.grid().bounds()](const Vec3i& cell, Medium& value) {
            if (const Vec3 point = coarser.grid().centre(cell); bounds.contains(point))
                value += valueAt(volume, point);
        });
    for (const Blob* flash : flashes)
        addFlash(coarser, *flash, barriers);
    return coarser;
}

Field3<Medium> sealedMedium(Airborne air, double mostVoxels, const Barriers& barriers) {
    return sealed(air.blobs.empty() ? std::move(air.volume)
                                    : splat(air.blobs, mostVoxels, air.volume, barriers),
                  barriers);
}

} // namespace brisance
