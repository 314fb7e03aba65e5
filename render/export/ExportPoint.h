#pragma once // Internal: see app/api.

#include "core/support/Math.h"
#include <array>
#include <cstdint>
#include <vector>

namespace brisance {

/// A tracer, a puff of dust, a spark or a clod, as the scene's looks show it. SI units, with Z up.
struct ExportPoint {
    Vec3f position;
    Vec3f velocity;
    float radius;
    float temperature;                 ///< Of the gas there, or a spark's own.
    Vec3f colour;                      ///< Linear.
    std::array<std::uint8_t, 3> shown; ///< The same as sRGB.
    std::uint32_t id;
};

struct FramePoints {
    std::vector<ExportPoint> fire;
    std::vector<ExportPoint> dust;
    std::vector<ExportPoint> sparks{};
    std::vector<ExportPoint> clods{};
    /// Positions are measured from here. It is 0 unless the set is too far from there for floats.
    Vec3 origin{0, 0, 0};
};

} // namespace brisance
