#pragma once // Internal: see app/api.

#include "core/support/Stopwatch.h"

#include <algorithm>
#include <cmath>
#include <optional>

namespace brisance {

/// Estimates the time that a job has left, from an exponential moving average of its pace.
class RateEstimator {
public:
    /// The average's time constant, as wall time or as a share of the job. One may be infinite.
    struct Memory {
        double seconds = INFINITY;
        double share = INFINITY;
    };

    /// With no `start`, the first report gives it.
    explicit RateEstimator(const Memory& memory, std::optional<double> start = {})
        : _memory(memory), _lastDone(start) {}

    /// `done` runs from 0 to 1. Returns 0 until there has been progress.
    double secondsLeft(double done) {
        const double wall = _watch.seconds();
        _watch.restart();
        const double progress = std::max(0.0, done - _lastDone.value_or(done));
        _lastDone = done;
        const double decay = std::exp(-wall / _memory.seconds - progress / _memory.share);
        _wall = decay * _wall + wall;
        _progress = decay * _progress + progress;
        return _progress > 0 ? (1 - done) * _wall / _progress : 0;
    }

private:
    Memory _memory;
    Stopwatch _watch;
    std::optional<double> _lastDone;
    double _wall = 0;
    double _progress = 0;
};

} // namespace brisance
