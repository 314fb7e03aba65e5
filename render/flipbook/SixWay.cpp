#include "render/flipbook/SixWay.h"

#include "render/volume/SunSweep.h"

namespace brisance {
namespace {

using Channels = ScatteringVolume::Channels;
using Transmittances = std::array<HugeVector<OpticalBrick::Values>, kSixWays>;
constexpr int kCellSide = VolumeLighting::kCellWidth;
constexpr int kCellsAlong = VolumeLighting::kCellsAlongBrick;
using CellBrick = std::array<Channels, std::size_t(kCellsAlong) * kCellsAlong * kCellsAlong>;

int cellPlaceOf(const Vec3i& voxel) {
    const Vec3i cell = BrickSet::offsetOf(BrickSet::placeOf(voxel)) / kCellSide;
    return cell.x() + kCellsAlong * (cell.y() + kCellsAlong * cell.z());
}

/// For each brick's cells, the mean radiance that has been scattered before, and the fire's.
///
/// Three lights share one solve, as its red, green and blue, which cannot each lean their own way. So the
/// smoke is replaced by a thinner one that scatters evenly, by van de Hulst's similarity relations.
HugeVector<CellBrick> diffuseSixWays(const OpticalVolume& volume, const VolumeLighting& lighting,
                                     const Transmittances& direct, float irradiance) {
    SmokeLattice lattice = lighting.lattice;
    const float anisotropy = std::exchange(lattice.anisotropy, 0);
    const std::size_t count = lattice.cells.size();
    const auto firstVoxelOf = [&](std::size_t i) -> Vec3i {
        return volume.firstVoxel() + kCellSide * Vec3i(lattice.cells[i].at.data());
    };
    std::array<LightField, 2> lights{LightField(count), LightField(count)};
    tbb::parallel_for(std::size_t(0), count, [&](std::size_t i) {
        SmokeLattice::Cell& cell = lattice.cells[i];
        const Vec3i first = firstVoxelOf(i);
        const int brick = volume.set.find(BrickSet::brickOf(first));
        Channels sum = Channels::Zero();
        forEachIndex(first, first + Vec3i::Constant(kCellSide - 1), [&](const Vec3i& voxel) {
            const int place = BrickSet::placeOf(voxel);
            for (int way = 0; way < kSixWays; ++way)
                sum[way] += volume.bricks[brick].depth[place] * direct[way][brick][place];
        });
        const float albedo = cell.albedo[3];
        const float thinning = 1 - albedo * anisotropy;
        cell.albedo.setConstant(albedo * (1 - anisotropy) / thinning);
        // The thinner smoke stops as much of the direct light in all.
        cell.depth *= thinning;
        sum *= irradiance / (float(4 * kPi) * square(kCellSide) * cell.depth);
        for (int half = 0; half < 2; ++half)
            lights[half][i] = {withLuminance(sum.segment<3>(3 * half)), Eigen::Array4f::Zero()};
    });
    tbb::parallel_for(0, 2, [&](int half) { lights[half] = scatteredLight(lattice, lights[half], 0); });

    HugeVector<CellBrick> diffuse(volume.bricks.size());
    tbb::parallel_for(std::size_t(0), diffuse.size(),
                      [&](std::size_t b) { diffuse[b].fill(Channels::Zero()); });
    tbb::parallel_for(std::size_t(0), count, [&](std::size_t i) {
        const Vec3i first = firstVoxelOf(i);
        Channels& cell = diffuse[volume.set.find(BrickSet::brickOf(first))][cellPlaceOf(first)];
        for (int half = 0; half < 2; ++half)
            cell.segment<3>(3 * half) = lights[half][i].mean.head<3>();
        cell[kFirelightChannel] = lighting.firelight.empty() ? 0 : lighting.firelight[i];
    });
    return diffuse;
}

} // namespace

void addSixWayChannels(ScatteringVolume& lit, const OpticalVolume& volume, const VolumeLighting& lighting,
                       const VolumeLook& look, const FlipbookView& view, float irradiance) {
    const std::array<Vec3f, kSixWays> toLights{view.right,  view.up,  view.forward,
                                               -view.right, -view.up, -view.forward};
    Transmittances direct;
    std::array<float, kSixWays> phases{};
    tbb::parallel_for(0, kSixWays, [&](int way) {
        direct[way] = sunTransmittance(volume, toLights[way]);
        phases[way] = irradiance * henyeyGreenstein(look.anisotropy, view.forward.dot(toLights[way]));
    });
    const HugeVector<CellBrick> diffuse = diffuseSixWays(volume, lighting, direct, irradiance);
    lit.setChannels(volume, [&](int b, ScatteringVolume::ChannelBrick& values) {
        const OpticalBrick& brick = volume.bricks[b];
        const OpticalBrick::Values albedo = look.smokeAlbedo[3] + (look.dustAlbedo[3] - look.smokeAlbedo[3]) *
                                                                      brick.dust / brick.depth.max(1e-20F);
        for (int i = 0; i < BrickSet::kVoxels; ++i)
            values[i] = albedo[i] * diffuse[b][cellPlaceOf(BrickSet::offsetOf(i))];
        for (int way = 0; way < kSixWays; ++way) {
            const OpticalBrick::Values once = phases[way] * albedo * direct[way][b];
            for (int i = 0; i < BrickSet::kVoxels; ++i)
                values[i][way] += once[i];
        }
    });
}

} // namespace brisance
