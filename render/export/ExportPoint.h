#pragma once

#include "core/support/Math.h"
#include <array>
#include <cstdint>
#include <vector>

namespace brisance {

/// A tracer or a puff of dust, as the scene's looks show it. SI units, with Z up.
struct ExportPoint {
    Vec3f position;
    Vec3f velocity;
    float radius;
    float temperature;                 ///< Of the gas there.
    Vec3f colour;                      ///< Linear.
    std::array<std::uint8_t, 3> shown; ///< The same as sRGB.
    std::uint32_t id;
};

struct FramePoints {
    std::vector<ExportPoint> fire;
    std::vector<ExportPoint> dust;
};

} // namespace brisance
