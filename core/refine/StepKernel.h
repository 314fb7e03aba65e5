#pragma once // Internal: see app/api.

#include "core/refine/FineGas.h"

namespace brisance {

class FineWalls;

/// What varies slowly across a brick, at the corners of a lattice within it. Neighbours share the nodes on
/// their common face, so no seam shows.
struct BrickNodes {
    enum Field {
        kShift,                ///< Three: from here to where the bake's flow was a step ago, in voxels.
        kKick = kShift + 3,    ///< Three: the larger octaves of the disturbance, m/s.
        kFineKick = kKick + 3, ///< The strength of the smallest octave, m/s.
        kCover,                ///< The share of the space around that is smoke.
        kMeanHeat,             ///< K
        kMeanFlame,            ///< MW/m³
        kFields
    };
    static constexpr int kMostAlongSide = 5;

    int alongSide = 3; ///< 3 or 5.
    /// X fastest, `alongSide` to a row.
    float values[kFields][kMostAlongSide * kMostAlongSide * kMostAlongSide];
};

/// What is the same for every brick of a step.
struct StepConstants {
    float voxelsPerSpeed; ///< Δt / h
    CellRange limits;     ///< The voxels that may hold gas.
    Vec3i noiseOffset;
    float mostEddySpeed;  ///< m/s
    float eddiesKept;     ///< After the step's damping.
    float buoyancy;       ///< g Δt
    float airTemperature; ///< K
    float cooling;        ///< Of gas that is wholly exposed: the rate times Δt.
    float sootYield;      ///< Smoke gained, as a share of itself, by gas that loses all its fire.
    float heating;        ///< The share by which 1 MW/m³ raises the temperature in the step.
    float mostHeat;       ///< K
    float thinSmoke;      ///< kg/m³: thinner smoke or dust fades away.
    float fading;         ///< The share of that which goes in the step.
};

/// One brick's step, up to the pressure solve: advection, disturbance, buoyancy, burning and cooling. Fills
/// `divergence` for the projection.
void stepBrick(const FineGas& gas, const FineWalls& walls, const Vec3i& brick, const BrickNodes& nodes,
               const StepConstants& constants, StepBrick& result, float* divergence);

} // namespace brisance
