#include "render/viewport/LitVolume.h"

#include "render/raytracer/Cloud.h"
#include "render/raytracer/air/Placement.h"

namespace brisance {
namespace {

using VoxelCodes = std::array<std::uint8_t, 4>;

/// Smoke shows at least this share of its albedo, so that it can be found in a night scene.
constexpr float kNightAmbient = 0.06F;

VoxelCodes codesOf(const Colour& radiance, float depth) {
    const Eigen::Array4f padded(radiance[0], radiance[1], radiance[2], 0);
    const Eigen::Array4f stops = (padded / LitVolume::kDimmest).max(1).log() * std::numbers::log2e_v<float>;
    Eigen::Array4f codes = 255 * (stops / LitVolume::kStops).min(1) + 0.5F;
    codes[3] = 255 * std::cbrt(std::min(1.0F, depth / float(LitVolume::kDeepest))) + 0.5F;
    return {std::uint8_t(codes[0]), std::uint8_t(codes[1]), std::uint8_t(codes[2]), std::uint8_t(codes[3])};
}

/// The graphics card interpolates colour and depth apart, so clear voxels take the colour of the thickest
/// smoke beside them. Else all smoke would have a black rim.
LitVolume withRimsColoured(const Field3<VoxelCodes>& codes) {
    LitVolume lit{codes.grid(), {}};
    lit.voxels.resize(lit.grid.cellCount());
    const Vec3i last = lit.grid.cells - Vec3i::Ones();
    const auto depthCode = [&](const Vec3i& cell) { return codes[cell][3]; };
    tbb::parallel_for(0, lit.grid.cells.z(), [&](int z) {
        VoxelCodes* next = &lit.voxels[std::size_t(z) * lit.grid.cells.y() * lit.grid.cells.x()];
        forEachIndex({0, 0, z}, {last.x(), last.y(), z}, [&](const Vec3i& cell) {
            Vec3i thickest = cell;
            for (int side = 0; side < 6 && depthCode(cell) == 0; ++side)
                if (const Vec3i beside = (cell + stepAcross(side)).cwiseMax(0).cwiseMin(last);
                    depthCode(beside) > depthCode(thickest))
                    thickest = beside;
            *next = codes[thickest];
            (*next++)[3] = depthCode(cell);
        });
    });
    return lit;
}

/// With a border of clear air.
Field3<float> cellDepths(const SmokeLattice& lattice) {
    Field3<float> depths({Vec3::Zero(), 1, lattice.size + Vec3i::Constant(2)}, 0);
    for (const SmokeLattice::Cell& cell : lattice.cells)
        depths[Vec3i(cell.at.data()) + Vec3i::Ones()] = cell.depth;
    return depths;
}

/// The viewport's colours do not turn with the camera. But smoke is seen from the side on which it is
/// thinner, and rays that meet a surface have a mean of two thirds of its normal.
Vec3f likelyRay(const Field3<float>& depths, const Vec3i& cell) {
    Vec3f inward;
    for (int axis = 0; axis < 3; ++axis)
        inward[axis] = depths[cell + Vec3i::Ones() + Vec3i::Unit(axis)] -
                       depths[cell + Vec3i::Ones() - Vec3i::Unit(axis)];
    return 2.0F / 3 * inward.normalized();
}

} // namespace

LitVolume lightVolume(const Field3<Medium>& medium, const RenderSettings& settings,
                      const Barriers& barriers) {
    if (medium.empty())
        return {medium.grid(), {}};
    const Cloud cloud(medium, Daylight(settings), Surfaces(), false, {}, barriers);
    const auto gain = float(std::exp2(settings.exposure));
    const auto voxel = float(medium.grid().voxel);
    Field3<VoxelCodes> codes(medium.grid(), {});
    codes.forEach([&](const Vec3i& cell, VoxelCodes& own) {
        const Medium& held = medium[cell];
        // A flash gives light and hides nothing, so it is lent just enough depth to be coded.
        constexpr float brightest = 30;
        const float extinction = std::max(held[kExtinction], gain * held[kEmission] / brightest);
        if (extinction <= 0)
            return;
        const Colour light =
            held[kExtinction] > 1e-6F
                ? Colour(held[kExtinction] * cloud.colourAt(medium.grid().centre(cell).cast<float>()))
                : Colour(held.segment<3>(kEmission));
        own = codesOf((gain * light).max(kNightAmbient * held.segment<3>(kScattering)) / extinction,
                      extinction * voxel);
    });
    return withRimsColoured(codes);
}

LitVolume lightVolume(const OpticalVolume& volume, const VolumeLook& look, const Daylight& day,
                      double exposure, const Barriers& barriers) {
    if (volume.empty())
        return {};
    const Surfaces none;
    const VolumeLighting lighting =
        lightingOf(volume, look, volumeLightsOf(day, none, barriers), RenderQuality::Preview);
    const SmokeLattice& lattice = lighting.lattice;
    const Field3<float> depths = cellDepths(lattice);
    const auto gain = float(std::exp2(exposure));
    Field3<VoxelCodes> codes({volume.corner(), volume.voxel, volume.extent()}, {});
    tbb::parallel_for(std::size_t(0), lattice.cells.size(), [&](std::size_t c) {
        const Vec3i first = VolumeLighting::kCellWidth * Vec3i(lattice.cells[c].at.data());
        const int b = volume.set.find(BrickSet::brickOf(volume.firstVoxel() + first));
        const OpticalBrick& brick = volume.bricks[b];
        const Vec3f ray = likelyRay(depths, Vec3i(lattice.cells[c].at.data()));
        const Radiance sun =
            henyeyGreenstein(look.anisotropy, ray.dot(day.toSun)) * withLuminance(day.sunlight);
        const Radiance diffuse =
            lighting.diffuse[c].mean *
            (1 - tiltOf(lighting.diffuse[c], look.anisotropy).head<3>().matrix().dot(ray));
        forEachIndex(first, first + Vec3i::Constant(VolumeLighting::kCellWidth - 1), [&](const Vec3i& voxel) {
            const int i = BrickSet::placeOf(voxel);
            if (brick.depth[i] <= 0)
                return;
            const Radiance& albedo = lattice.cells[c].albedo;
            const Radiance light =
                look.emissionAt(OpticalVolume::kKelvinPerHeat * brick.heat[i] / brick.depth[i]) +
                albedo * (diffuse + lighting.sun[b][i] * sun);
            codes[voxel] = codesOf((gain * light).max(kNightAmbient / 4 * albedo).head<3>(), brick.depth[i]);
        });
    });
    return withRimsColoured(codes);
}

LitVolume mixedVolumes(std::span<const std::pair<const LitVolume*, Transform>> volumes, double mostVoxels) {
    Box all;
    double finest = std::numeric_limits<double>::infinity();
    for (const auto& [volume, placement] : volumes) {
        all.extend(transformed(volume->grid.bounds(), placement));
        finest = std::min(finest, volume->grid.voxel * Placement(placement).size());
    }
    if (all.isEmpty())
        return {};
    // The radiance times the depth, and then the depth.
    Field3<Eigen::Array4f> sums(gridOver(all, std::max(finest, std::cbrt(all.volume() / mostVoxels))),
                                Eigen::Array4f::Zero());
    for (const auto& entry : volumes) {
        const LitVolume& volume = *entry.first;
        Field3<Eigen::Array4f> own(volume.grid, Eigen::Array4f::Zero());
        own.forEach([&](const Vec3i&, Eigen::Array4f& value) {
            const VoxelCodes& codes = volume.voxels[&value - &own[Vec3i::Zero()]];
            if (codes[3] == 0)
                return;
            value = LitVolume::kDimmest * (Eigen::Array4f(codes[0], codes[1], codes[2], 0) *
                                           (LitVolume::kStops / 255 * std::numbers::ln2_v<float>))
                                              .exp();
            value[3] = 1;
            value *= float(LitVolume::depthOf(codes[3]));
        });
        const Placement placement(entry.second);
        const auto widths = float(sums.grid().voxel / (volume.grid.voxel * placement.size()));
        const Eigen::AlignedBox3f box = volume.grid.bounds().cast<float>();
        sums.forEach([&](const Vec3i& cell, Eigen::Array4f& sum) {
            if (const Vec3f point = placement.ownPoint(sums.grid().centre(cell).cast<float>());
                box.contains(point))
                sum += widths * own.at(point);
        });
    }
    Field3<VoxelCodes> codes(sums.grid(), {});
    codes.forEach([&](const Vec3i& cell, VoxelCodes& own) {
        if (const Eigen::Array4f& sum = sums[cell]; sum[3] > 0)
            own = codesOf(sum.head<3>() / sum[3], sum[3]);
    });
    return withRimsColoured(codes);
}

} // namespace brisance
