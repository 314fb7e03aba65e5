#include "render/volume/ScatteringVolume.h"

#include "render/volume/Clearance.h"

#include <cstring>

namespace brisance {
namespace {

/// Between samples along a ray, in voxels.
constexpr float kFinalStep = 0.7F;
constexpr float kPreviewStep = 1.1F;
/// A voxel with less optical depth than this is not drawn.
constexpr float kUnseenDepth = 2e-5F;
/// Steps are longer, up to this many times, in a brick where one would hide less than this.
constexpr float kLongestStride = 2.5F;
constexpr float kThinStepDepth = 0.06F;
/// Light that a step may add, for the same.
constexpr float kFaintStepRadiance = 0.03F;

/// A voxel is this many texels of the lumps' noise, so that a lump is under three voxels wide.
constexpr float kLumpTexelsPerVoxel = 1.5F;

/// Around a brick's smoke. Empty if it has none.
CellRange smokyVoxels(const OpticalBrick& brick) {
    constexpr int side = BrickSet::kSide;
    CellRange range;
    Eigen::Array<float, side, 1> columns = Eigen::Array<float, side, 1>::Zero();
    for (int row = 0; row < side * side; ++row) {
        const auto depths = brick.depth.segment<side>(side * row);
        columns = columns.max(depths);
        if (depths.maxCoeff() > kUnseenDepth)
            range.extend(Vec3i(side / 2, row % side, row / side));
    }
    for (int x = 0; x < side; ++x)
        if (columns[x] > kUnseenDepth)
            range.extend(Vec3i(x, range.min().y(), range.min().z()));
    return range;
}

} // namespace

ScatteringVolume::ScatteringVolume(const OpticalVolume& volume, VolumeLook look, const VolumeLights& lights,
                                   const VolumeLighting& lighting, RenderQuality quality, const Lumps& lumps)
    : _look(std::move(look)), _toSun(lights.toSun), _sunlight(withLuminance(lights.sunlight)),
      _step(quality == RenderQuality::Final ? kFinalStep : kPreviewStep), _voxel(float(volume.voxel)) {
    placeBricks(volume);
    if (_set.empty())
        return;
    _bricks.resize(_set.size());
    tbb::parallel_for(0, _set.size(), [&](int index) { fillVoxels(volume, lighting, index); });
    fillCells(volume, lighting);

    _march.bricks = _bricks.data();
    _march.table = &_table[Vec3i::Zero()];
    Vec3i::Map(_march.size) = _table.grid().cells;
    _march.emission = _look.emission.front().data();
    _march.emissionStepsPerHeat = OpticalVolume::kKelvinPerHeat / VolumeLook::kKelvinPerStep;
    _march.lastEmissionStep = VolumeLook::kEmissionSteps - 2;
    Radiance::Map(_march.smokeAlbedo) = _look.smokeAlbedo;
    Radiance::Map(_march.dustAlbedo) = _look.dustAlbedo;
    if (lumps.strength > 0)
        addLumps(lumps);
}

void ScatteringVolume::addLumps(const Lumps& lumps) {
    const Eigen::Matrix3d turn = latticeTurn();
    const Eigen::Matrix3d noiseFromWorld = kLumpTexelsPerVoxel / _voxel * turn;
    const auto store = [](const Vec3& value, float* to) {
        Eigen::Array4f::Map(to) = Eigen::Array4f(float(value.x()), float(value.y()), float(value.z()), 0);
    };
    MarchLumps& march = _march.lumps;
    march.noise = lumpNoise().data();
    march.variance = square(lumps.strength);
    for (int axis = 0; axis < 3; ++axis)
        store(kLumpTexelsPerVoxel * turn.col(axis), march.axes[axis]);
    store(turn * _toSun.cast<double>(), march.toSun);
    const VoxelGrid& grid = _table.grid();
    for (std::size_t i = 0; i < lumps.layers.size(); ++i) {
        const Lumps::Layer& layer = lumps.layers[i];
        store(noiseFromWorld * grid.origin + MarchLumps::kPeriod * layer.offset.cast<double>(),
              march.layers[i].offset);
        march.layers[i].age = layer.age;
        march.layers[i].weight = lumps.strength * layer.weight;
    }
    tbb::parallel_for(0, _set.size(), [&](int index) {
        const Vec3 corner = _bounds.min() + grid.voxel * (_set[index] - _set.bounds().min()).cast<double>();
        forEachIndex(Vec3i::Zero(), Vec3i::Constant(2), [&](const Vec3i& at) {
            const Vec3 point = corner + grid.voxel / 2 * at.cast<double>();
            const auto velocityAt = [&](const Vec3& place) { return lumps.velocity(place.cast<float>()); };
            float* own = _bricks[index].velocity[at.z()][at.y()][at.x()];
            const Vec3f velocity = velocityAt(point);
            store(noiseFromWorld * velocity.cast<double>(), own);
            for (int side = 0; side < 6; ++side) {
                const Vec3 step = (side % 2 == 0 ? -grid.voxel : grid.voxel) / 2 * Vec3::Unit(side / 2);
                own[3] =
                    std::max(own[3], (velocityAt(point + step) - velocity).norm() / float(grid.voxel / 2));
            }
        });
    });
}

void ScatteringVolume::placeBricks(const OpticalVolume& volume) {
    std::vector<CellRange> smoky(volume.bricks.size());
    tbb::parallel_for(std::size_t(0), smoky.size(),
                      [&](std::size_t b) { smoky[b] = smokyVoxels(volume.bricks[b]); });
    const Vec3i first = volume.set.bounds().min() - Vec3i::Ones();
    const double side = BrickSet::kSide * volume.voxel;
    const VoxelGrid grid{volume.origin + side * first.cast<double>(), side,
                         volume.set.bounds().sizes() + Vec3i::Constant(3)};
    _clearance = Field3<std::uint8_t>(grid, kFarthestClearance);
    for (int b = 0; b < volume.set.size(); ++b) {
        // Interpolation spreads a voxel into its neighbours.
        const Vec3i place = volume.set[b] - first;
        if (!smoky[b].isEmpty())
            forEachIndex(place + BrickSet::brickOf(smoky[b].min() - Vec3i::Ones()),
                         place + BrickSet::brickOf(smoky[b].max() + Vec3i::Ones()),
                         [&](const Vec3i& near) { _clearance[near] = 0; });
    }
    spreadClearance(_clearance);

    std::vector<Vec3i> places;
    _table = Field3<std::int32_t>(grid, 0);
    forEachIndex(Vec3i::Zero(), grid.cells - Vec3i::Ones(), [&](const Vec3i& place) {
        _table[place] = _clearance[place] == 0 ? int(places.size()) : -_clearance[place];
        if (_clearance[place] != 0)
            return;
        places.emplace_back(first + place);
        _bounds.extend(grid.origin + side * place.cast<double>());
        _bounds.extend(grid.origin + side * (place + Vec3i::Ones()).cast<double>());
    });
    _set = BrickSet(std::move(places));
}

void ScatteringVolume::fillVoxels(const OpticalVolume& volume, const VolumeLighting& lighting, int index) {
    constexpr int along = MarchBrick::kVoxelsAlong;
    constexpr int side = BrickSet::kSide;
    Eigen::Array4f voxels[along][along][along];
    forEachIndex(-Vec3i::Ones(), Vec3i::Ones(), [&](const Vec3i& toward) {
        const int from = volume.set.find(_set[index] + toward);
        forEachIndex((side * toward).cwiseMax(-1), (side * toward + Vec3i::Constant(side - 1)).cwiseMin(side),
                     [&](const Vec3i& at) {
                         Eigen::Array4f& voxel = voxels[at.z() + 1][at.y() + 1][at.x() + 1];
                         if (from == BrickSet::kAbsent) {
                             voxel.setZero();
                             return;
                         }
                         const OpticalBrick& brick = volume.bricks[from];
                         const int i = BrickSet::placeOf(at);
                         voxel = {brick.depth[i], brick.heat[i], brick.depth[i] * lighting.sun[from][i],
                                  brick.dust[i]};
                     });
    });
    MarchBrick& brick = _bricks[index];
    packHalves(voxels[0][0][0].data(), std::size_t(4) * along * along * along, brick.voxels[0][0][0]);
    std::memset(brick.cells, 0, sizeof brick.cells);

    // A cell's samples read two by two of these blocks along each axis.
    constexpr int blocks = along / 2;
    float deepest = 0;
    float hottest = 0;
    brick.smoky = 0;
    forEachIndex(Vec3i::Zero(), Vec3i::Constant(blocks - 1), [&](const Vec3i& block) {
        Eigen::Array4f most = Eigen::Array4f::Zero();
        for (int corner = 0; corner < 8; ++corner)
            most = most.max(voxels[2 * block.z() + corner / 4][2 * block.y() + corner / 2 % 2]
                                  [2 * block.x() + corner % 2]);
        if (most[0] <= kUnseenDepth)
            return;
        deepest = std::max(deepest, most[0]);
        hottest = std::max(hottest, most[1] / most[0]);
        const auto cellsBeside = [&](int axis, int stride) {
            return (block[axis] > 0 ? std::uint64_t(1) << stride * (block[axis] - 1) : 0) |
                   (block[axis] < blocks - 1 ? std::uint64_t(1) << stride * block[axis] : 0);
        };
        brick.smoky |= cellsBeside(0, 1) * cellsBeside(1, 4) * cellsBeside(2, 16);
    });
    const float glow = deepest * _look.emissionAt(OpticalVolume::kKelvinPerHeat * hottest)[3];
    brick.stride =
        std::clamp(std::min(kThinStepDepth / (deepest + 1e-9F), kFaintStepRadiance / (glow + 1e-9F)), 1.0F,
                   kLongestStride);
}

void ScatteringVolume::fillCells(const OpticalVolume& volume, const VolumeLighting& lighting) {
    constexpr int along = VolumeLighting::kCellsAlongBrick;
    const SmokeLattice& lattice = lighting.lattice;
    tbb::parallel_for(0, lattice.size.z(), [&](int z) {
        for (std::size_t i = lattice.planeStarts[z]; i < lattice.planeStarts[z + 1]; ++i) {
            const Moments& light = lighting.diffuse[i];
            Eigen::Array<float, 8, 1> values;
            values << light.mean.head<3>(), 1, tiltOf(light, _look.anisotropy);
            std::uint16_t halves[8];
            packHalves(values.data(), 8, halves);
            const Vec3i cell(lattice.cells[i].at.data());
            // Counted from one brick further out, so that no division meets a negative number.
            forEachIndex((cell + Vec3i::Constant(along - 1)) / along,
                         (cell + Vec3i::Constant(along + 1)) / along, [&](const Vec3i& place) {
                             const int index = _set.find(volume.set.bounds().min() + place - Vec3i::Ones());
                             const Vec3i at = cell - along * place + Vec3i::Constant(along + 1);
                             if (index != BrickSet::kAbsent)
                                 std::memcpy(_bricks[index].cells[at.z()][at.y()][at.x()], halves,
                                             sizeof halves);
                         });
        }
    });
}

void ScatteringVolume::setChannels(const OpticalVolume& volume,
                                   const std::function<void(int, ChannelBrick&)>& fill) {
    constexpr int side = BrickSet::kSide;
    constexpr int count = MarchChannels::kCount;
    _channels.resize(_set.size());
    tbb::parallel_for(0, _set.size(), [&](int index) { _channels[index] = {}; });
    _march.channels = _channels.data();
    // Each brick is copied into its own place, and into its neighbours' borders.
    tbb::parallel_for(0, volume.set.size(), [&](int from) {
        ChannelBrick values;
        fill(from, values);
        for (int i = 0; i < BrickSet::kVoxels; ++i)
            values[i] *= volume.bricks[from].depth[i];
        std::uint16_t halves[side][side][side][count];
        packHalves(values.front().data(), std::size_t(count) * BrickSet::kVoxels, halves[0][0][0]);
        forEachIndex(-Vec3i::Ones(), Vec3i::Ones(), [&](const Vec3i& toward) {
            const int to = _set.find(volume.set[from] + toward);
            if (to == BrickSet::kAbsent)
                return;
            const Vec3i first = (side * toward - Vec3i::Ones()).cwiseMax(0);
            const Vec3i last = (side * (toward + Vec3i::Ones())).cwiseMin(side - 1);
            forEachIndex(first, {first.x(), last.y(), last.z()}, [&](const Vec3i& row) {
                const Vec3i at = row - side * toward + Vec3i::Ones();
                std::memcpy(_channels[to].voxels[at.z()][at.y()][at.x()], halves[row.z()][row.y()][row.x()],
                            (last.x() - first.x() + 1) * sizeof halves[0][0][0]);
            });
        });
    });
}

void ScatteringVolume::gather(Gathered& gathered, const Vec3f& origin, const Vec3f& direction, float reach,
                              float travelled, float random, Channels* channels) const {
    if (_set.empty())
        return;
    const auto [enter, leave] = rayBoxInterval(_bounds, origin, direction, reach);
    if (enter >= leave)
        return;
    MarchRay ray{};
    Vec3f::Map(ray.origin) = (origin + enter * direction - _table.grid().origin.cast<float>()) / _voxel;
    Vec3f::Map(ray.direction) = direction;
    ray.end = (leave - enter) / _voxel;
    ray.step = _step;
    ray.jitter = random;
    Radiance::Map(ray.sun) =
        henyeyGreenstein(_look.anisotropy, direction.normalized().dot(_toSun)) * _sunlight;
    ray.transmittance = gathered.transmittance;
    ray.halfHiddenAt = std::numeric_limits<float>::infinity();
    ray.channels = channels != nullptr && !_channels.empty() ? channels->data() : nullptr;
    march(_march, ray);

    const Colour fire = Colour::Map(ray.fire);
    gathered.fire += fire;
    gathered.light += fire + Colour::Map(ray.scattered);
    gathered.distanceMoment +=
        (gathered.transmittance - ray.transmittance) * (travelled + enter) + _voxel * ray.distanceMoment;
    gathered.transmittance = ray.transmittance;
    gathered.depth = std::min(gathered.depth, travelled + enter + _voxel * ray.halfHiddenAt);
}

} // namespace brisance
