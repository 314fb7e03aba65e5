#pragma once // Internal: see app/api.

#include "core/gas/slow/SlowFlow.h"
#include "core/simulation/Charges.h"
#include "core/simulation/SimulationState.h"
#include "core/simulation/SolverLimits.h"

namespace brisance {

/// The shock scheme and slow flow: which of them has the gas, and which voxels it solves.
class Schemes {
public:
    /// Refers to the first three, which must outlive it.
    Schemes(const Stage& stage, const Solids& solids, SimulationState& now, const SolverLimits& limits);

    const FlowScheme& current() const { return _now.clock.isSlow() ? *_slowFlow : *_shocks; }
    const FlowScheme& shocks() const { return *_shocks; }

    /// Hands the gas over, either way, if it is time to.
    void choose(const Charges& charges);
    /// Does nothing if the shock scheme has the gas already.
    void returnToShocks();
    /// Activates the voxels that the next step must solve. Throws InputError if there is too little memory.
    void chooseVoxels();
    /// Call it when the stage's grid has moved, since their working memory is laid out for that.
    void followGrid();

    /// Call it as soon as the solids have moved.
    void takeDisplacedGas();
    /// As FlowScheme::advance, with the air beyond the free sides.
    double advance(const FlowStep& step);
    /// Whether that is why the last step failed.
    bool pressureSolveFailed() const { return _now.clock.isSlow() && _slowFlow->pressureSolveFailed(); }

private:
    void fitSlowWindow();

    const Stage& _stage;
    const Solids& _solids;
    SimulationState& _now;
    SolverLimits _limits;
    std::unique_ptr<FlowScheme> _shocks;
    std::unique_ptr<SlowScheme> _slowFlow;
};

} // namespace brisance
