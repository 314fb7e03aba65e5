#include "render/LitVolume.h"

#include "render/tracer/Cloud.h"

namespace brisance {

LitVolume lightVolume(const Field3<Medium>& medium, const RenderSettings& settings) {
    LitVolume lit{medium.grid(), {}};
    if (medium.empty())
        return lit;
    const Cloud cloud(medium, Daylight(settings), Surfaces());
    const auto gain = float(std::exp2(settings.exposure));
    const Vec3i cells = lit.grid.cells;
    lit.voxels.resize(lit.grid.cellCount());
    tbb::parallel_for(0, cells.z(), [&](int z) {
        auto voxel = lit.voxels.begin() + std::ptrdiff_t(z) * cells.x() * cells.y();
        forEachIndex({0, 0, z}, {cells.x() - 1, cells.y() - 1, z}, [&](const Vec3i& cell) {
            const Medium& held = medium[cell];
            auto& shown = *voxel++;
            if (held[kExtinction] <= 0)
                return;
            // The floor keeps smoke visible in a night scene.
            const Rgb colour = toneMapped(gain * cloud.colourAt(lit.grid.centre(cell).cast<float>()) +
                                          0.12F * held.segment<3>(kScattering) / held[kExtinction]);
            const double code =
                255 * std::cbrt(std::min(1.0, held[kExtinction] * lit.grid.voxel / LitVolume::kDeepest));
            shown = {colour[0], colour[1], colour[2], std::uint8_t(std::lround(code))};
        });
    });
    return lit;
}

} // namespace brisance
