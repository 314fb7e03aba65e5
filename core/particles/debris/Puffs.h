#pragma once // Internal: see app/api.

#include "core/particles/debris/DebrisFrame.h"
#include "core/particles/debris/DebrisState.h"
#include "core/particles/debris/Surroundings.h"

// The smoke and dust that trails, clods and bodies leave. The gas carries it, and does not feel it.
namespace brisance {

inline constexpr std::size_t kMostTrailPuffs = 1'000'000;

/// Leaves puffs along the path that a projectile has just taken in `dt`, from `before`. With `around`, their
/// scatter takes none through a body.
void shedPuffs(DebrisState& state, Projectile& projectile, const Vec3f& before, const Debris& debris,
               float dt, const DebrisSurroundings* around = nullptr);
/// The same for the bodies that smoke or burn. `fireball` sets the scale, and `step` the scatter.
void shedPuffs(DebrisState& state, const Solids& solids, const PhysicalScene& scene, double fireball,
               std::int64_t step, float dt, const DebrisSurroundings* around = nullptr);

void advancePuffs(std::vector<TrailPuff>& puffs, const DebrisSurroundings& around, float dt);
FramePuff describePuff(const TrailPuff& puff);

/// From 1 while a trail burns fully to 0 once it only smokes.
float burningShare(const Projectile& trail, const Debris& debris);

} // namespace brisance
