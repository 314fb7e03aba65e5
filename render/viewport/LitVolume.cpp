#include "render/viewport/LitVolume.h"

#include "render/raytracer/Cloud.h"

namespace brisance {

namespace {

/// A voxel's light, and how much of what lies behind it hides.
using LitVoxel = Eigen::Array4f;

/// The viewport blends colours that are already tone mapped, where a veil of smoke over white heat comes out
/// a muddy grey instead of orange. So each voxel takes on some of its brightest neighbour's light.
Field3<LitVoxel> withGlowSpread(const Field3<LitVoxel>& light) {
    Field3<LitVoxel> spread = light;
    const int reach = 1 + int(std::cbrt(double(light.grid().cellCount())) / 70);
    spread.forEach([&](const Vec3i& cell, LitVoxel& own) {
        for (int side = 0; side < 6; ++side) {
            const Vec3i beside = cell + (side % 2 == 0 ? reach : -reach) * Vec3i::Unit(side / 2);
            if (light.grid().contains(beside))
                own = own.max(std::min(1.0F, 8 * light[beside][3]) * LitVoxel(0.4F, 0.4F, 0.4F, 0) *
                              light[beside]);
        }
    });
    return spread;
}

} // namespace

LitVolume lightVolume(const Field3<Medium>& medium, const RenderSettings& settings) {
    LitVolume lit{medium.grid(), {}};
    if (medium.empty())
        return lit;
    const Cloud cloud(medium, Daylight(settings), Surfaces());
    const auto gain = float(std::exp2(settings.exposure));
    Field3<LitVoxel> light(lit.grid, LitVoxel::Zero());
    light.forEach([&](const Vec3i& cell, LitVoxel& own) {
        const Medium& held = medium[cell];
        if (held[kExtinction] <= 0)
            return;
        // The floor keeps dark smoke visible against the viewport's dark background.
        const Colour shown = gain * cloud.colourAt(lit.grid.centre(cell).cast<float>()) +
                             0.3F * held.segment<3>(kScattering) / held[kExtinction];
        // A thin flame may be brighter than white, which a screen's colour can only make up for by covering
        // more.
        const float cover = std::clamp(1.5F * shown[0], 1.0F, 6.0F);
        own = {shown[0], shown[1], shown[2], cover * held[kExtinction] * float(lit.grid.voxel)};
    });

    const Vec3i cells = lit.grid.cells;
    lit.voxels.resize(lit.grid.cellCount());
    withGlowSpread(withGlowSpread(light)).forEach([&](const Vec3i& cell, const LitVoxel& own) {
        if ((own == 0).all())
            return;
        const Rgb colour = toneMapped({own[0], own[1], own[2]});
        const double code = 255 * std::cbrt(std::min(1.0, own[3] / LitVolume::kDeepest));
        lit.voxels[(std::size_t(cell.z()) * cells.y() + cell.y()) * cells.x() + cell.x()] = {
            colour[0], colour[1], colour[2], std::uint8_t(std::lround(code))};
    });
    return lit;
}

} // namespace brisance
