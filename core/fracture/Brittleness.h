#pragma once

#include "core/scene/Physics.h"

namespace brisance {

/// How a material bends and breaks. The figures are chosen for pictures. As in O'Brien and Hodgins's work,
/// they are far softer than the real ones, which keeps explicit steps affordable.
struct Brittleness {
    double stiffness; ///< Young's modulus, Pa.
    double toughness; ///< The tension at which the weakest hundredth of it cracks, Pa.
    /// The share of that which keeps a crack running. The elements are too coarse to show the stress at a
    /// tip.
    float running;
    float turning;   ///< How far a crack may turn from one node to the next, in radians.
    float roughness; ///< How far it wanders at random, likewise.
    /// The chance that it forks at a node, where the stress is many times what keeps it running.
    float forking;
    double dust; ///< From a square metre of crack, kg.
    double poisson = 0.22;
};

/// The object's material, with its own overrides.
inline Brittleness brittlenessOf(const Object& object) {
    constexpr std::array<Brittleness, 8> presets{{
        {2e9, 2e6, 0.25F, 0.35F, 0.15F, 0.4F, 0.02},      // concrete
        {1e9, 0.9e6, 0.25F, 0.4F, 0.2F, 0.5F, 0.03},      // brick
        {2e9, 1.3e6, 0.02F, 0.06F, 0.005F, 0.25F, 0.002}, // glass
        {2e9, 2e6, 0.08F, 0.2F, 0.04F, 0.2F, 0.008},      // ceramic
        {1e10, 2e8, 0.9F, 0.3F, 0.1F, 0, 0},              // steel
        {5e8, 5e6, 0.7F, 0.15F, 0.2F, 0.05F, 0.01},       // wood
        {3e8, 8e6, 0.6F, 0.3F, 0.05F, 0.05F, 0.001},      // plastic
        {5e6, 1e5, 0.7F, 0.6F, 0.3F, 0, 0.005},           // foam
    }};
    Brittleness material = presets[std::size_t(object.material)];
    if (object.stiffness > 0)
        material.stiffness = object.stiffness;
    if (object.toughness > 0)
        material.toughness = object.toughness;
    material.toughness *= object.strength;
    return material;
}

} // namespace brisance
