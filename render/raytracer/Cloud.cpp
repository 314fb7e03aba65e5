#include "render/raytracer/Cloud.h"

namespace brisance {
namespace {

constexpr int kBlock = 4;
constexpr float kFar = 1e9F;
/// A ray ends once it is this dim.
constexpr float kLeastTransmittance = 1e-3F;
/// A shadow ray ends at this optical depth, where even multiple scattering brings almost nothing.
constexpr float kDeepestShadow = 16;
/// Each step of a shadow ray is this much longer than the last, up to that many voxels.
constexpr float kShadowStepGrowth = 1.15F;
constexpr float kLongestShadowStep = 3;
/// Shares of the sky's light: what reaches buried smoke all the same, and what an open sky adds.
constexpr float kBuriedSkylight = 0.1F;
constexpr float kOpenSkylight = 1.1F;
/// The lamps ignore the smoke between them and a voxel. This much is taken to get there.
constexpr float kFirelightInSmoke = 0.4F;

Field3<float> halvedExtinction(const Field3<Medium>& medium) {
    Field3<float> extinction(gridOver(medium.grid().bounds(), 2 * medium.grid().voxel), 0);
    extinction.forEach([&](const Vec3i& cell, float& value) {
        forEachIndex(2 * cell, (2 * cell + Vec3i::Ones()).cwiseMin(medium.grid().cells - Vec3i::Ones()),
                     [&](const Vec3i& fine) { value += medium[fine][kExtinction] / 8; });
    });
    return extinction;
}

Field3<std::uint8_t> occupiedBlocks(const Field3<Medium>& medium) {
    const VoxelGrid& grid = medium.grid();
    const auto faint = float(2e-3 / grid.bounds().sizes().maxCoeff());
    Field3<std::uint8_t> filled(gridOver(grid.bounds(), kBlock * grid.voxel), 0);
    filled.forEach([&](const Vec3i& block, std::uint8_t& value) {
        forEachIndex(kBlock * block,
                     (kBlock * block + Vec3i::Constant(kBlock - 1)).cwiseMin(grid.cells - Vec3i::Ones()),
                     [&](const Vec3i& cell) { value |= medium[cell].head<4>().maxCoeff() > faint ? 1 : 0; });
    });
    Field3<std::uint8_t> bordering = filled;
    bordering.forEach([&](const Vec3i& block, std::uint8_t& value) {
        forEachIndex((block - Vec3i::Ones()).cwiseMax(0),
                     (block + Vec3i::Ones()).cwiseMin(filled.grid().cells - Vec3i::Ones()),
                     [&](const Vec3i& near) { value |= filled[near]; });
    });
    return bordering;
}

/// Light that has been scattered before gets deeper than the direct beam. Two more octaves stand in for it,
/// as in Wrenninge, Kulla and Lundqvist, "Oz: The Great and Volumetric" (2013).
float withMultipleScattering(float transmittance) {
    const float root = std::sqrt(transmittance);
    return 0.62F * transmittance + 0.26F * root + 0.12F * std::sqrt(root);
}

} // namespace

Cloud::Cloud(const Field3<Medium>& medium, const Daylight& day, const Surfaces& surfaces) {
    if (medium.empty())
        return;
    _extinction = halvedExtinction(medium);
    _occupied = occupiedBlocks(medium);
    _fireLights = FireLights(medium);

    // Each gives the radiance that a white speck would scatter.
    const auto sun = lightField(2, [&](const Vec3f& point) -> Colour {
        if (surfaces.occluded(point, day.toSun, kFar))
            return Colour::Zero();
        return day.sunlight / float(kPi) * withMultipleScattering(transmittance(point, day.toSun));
    });
    const auto ambient = lightField(kBlock, [&](const Vec3f& point) -> Colour {
        float visibility = 0;
        for (const Vec3f& up : {Vec3f(0, 0, 1), Vec3f(0.8F, 0.4F, 0.447F), Vec3f(-0.4F, 0.8F, 0.447F),
                                Vec3f(-0.8F, -0.4F, 0.447F), Vec3f(0.4F, -0.8F, 0.447F)})
            visibility +=
                surfaces.occluded(point, up, kFar) ? 0 : withMultipleScattering(transmittance(point, up)) / 5;
        return (kBuriedSkylight + kOpenSkylight * visibility) * day.skylight +
               kFirelightInSmoke / float(kPi) * _fireLights.irradiance(point, {}, surfaces, 0.5F, 6);
    });

    _lit = Field3<Eigen::Array4f>(medium.grid(), Eigen::Array4f::Zero());
    _lit.forEach([&](const Vec3i& cell, Eigen::Array4f& value) {
        const Medium& held = medium[cell];
        value = held.head<4>();
        if (const Vec3f point = medium.grid().centre(cell).cast<float>(); held[kExtinction] > 0)
            value += held.segment<4>(kScattering) * (sun.at(point) + ambient.at(point));
    });
}

Field3<Eigen::Array4f> Cloud::lightField(int coarseness,
                                         const std::function<Colour(const Vec3f&)>& light) const {
    Field3<Eigen::Array4f> field(
        gridOver(_extinction.grid().bounds(), coarseness * _extinction.grid().voxel / 2),
        Eigen::Array4f::Zero());
    field.forEach([&](const Vec3i& cell, Eigen::Array4f& value) {
        if (const Vec3 point = field.grid().centre(cell); _occupied[_occupied.grid().cellAt(point)] != 0)
            value.head<3>() = light(point.cast<float>());
    });
    return field;
}

void Cloud::gather(Gathered& gathered, const Vec3f& origin, const Vec3f& direction, float reach,
                   float travelled, float random) const {
    if (_lit.empty())
        return;
    const auto voxel = float(_lit.grid().voxel);
    const Vec3f corner = _occupied.grid().origin.cast<float>();
    const Vec3i lastBlock = _occupied.grid().cells - Vec3i::Ones();
    auto [at, end] = stretchWithin(_lit.grid().bounds(), origin, direction, reach);
    while (at < end && gathered.transmittance > kLeastTransmittance) {
        const Vec3i block = ((origin + at * direction - corner) / (kBlock * voxel))
                                .cast<int>()
                                .cwiseMax(0)
                                .cwiseMin(lastBlock);
        const float blockEnd = std::min(end, at + (kBlock - 1) * voxel);
        for (int i = 0; i < kBlock - 1 && at < blockEnd && _occupied[block] != 0; ++i) {
            const float step = std::min(voxel, blockEnd - at);
            const Eigen::Array4f value = _lit.at(origin + (at + random * step) * direction);
            const float depth = value[3] * step;
            // The exact answer for a uniform step: (1 − e^−τ) / τ of its light comes out.
            const float escaping =
                depth < 0.05F ? 1 - depth / 2 + depth * depth / 6 : (1 - std::exp(-depth)) / depth;
            gathered.light += gathered.transmittance * escaping * step * value.head<3>();
            gathered.transmittance *= 1 - depth * escaping;
            at += step;
            if (gathered.transmittance < 0.5F)
                gathered.depth = std::min(gathered.depth, travelled + at);
        }
        at = std::max(blockEnd, std::nextafter(at, kFar));
    }
    if (gathered.transmittance <= kLeastTransmittance)
        gathered.transmittance = 0;
}

float Cloud::transmittance(const Vec3f& point, const Vec3f& direction, float random) const {
    if (_extinction.empty())
        return 1;
    float depth = 0;
    // Steps lengthen, since far shade is soft.
    auto step = float(_extinction.grid().voxel);
    auto [at, end] = stretchWithin(_extinction.grid().bounds(), point, direction, kFar);
    for (; at < end && depth < kDeepestShadow;
         step = std::min(kShadowStepGrowth * step, kLongestShadowStep * float(_extinction.grid().voxel))) {
        const float taken = std::min(step, end - at);
        depth += taken * _extinction.at(point + (at + random * taken) * direction);
        at = std::max(at + step, std::nextafter(at, kFar));
    }
    return std::exp(-depth);
}

Colour Cloud::colourAt(const Vec3f& point) const {
    const Eigen::Array4f value = _lit.at(point);
    return value.head<3>() / std::max(value[3], 1e-9F);
}

} // namespace brisance
