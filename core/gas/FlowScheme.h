#pragma once // Internal: see app/api.

#include "core/gas/GasGrid.h"
#include "core/gas/walls/Walls.h"

namespace brisance {

struct FlowStep {
    double dt = 0;
    /// The order in which a split scheme takes the axes. Alternating it keeps second order.
    bool reversed = false;
    /// The seconds of viscosity and conduction to apply in this step; often 0. See diffusionIsDue.
    double diffusionTime = 0;
    /// Sound is fastest in hot, light gas, which is a small part of most shots. A scheme that can sweep such
    /// gas in up to this many parts returns the signal of a step that needs them.
    int mostSubsteps = 1;
    /// Air that is this near still, as a share of it, need not be advanced. With 0, all of it is.
    float stillThreshold = 0;
    /// Whether the walls are sure to be as they were at the last step.
    bool wallsAreFixed = false;

    std::array<int, 3> axisOrder() const { return reversed ? std::array{2, 1, 0} : std::array{0, 1, 2}; }
};

/// A way to advance the gas.
class FlowScheme {
public:
    virtual ~FlowScheme() = default;

    /// Advances the active bricks. Returns the fastest signal in m/s, or infinity if the step failed.
    virtual double advance(GasGrid& gas, const Walls& walls, const FlowStep& step) = 0;

    /// The share of a voxel that the fastest signal should cross in one step.
    virtual double courantNumber() const = 0;
    /// A step is sized before it is taken. It fails if its Courant number turns out to be above this.
    virtual double mostCourant() const { return 2; }
    /// The speed that sets the first step after `charge` is released into `air`.
    virtual double burstSpeed(const GasState& charge, const GasState& air) const = 0;
    /// Whether it sweeps one axis after another, so that it follows FlowStep::reversed.
    virtual bool isSplit() const = 0;
    /// The pressure on a wall that `gas` approaches at `approach` m/s (negative if it draws away).
    virtual double wallPressure(const GasState& gas, double approach) const = 0;
};

} // namespace brisance
