#pragma once // Internal: see app/api.

#include "core/refine/FineWalls.h"
#include "core/refine/Projection.h"
#include "core/refine/StepKernel.h"

namespace brisance {

/// The second solve. Its gas moves with the bake's flow plus eddies of its own, which it disturbs, advects
/// and projects. It knows nothing of files.
class FineSolver {
public:
    /// Refers to the stage, which must outlive it.
    explicit FineSolver(const Stage& stage);

    /// How many steps lie between two frames.
    int stepsBetween(const Guide& before, const Guide& after) const;
    /// The same, if gas of the typical speed crosses that many fine voxels between them.
    static int stepsToCross(double voxels, int factor);
    /// Takes one of them. `frame` is the later one's index, and picks the noise.
    void step(const Guide& before, const Guide& after, int frame, int step);
    /// After the last: holds the gas to the later frame. For the first frame, give it twice.
    void arrive(const Guide& before, const Guide& after);

    /// All that changes from step to step.
    FineGas& gas() { return _gas; }
    const FineGas& gas() const { return _gas; }

private:
    class Step;

    /// The fireball's size, in fine voxels.
    float scaleOf(const Guide& before, const Guide& after) const;
    CellRange hardLimits() const;

    const Stage& _stage;
    double _voxel; ///< m
    FineGas _gas;
    FineWalls _walls;
    HugeVector<StepBrick> _stepped;
    Projection _projection;
};

} // namespace brisance
