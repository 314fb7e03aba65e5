#pragma once

#include "core/solids/elements/Elastic.h"
#include "tests/support/Scenes.h"

namespace brisance {

/// Centred on the origin.
Elastic elasticBox(const Vec3& size, int elements, Material material);

/// Of a step in stress along a long bar, over √(E/ρ).
double barWaveSpeedOverTheory();
/// Of that bar under a steady pull, over σ L / E.
double barStretchOverTheory();

/// A glass pane at x = 3 that closes a hard tube along X, with a charge at the other end.
Scene paneInATube(double atmospheres);
/// A brick wall on the ground, and a charge that breaks it.
Scene smallWall();

} // namespace brisance
