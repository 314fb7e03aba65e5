#pragma once // Internal: see app/api.

#include "core/cache/KeptCheckpoints.h"
#include "core/simulation/Bake.h"
#include "core/simulation/Checkpoint.h"
#include "core/simulation/Simulation.h"
#include "core/support/Stopwatch.h"

#include <map>

namespace brisance {

/// When a bake saves its state, and which one it goes on from. There is a recent one against a kill, and some
/// are kept for edits. Each is the start of the simulation's stretch, up to which probes.csv must be written.
class BakeCheckpoints {
public:
    /// Refers to all three, which must outlive it.
    BakeCheckpoints(CacheWriter& cache, Simulation& simulation, const BakeOptions& options);

    bool hasAnyBetween(double after, double before) const;
    /// Restores the simulation, and the place in probes.csv, from the latest usable one before that time.
    /// None is tried twice, and none that the simulation has passed.
    std::optional<CheckpointMark> restoreBefore(double time);
    /// Call it when the simulation has left the run that the cache held.
    void dropLater();

    /// Call it before each frame is recorded.
    void saveIfDue(const CheckpointMark& mark);
    void saveForStop(const CheckpointMark& mark);
    /// Call it when all frames are there.
    void finish();

private:
    struct Source {
        Path file;
        std::uint64_t seal;
    };

    void saveRecent(const CheckpointMark& mark);
    void keep(const CheckpointMark& mark);
    void thin() const;

    CacheWriter& _cache;
    Simulation& _simulation;
    const BakeOptions& _options;
    KeptCheckpoints _kept;
    std::multimap<double, Source> _untried; ///< By time.
    double _recentTime = 0;                 ///< Of the recent one that was found. No earlier one replaces it.
    Stopwatch _sinceRecent;
};

} // namespace brisance
