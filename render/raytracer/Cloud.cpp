#include "render/raytracer/Cloud.h"

#include "render/volume/Clearance.h"
#include "render/volume/Sealing.h"

namespace brisance {
namespace {

constexpr int kBlock = 4;
constexpr float kFar = 1e9F;
/// A distance along a ray grows by at least this factor at each step, however small the step is beside it.
constexpr float kLeastAdvance = 1.000001F;
/// Smoke that would have less optical depth than this across the whole cloud is not drawn.
constexpr double kFaintestDepth = 2e-3;
constexpr double kMostShadowVoxels = 4e6;
/// Blur is no longer than this share of the cloud. It is followed in pieces of this many cells of its motion.
constexpr double kLongestBlur = 0.1;
constexpr float kBlurPiece = 3;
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

Field3<float> coarseExtinction(const OpticalVolume& volume) {
    const Vec3i extent = volume.extent();
    const int width = extent.cast<double>().prod() > kMostShadowVoxels * kBlock * kBlock * kBlock
                          ? BrickSet::kSide
                          : kBlock;
    // A border of clear air lets the values fall to zero.
    Field3<float> extinction({volume.corner() - Vec3::Constant(width * volume.voxel), width * volume.voxel,
                              extent / width + Vec3i::Constant(2)},
                             0);
    const float weight = 1 / float(volume.voxel * width * width * width);
    tbb::parallel_for(0, volume.set.size(), [&](int b) {
        const Vec3i first = (BrickSet::kSide * volume.set[b] - volume.firstVoxel()) / width + Vec3i::Ones();
        for (int i = 0; i < BrickSet::kVoxels; i += kBlock)
            extinction[first + BrickSet::offsetOf(i) / width] +=
                weight * volume.bricks[b].depth.segment<kBlock>(i).sum();
    });
    return extinction;
}

Field3<std::uint8_t> clearanceOf(const Field3<Medium>& medium) {
    const VoxelGrid& grid = medium.grid();
    const auto faint = float(kFaintestDepth / grid.bounds().sizes().maxCoeff());
    Field3<std::uint8_t> clearance(gridOver(grid.bounds(), kBlock * grid.voxel), kFarthestClearance);
    clearance.forEach([&](const Vec3i& block, std::uint8_t& value) {
        // Interpolation reaches one voxel beyond the block.
        const Vec3i first = (kBlock * block - Vec3i::Ones()).cwiseMax(0);
        const Vec3i last = (kBlock * block + Vec3i::Constant(kBlock)).cwiseMin(grid.cells - Vec3i::Ones());
        for (int z = first.z(); z <= last.z() && value != 0; ++z) {
            Eigen::Array4f most = Eigen::Array4f::Zero();
            forEachIndex({first.x(), first.y(), z}, {last.x(), last.y(), z},
                         [&](const Vec3i& cell) { most = most.max(medium[cell].head<4>()); });
            if (most.maxCoeff() > faint)
                value = 0;
        }
    });
    spreadClearance(clearance);
    return clearance;
}

/// Light that has been scattered before gets deeper than the direct beam. Two more octaves stand in for it,
/// as in Wrenninge, Kulla and Lundqvist, "Oz: The Great and Volumetric" (2013).
float withMultipleScattering(float transmittance) {
    const float root = std::sqrt(transmittance);
    return 0.62F * transmittance + 0.26F * root + 0.12F * std::sqrt(root);
}

} // namespace

VolumeLights volumeLightsOf(const Daylight& day, const Surfaces& surfaces, Barriers barriers) {
    VolumeLights lights{
        day.toSun, day.sunlight,        [&](const Vec3f& direction) { return day.around(direction); },
        {},        std::move(barriers), day.skylight};
    if (surfaces.castShadows())
        lights.blocked = [&](const Vec3f& point, const Vec3f& direction) {
            return surfaces.occluded(point, direction, kFar);
        };
    return lights;
}

Cloud::Cloud(const OpticalVolume& volume, const VolumeLook& look, const VolumeLights& lights,
             RenderQuality quality, const Lumps& lumps)
    : _barriers(lights.barriers) {
    if (volume.empty())
        return;
    const VolumeLighting lighting = lightingOf(volume, look, lights, quality);
    _scattering = std::make_shared<const ScatteringVolume>(volume, look, lights, lighting, quality, lumps);
    _extinction = sealed(coarseExtinction(volume), _barriers);
    _clearance = _scattering->clearance();
    _fireLights = FireLights(lighting.escapes, float(BrickSet::kSide * volume.voxel), _barriers);
}

Cloud::Cloud(const Field3<Medium>& medium, const Daylight& day, const Surfaces& surfaces, bool keepsFire,
             const FireLights& neighbour, Barriers barriers)
    : Cloud(medium, volumeLightsOf(day, surfaces, std::move(barriers)), surfaces, keepsFire, neighbour) {}

Cloud::Cloud(const Field3<Medium>& medium, const VolumeLights& lights, const Surfaces& surfaces,
             bool keepsFire, const FireLights& neighbour)
    : _barriers(lights.barriers) {
    if (medium.empty())
        return;
    _extinction = sealed(halvedExtinction(medium), _barriers);
    _clearance = clearanceOf(medium);
    _fireLights = FireLights(medium, _barriers);

    const auto shareFrom = [&](const Vec3f& point, const Vec3f& direction) {
        const float outside = lights.visibility(point, direction);
        return outside == 0 ? 0 : withMultipleScattering(outside * transmittance(point, direction));
    };
    // Each gives the radiance that a white speck would scatter.
    const auto sun = lightField(2, [&](const Vec3f& point) -> Colour {
        return lights.sunlight / float(kPi) * shareFrom(point, lights.toSun);
    });
    const auto ambientAt = [&](const Vec3f& point) -> Colour {
        float visibility = 0;
        for (const Vec3f& up : {Vec3f(0, 0, 1), Vec3f(0.8F, 0.4F, 0.447F), Vec3f(-0.4F, 0.8F, 0.447F),
                                Vec3f(-0.8F, -0.4F, 0.447F), Vec3f(0.4F, -0.8F, 0.447F)})
            visibility += shareFrom(point, up) / 5;
        Colour firelight = _fireLights.irradiance(point, {}, surfaces, 0.5F, 6) +
                           neighbour.irradiance(point, {}, surfaces, 0.5F, 6);
        for (const VolumeLights::OtherFire& fire : lights.otherFires)
            firelight += withMultipleScattering(transmittance(point, fire.toward)) * fire.irradiance(point);
        return (kBuriedSkylight + kOpenSkylight * visibility) * lights.skylight +
               kFirelightInSmoke / float(kPi) * firelight;
    };
    const auto ambient = lightField(kBlock, ambientAt);

    _lit = Field3<Eigen::Array4f>(medium.grid(), Eigen::Array4f::Zero());
    _lit.forEach([&](const Vec3i& cell, Eigen::Array4f& value) {
        const Medium& held = medium[cell];
        value = held.head<4>();
        if (held[kExtinction] <= 0)
            return;
        const Vec3f point = medium.grid().centre(cell).cast<float>();
        std::optional<Eigen::Array4f> around = _barriers.sample(ambient, point);
        if (!around)
            around.emplace(Eigen::Array4f::Zero()).head<3>() = ambientAt(point);
        value += held.segment<4>(kScattering) *
                 (_barriers.sample(sun, point).value_or(Eigen::Array4f::Zero()) + *around);
    });
    if (!keepsFire)
        return;
    _emission = Field3<Eigen::Array4f>(medium.grid(), Eigen::Array4f::Zero());
    _emission.forEach([&](const Vec3i& cell, Eigen::Array4f& value) { value = medium[cell].head<4>(); });
}

Field3<Eigen::Array4f> Cloud::lightField(int coarseness,
                                         const std::function<Colour(const Vec3f&)>& light) const {
    Field3<Eigen::Array4f> field(
        gridOver(_extinction.grid().bounds(), coarseness * _extinction.grid().voxel / 2),
        Eigen::Array4f::Zero());
    field.forEach([&](const Vec3i& cell, Eigen::Array4f& value) {
        // Voxels that hold anything are interpolated from the blocks beside theirs too.
        if (_clearance[(cell * coarseness / kBlock).cwiseMin(_clearance.grid().cells - Vec3i::Ones())] <=
            coarseness / kBlock)
            value.head<3>() = light(field.grid().centre(cell).cast<float>());
    });
    return field;
}

float Cloud::clearanceAt(const Vec3f& point) const {
    const VoxelGrid& grid = _clearance.grid();
    const float perMetre = 1 / float(grid.voxel);
    const auto along = [&](int axis) {
        return int(std::min(std::max((point[axis] - float(grid.origin[axis])) * perMetre, 0.0F),
                            float(grid.cells[axis] - 1)));
    };
    const Vec3i block(along(0), along(1), along(2));
    return float(_clearance[block] - 1) * float(grid.voxel);
}

float Cloud::longestBlur() const {
    return float(kLongestBlur * _clearance.grid().bounds().sizes().maxCoeff());
}

Box Cloud::reachWithin(float seconds) const {
    if (empty())
        return {};
    const Box box = _clearance.grid().bounds();
    const Vec3 margin = Vec3::Constant(std::min(longestBlur(), std::abs(seconds) * _motion.topSpeed()));
    return {box.min() - margin, box.max() + margin};
}

void Cloud::keepOnlyShade() {
    _lit = _emission = {};
    _scattering.reset();
    _motion = {};
}

void Cloud::gather(Gathered& gathered, const Vec3f& origin, const Vec3f& direction, float reach,
                   float travelled, float random, float seconds) const {
    if (empty() || gathered.transmittance == 0)
        return;
    if (seconds == 0 || _motion.empty())
        return gatherStill(gathered, origin, direction, reach, travelled, random);

    // The ray is bent back to where its smoke is in the frame, and followed there in straight pieces.
    const float longest = longestBlur();
    const float skin = std::min(float(_barriers.skin()), reach / 2);
    const auto source = [&](float distance) -> Vec3f {
        // Its ends may lie on a wall, and so on neither side.
        const Vec3f point = origin + std::min(std::max(distance, skin), reach - skin) * direction;
        const Vec3f shift = seconds * _motion.at(point);
        const Vec3f from = point - shift * (longest / std::max(longest, shift.norm()));
        return _barriers.stopShort(_barriers.carriedBack(point.cast<double>(), seconds), from.cast<double>())
            .cast<float>();
    };
    auto [at, end] = rayBoxInterval(reachWithin(seconds), origin, direction, reach);
    for (Vec3f from = source(at); at < end && gathered.transmittance > 0;) {
        // The bent ray may be longer than the true one, so only half of the clear way is skipped.
        const float clear = clearanceAt(from) / 2;
        const float piece = kBlurPiece * _motion.cell();
        const float length = std::min(std::max(piece, clear), end - at);
        const Vec3f to = source(at + length);
        if (clear < piece)
            gatherPiece(gathered, from, to, length, travelled + at, random);
        at = std::max(at + length, at * kLeastAdvance);
        from = to;
    }
}

void Cloud::gatherPiece(Gathered& gathered, const Vec3f& from, const Vec3f& to, float length, float travelled,
                        float random) const {
    const Vec3f direction = (to - from) / length;
    if (!_barriers.separates(from.cast<double>(), to.cast<double>()))
        return gatherStill(gathered, from, direction, length, travelled, random);
    const auto freeLength = [&](const Vec3& start, const Vec3& end) {
        const Vec3 inside = _barriers.withinSides(start);
        return length * float((_barriers.stopShort(start, end) - inside).norm() /
                              (_barriers.withinSides(end) - inside).norm());
    };
    gatherStill(gathered, from, direction, freeLength(from.cast<double>(), to.cast<double>()), travelled,
                random);
    const float last = freeLength(to.cast<double>(), from.cast<double>());
    if (gathered.transmittance > 0)
        gatherStill(gathered, to - last * direction, direction, last, travelled + length - last, random);
}

void Cloud::gatherStill(Gathered& gathered, const Vec3f& origin, const Vec3f& direction, float reach,
                        float travelled, float random) const {
    if (_scattering)
        return _scattering->gather(gathered, origin, direction, reach, travelled, random);
    const auto voxel = float(_lit.grid().voxel);
    auto [at, end] = rayBoxInterval(_lit.grid().bounds(), origin, direction, reach);
    Eigen::Array4f light = Eigen::Array4f::Zero();
    float transmittance = gathered.transmittance;
    while (at < end && transmittance > kLeastTransmittance) {
        if (const float clear = clearanceAt(origin + (at + random * voxel) * direction); clear >= 0) {
            at = std::max(at + voxel + clear, at * kLeastAdvance);
            continue;
        }
        for (int i = 0; i < kBlock && at < end; ++i) {
            const float step = std::min(voxel, end - at);
            const Vec3f point = origin + (at + random * step) * direction;
            const Eigen::Array4f value = _lit.at(point);
            const float depth = value[3] * step;
            // The exact answer for a uniform step: (1 − e^−τ) / τ of its light comes out.
            const float escaping =
                depth < 0.05F ? 1 - depth / 2 + depth * depth / 6 : (1 - std::exp(-depth)) / depth;
            const float weight = transmittance * escaping * step;
            light += weight * value;
            if (!_emission.empty())
                gathered.fire += weight * _emission.at(point).head<3>();
            transmittance -= weight * value[3];
            at = std::max(at + step, at * kLeastAdvance);
            gathered.distanceMoment += weight * value[3] * (travelled + at);
            if (transmittance < 0.5F)
                gathered.depth = std::min(gathered.depth, travelled + at);
        }
    }
    gathered.light += light.head<3>();
    gathered.transmittance = transmittance > kLeastTransmittance ? transmittance : 0;
}

float Cloud::transmittance(const Vec3f& point, const Vec3f& direction, float random, float reach) const {
    if (_extinction.empty())
        return 1;
    float depth = 0;
    // Steps lengthen, since far shade is soft.
    auto step = float(_extinction.grid().voxel);
    auto [at, end] = rayBoxInterval(_extinction.grid().bounds(), point, direction, reach);
    for (; at < end && depth < kDeepestShadow;
         step = std::min(kShadowStepGrowth * step, kLongestShadowStep * float(_extinction.grid().voxel))) {
        const float taken = std::min(step, end - at);
        depth += taken * _extinction.at(point + (at + random * taken) * direction);
        at = std::max(at + step, at * kLeastAdvance);
    }
    return std::exp(-depth);
}

Colour Cloud::colourAt(const Vec3f& point) const {
    if (_lit.empty())
        return Colour::Zero();
    const Eigen::Array4f value = _lit.at(point);
    return value.head<3>() / std::max(value[3], 1e-9F);
}

} // namespace brisance
