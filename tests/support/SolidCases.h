#pragma once

#include "tests/support/Scenes.h"

// Solids with known answers. The tests hold them to limits, and docs/validation.md reports the same runs.
//
// With `slow`, a case crosses the hand-over, and throws Error if it does not. What is slow enough runs under
// slow flow. What is not starts under it, and must bring the shock scheme back.
namespace brisance {

/// A heavy piston's speed, after gas at 10 atm has doubled its volume behind it, over the adiabatic law's.
/// The tube is the domain's sides, or else four fixed walls that do not lie on the voxels' faces.
double heavyPistonSpeedRatio(Scheme scheme, bool tubeOfObjects, bool slow = false);

/// The shock ahead of a piston driven at 200 m/s, over what the Rankine-Hugoniot relations give.
struct DrivenShock {
    double pressureRatio;
    double speedRatio;
};
DrivenShock runDrivenPiston(Scheme scheme, double thickness, bool slow = false);

/// Ahead of a sphere 1 m in radius at Mach 2.
struct BowShock {
    double noseOverPitot;     ///< The pressure at the nose over Rayleigh's pitot pressure.
    double standOffInRadii;   ///< Billig's fit to experiments gives 0.32.
    double overpressureAhead; ///< A radius ahead of the nose, over ambient.
};
BowShock runSupersonicSphere(Scheme scheme, bool slow = false, double voxel = 0.1);

/// The relative change of the gas's mass in a closed box where a blast throws bodies about and a paddle
/// turns.
double massDriftWithMovingBodies(Scheme scheme, bool slow = false);

/// The largest relative overpressure outside a sealed box that holds a charge. Its walls are a fifth of a
/// voxel thick, or sheets, and it is tilted by 30°.
double leakFromSealedBox(Scheme scheme, bool sheets, bool slow = false);

} // namespace brisance
