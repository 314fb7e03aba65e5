#pragma once // Internal: see app/api.

#include "core/support/Math.h"

#include <vector>

// Positions here are from the low corner of the authored domain.
namespace brisance {

enum class ProjectileKind : std::uint32_t { Spark, Trail, Clod, DustyClod };

/// A point mass under gravity and quadratic drag.
struct Projectile {
    Vec3f position{0, 0, 0};
    Vec3f velocity{0, 0, 0};
    float radius = 0;
    float dragLength = 0; ///< Still air slows it to 1/e of its speed over this distance, m.
    float age = 0;
    float life = 0;       ///< For how long it glows, smokes or sheds dust, s.
    float kelvin = 0;     ///< When it was thrown.
    float fireball = 0;   ///< That of its charge, m.
    float travelled = 0;  ///< m
    float nextPuffAt = 0; ///< When it has travelled this far.
    std::uint32_t id = 0;
    ProjectileKind kind = ProjectileKind::Spark;
};

/// A ball of smoke or dust that the gas carries. It swells, strays and cools by its age alone.
struct TrailPuff {
    Vec3f position{0, 0, 0};
    Vec3f velocity{0, 0, 0};
    Vec3f stray{0, 0, 0}; ///< Where in its trail's widening tube it lies, as a share of that tube's radius.
    float radius = 0;     ///< At first, m.
    float swelling = 0;   ///< The share of the tube's growth that is its own.
    float smoke = 0;      ///< kg
    float dust = 0;       ///< kg
    float heat = 0;       ///< At first, K above the still air.
    float rise = 0;       ///< m/s, through the gas.
    float period = 0;     ///< Its unit of time: see Blast.
    float age = 0;
    float life = 0;
};

struct DebrisState {
    std::vector<Projectile> projectiles;
    std::vector<TrailPuff> puffs;
    double time = 0; ///< They are stepped less often than the gas, and have come this far.
    std::uint32_t nextId = 0;
    bool ranOutOfPuffs = false;
};

} // namespace brisance
