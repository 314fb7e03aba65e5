#pragma once

#include "tests/support/ExactRiemann.h"
#include "tests/support/Scenes.h"

// Flows with known answers. The tests hold them to limits, and docs/validation.md reports the same runs.
namespace brisance {

/// Toro's four Riemann problems, in his units, with the published star values.
struct TubeCase {
    const char* name;
    TubeState left, right;
    double time;
    double starPressure, starVelocity, starDensityLeft, starDensityRight;
};
const std::array<TubeCase, 4>& toroCases();

struct TubeResult {
    std::vector<double> x; ///< From −0.5 to 0.5.
    std::vector<TubeState> computed, exact;
    /// Σ |computed − exact| over Σ |exact|.
    double error(double TubeState::*field) const;
};
/// With 400 voxels to the unit of length. A `timeStep` is in Toro's units too.
TubeResult runTube(const TubeCase& tube, Scheme scheme, int axis, double timeStep = 0);

/// The mean error of the pressure, over its amplitude, after a period and an eighth of a standing sound wave
/// that varies along all three axes of a closed cube, a wavelength on a side.
double soundWaveError(int cells, Scheme scheme);

struct SedovResult {
    double exact, alongAxis, alongDiagonal, voxel;
    /// Radius, and density over the air's along the axis and the diagonal.
    std::vector<std::array<double, 3>> profile;
};
SedovResult runSedov(Scheme scheme);

/// The pressure on a wall after a Mach 2 shock has met it, over ambient. Theory gives 15.
double reflectedPressure(Scheme scheme, bool wallIsObject);

/// The paper's charge in free air, from a one-dimensional spherical solution, and Athena++'s share of its
/// peak at 0.1 m voxels.
struct FreeAirReference {
    double radius, arrival, peak, impulse, peerPeak;
};
inline constexpr std::array<FreeAirReference, 3> kFreeAir{
    {{3.5, 2.357e-3, 657e3, 368, 0.79}, {5, 4.363e-3, 305e3, 283, 0.82}, {7, 7.892e-3, 144e3, 224, 0.84}}};
/// At 0.1 m voxels: those three radii along an axis, and then along the diagonal.
std::vector<Pulse> runFreeAir(Scheme scheme);

/// The relative change of mass and of energy over many echoes of a blast in a closed box with an obstacle.
std::array<double, 2> closedBoxDrift(Scheme scheme);

/// Measured over analytic rates of decay: of a Taylor-Green vortex, and of a temperature wave.
double shearDecayRatio(Scheme scheme);
double heatDecayRatio(Scheme scheme);

/// The early upward acceleration of a hot sphere, over the g (ρ − ρ') / (ρ' + ρ / 2) of potential flow.
double bubbleAccelerationRatio(Scheme scheme);

/// The largest relative change that pruning makes to any of several probes' peaks.
double pruningPeakChange(Scheme scheme, double atmospheres);

/// The largest relative departure of the pressure from ambient, 10 s after a blast among free sides.
double pressureLeftAfterTenSeconds(Scheme scheme);

} // namespace brisance
