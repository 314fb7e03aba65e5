#pragma once

#include "core/scene/Physics.h"

namespace brisance {

/// Round handbook values.
struct MaterialProperties {
    double density;  ///< kg/m³
    double friction; ///< Against its own kind.
    double bounce;   ///< The share of the speed that survives a hit on its own kind.
};

/// The object's material, with its own overrides.
inline MaterialProperties materialOf(const Object& object) {
    constexpr std::array<MaterialProperties, 8> presets{{
        {2400, 0.7, 0.1}, // concrete
        {1900, 0.7, 0.1}, // brick
        {2500, 0.4, 0.3}, // glass
        {2300, 0.5, 0.3}, // ceramic
        {7850, 0.5, 0.3}, // steel
        {600, 0.5, 0.3},  // wood
        {1000, 0.3, 0.4}, // plastic
        {30, 0.8, 0.2},   // foam
    }};
    MaterialProperties material = presets[std::size_t(object.material)];
    if (object.density > 0)
        material.density = object.density;
    if (object.friction >= 0)
        material.friction = object.friction;
    return material;
}

} // namespace brisance
