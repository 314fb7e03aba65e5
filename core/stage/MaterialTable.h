#pragma once // Internal: see app/api.

#include "core/scene/Shape.h"

#include <optional>
#include <string_view>

namespace brisance {

struct Object;

/// Round handbook values.
struct MaterialProperties {
    double density;  ///< kg/m³
    double friction; ///< Against its own kind.
    double bounce;   ///< The share of the speed that survives a hit on its own kind.
};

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

/// How a material's surface looks. Colours are sRGB.
struct MaterialLook {
    Vec3 colour;
    double opacity = 1;
    /// Of a crack's faces. None for a paler shade of the surface's colour.
    std::optional<Vec3> crackColour{};
};

/// All that is known of one material.
struct MaterialRow {
    Material material;
    std::string_view name; ///< As a scene file spells it.
    MaterialProperties bulk;
    Brittleness fracture;
    MaterialLook look;
    /// How thick a surface with no inside is taken to be when it comes apart, m.
    double sheet = 0.01;
};

const MaterialRow& materialRow(Material material);

// The object's material, with its own overrides.
MaterialProperties materialOf(const Object& object);
Brittleness brittlenessOf(const Object& object);

} // namespace brisance
