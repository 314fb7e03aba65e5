#include "render/export/SkyExport.h"

#include <ImfRgbaFile.h>
#include <ImfStdIO.h>
#include <ostream>

namespace brisance {

Daylight computedDaylight(const Scene& scene) {
    RenderSettings settings = scene.render;
    settings.environment.clear();
    return Daylight(settings);
}

void writeSky(std::ostream& out, const Shot& shot) {
    // The sky changes fastest with height, in the few degrees above the horizon.
    constexpr int kColumns = 128;
    constexpr int kRows = 256;
    const Daylight daylight = computedDaylight(shot.scene);
    std::vector<Imf::Rgba> pixels;
    for (int row = 0; row < kRows; ++row) {
        for (int column = 0; column < kColumns; ++column) {
            const double elevation = 90 - 180 * (row + 0.5) / kRows;
            const double azimuth = 180 - 360 * (column + 0.5) / kColumns;
            const Colour light =
                daylight.sky((rotationFromEuler({0, -elevation, azimuth}) * Vec3::UnitX()).cast<float>());
            pixels.emplace_back(light[0], light[1], light[2]);
        }
    }
    Imf::StdOSStream bytes;
    {
        Imf::RgbaOutputFile file(bytes, Imf::Header(kColumns, kRows), Imf::WRITE_RGB, 0);
        file.setFrameBuffer(pixels.data(), 1, kColumns);
        file.writePixels(kRows);
    }
    out << bytes.str();
}

} // namespace brisance
