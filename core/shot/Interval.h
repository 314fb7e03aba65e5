#pragma once // Internal: see app/api.

#include "core/cache/Frame.h"

namespace brisance {

/// A time between two frames of a bake, to which it refers.
struct Interval {
    const Frame& earlier;
    const Frame& later;
    double time;

    double start() const { return earlier.contents().time; }
    double end() const { return later.contents().time; }
    /// From 0 at the earlier to 1 at the later.
    double share() const { return (time - start()) / (end() - start()); }
    /// The first detonation that only the later frame has; or its own time, if there is none. Nothing of that
    /// frame may show before then.
    double nextBlast() const {
        double first = end();
        for (const Detonation& blast : later.contents().particles.detonations)
            first = blast.time > start() ? std::min(first, blast.time) : first;
        return first;
    }
    bool hasNewBlast() const {
        return later.contents().particles.detonations.size() >
               earlier.contents().particles.detonations.size();
    }
};

} // namespace brisance
