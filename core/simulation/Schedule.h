#pragma once // Internal: see app/api.

#include "core/simulation/Charges.h"
#include "core/simulation/SimulationState.h"

namespace brisance {

/// Work that is done once in so many steps.
struct Cadence {
    static constexpr int kNever = 0;

    int underShocks;
    int inSlowFlow;

    int stepsApart(const Clock& clock) const { return clock.isSlow() ? inSlowFlow : underShocks; }
    bool isDue(const Clock& clock) const {
        return stepsApart(clock) != kNever && clock.steps % stepsApart(clock) == 0;
    }
};

namespace cadence {

/// Slow flow is considered.
inline constexpr Cadence kHandOver{8, Cadence::kNever};
/// Smoke moves about a voxel in this many steps, so it is worked, forced and followed no more often.
inline constexpr Cadence kSmoke{8, 1};
/// A box that does not grow is searched for smoke that it cuts.
inline constexpr Cadence kCutCheck{8, 4};
/// Debris is still stepped several times while a blast wave passes it.
inline constexpr Cadence kDebris{3, 1};
/// A wave's peak is a few voxels thick, and takes more steps than this to pass.
inline constexpr Cadence kListening{2, Cadence::kNever};

} // namespace cadence

struct PlannedStep {
    FlowStep flow;
    double end;       ///< s
    bool reachesStop; ///< Whether it ends at a time that was set beforehand.
    bool isSample = false;

    /// Its beginning, up to that time, as a sample takes it.
    PlannedStep upTo(double time) const;
};

/// What a run asks of its steps.
struct Course {
    /// They are made equal, so as to end here. Infinite to leave them as long as is stable.
    double until;
    double scale = 1; ///< Of the length that should be stable.
    bool ignoresStops = false;
};

/// Decides how long each step is and whether it stands, and keeps the clock.
class Schedule {
public:
    /// Refers to all four, which must outlive it.
    Schedule(const Stage& stage, const Charges& charges, const Solids& solids, SimulationState& now);

    /// The next time on which a step must end: a charge's delay, or the end of the fine start. May be
    /// infinite.
    double nextStop() const;
    /// Whether the next step would be cut short there.
    bool meetsStop(const FlowScheme& scheme, const Course& course) const;
    PlannedStep plan(const FlowScheme& scheme, const Course& course);
    /// Whether a step in which the scheme met that signal was short enough.
    bool wasStable(const PlannedStep& step, const FlowScheme& scheme, double signal) const;
    /// For how long to carry the particles in that step, s. It is 0 while they wait; see ParticleLag.
    double particleTime(const PlannedStep& step, double signal);
    /// Moves the clock to the step's end.
    void finish(const PlannedStep& step, double signal);

    bool isAtFineStartEnd() const { return _now.clock.time == _fineStartEnd; }

private:
    double uncutStep(const FlowScheme& scheme, const Course& course) const;
    double longestStep(const FlowScheme& scheme) const;
    bool allowsSubsteps() const;

    const Stage& _stage;
    const Charges& _charges;
    const Solids& _solids;
    SimulationState& _now;
    double _fineStartEnd;
};

} // namespace brisance
