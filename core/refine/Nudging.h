#pragma once // Internal: see app/api.

#include "core/refine/FineWalls.h"

namespace brisance {

/// Brings the fine gas toward a frame of the bake, at scales of a few of the bake's voxels and up, and leaves
/// finer ones alone. `share` of the difference goes, from 0 to 1. Smoke and dust that the fine gas has no
/// trace of are added whole, and their totals are made equal. `scale` is the fireball's size in fine voxels.
void nudgeToward(FineGas& gas, const Guide& guide, const FineWalls& walls, float share, float scale,
                 const Refine& settings);

} // namespace brisance
