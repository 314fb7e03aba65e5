#pragma once // Internal: see app/api.

#include "core/gas/FlowScheme.h"
#include "core/gas/slow/PressureSolver.h"

#include <span>

namespace brisance {

/// The scheme for the seconds after a blast. Like Kwatra, Su, Grétarsson and Fedkiw's (2009) it takes sound
/// implicitly, so its steps are limited only by the speed of the gas, and it needs no special case for
/// burning, sealed rooms or tall air. Every brick that it solves must be active.
class SlowScheme : public FlowScheme {
public:
    /// Call it as soon as these voxels have been given other gas, as by a wall that passed. A step takes any
    /// departure from a voxel's last pressure for heat, and works out its expansion at that last pressure. If
    /// that were the pressure of the wall's other side, the gas would gain or lose energy.
    virtual void resetPressure(const GasGrid& gas, std::span<const Vec3i> cells) = 0;
    /// Whether the last step failed because its pressure solve did not converge.
    virtual bool pressureSolveFailed() const = 0;
    /// From now on it solves only these voxels, as SlowGas takes them; until then, all. If they are not those
    /// of the last step, its pressure must be empty.
    virtual void useWindow(const GasGrid& /*gas*/, const CellRange& /*cells*/) {}
    /// In place of the one that it was made with.
    virtual void setSwirl(double /*swirl*/) {}
};

/// `pressure` is its memory from step to step. It must outlive the scheme, and be empty before the first
/// step.
std::unique_ptr<SlowScheme> makeSlowFlow(std::vector<float>& pressure, double swirl,
                                         int mostIterations = PressureSolver::kMostIterations);

/// The fastest gas crosses this many voxels in a step, and so is moved in three passes. That is cheaper than
/// three steps, and little of the gas is so fast.
inline constexpr double kSlowCourant = 2.6;

/// A slow step costs about this many of the shock scheme's.
inline constexpr double kSlowStepCost = 6;

/// What it holds for each voxel of the domain.
inline constexpr double kSlowFlowBytes = 140;

} // namespace brisance
