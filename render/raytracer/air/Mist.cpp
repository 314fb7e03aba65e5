#include "render/raytracer/air/Mist.h"

#include "render/camera/RenderOrigin.h"
#include "render/raytracer/air/SideFade.h"

namespace brisance {
namespace {

constexpr float kVapourGasConstant = 461.5F; // J/(kg·K)
constexpr float kLatentHeat = 2.5e6F;        // J/kg
constexpr float kAirHeatPerVolume = 1200;    // J/(m³·K)
/// What a kilogram of droplets shades, in m². A grown cloud's shade more, but these have only milliseconds.
constexpr float kMistArea = 90;
constexpr float kMistAlbedo = 0.9F;
/// It fades over this many voxels toward a free side, which would else cut it off.
constexpr float kMistFade = 6;

/// The vapour in saturated air, kg/m³, by Magnus's formula.
float saturatedVapour(float kelvin) {
    const float celsius = std::max(kelvin, 150.0F) - 273.15F;
    return 611.2F * std::exp(17.62F * celsius / (243.12F + celsius)) / (kVapourGasConstant * kelvin);
}

} // namespace

float condensedWater(float humidity, float stillKelvin, float pressureRatio, float kelvin) {
    const float saturated = saturatedVapour(kelvin);
    const float vapour = humidity * saturatedVapour(stillKelvin) * pressureRatio * stillKelvin / kelvin;
    // Condensing warms the air, so that it holds more.
    const float warming = square(kLatentHeat / kelvin) * saturated / (kVapourGasConstant * kAirHeatPerVolume);
    return std::max(0.0F, vapour - saturated) / (1 + warming);
}

Field3<Medium> mistOf(const Frame& frame, const Scene& scene) {
    if (scene.render.humidity == 0)
        return {};
    const BrickLayout& layout = frame.layout();
    const auto stillKelvin = float(frame.atmosphere().air().temperature);
    std::vector<std::vector<std::pair<Vec3i, float>>> found(frame.storedBricks().size());
    tbb::parallel_for(std::size_t(0), found.size(), [&](std::size_t b) {
        FrameBrick brick;
        frame.read(frame.storedBricks()[b], brick);
        layout.forEachVoxel(frame.storedBricks()[b], [&](const Vec3i& cell, int i) {
            const float ratio = brick.pressure[i] / frame.atmosphere().at(cell.z()).pressure;
            if (brick.isSolid(i) || ratio >= 1 || brick.temperature(i) >= stillKelvin)
                return;
            const float water = condensedWater(float(scene.render.humidity) * (1 - brick.productShare[i]),
                                               stillKelvin, ratio, brick.temperature(i));
            if (water > 0)
                found[b].emplace_back(cell, water * fadeAtFreeSides(layout, scene.domain.boundaries,
                                                                    cell.cast<float>(), kMistFade));
        });
    });
    CellRange cells;
    for (const auto& wet : found)
        for (const auto& [cell, water] : wet)
            cells.extend(cell);
    if (cells.isEmpty())
        return {};

    cells = layout.allCells().intersection({cells.min() - Vec3i::Ones(), cells.max() + Vec3i::Ones()});
    Field3<Medium> mist(
        {layout.origin - renderOrigin(scene.domain) + layout.voxel * cells.min().cast<double>(), layout.voxel,
         (cells.sizes() + Vec3i::Ones()).cwiseMax(2)},
        Medium::Zero());
    for (const auto& wet : found) {
        for (const auto& [cell, water] : wet) {
            Medium& medium = mist[cell - cells.min()];
            medium[kExtinction] = kMistArea * water;
            medium.segment<3>(kScattering) = kMistAlbedo * medium[kExtinction];
        }
    }
    return mist;
}

} // namespace brisance
