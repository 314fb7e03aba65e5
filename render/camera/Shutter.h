#pragma once // Internal: see app/api.

#include "core/scene/Physics.h"

namespace brisance {

/// When a frame is exposed, in simulated seconds from its own time. The shutter is centred on the frame, and
/// follows the speed ramp, so slow motion has little blur.
struct Shutter {
    double open = 0;
    double close = 0;
    double frame = 0; ///< How long the frame lasts.

    /// `share` is of a frame. Beyond the shot's ends, time runs as it does just within them.
    static Shutter of(const Timing& timing, int index, double share) {
        const auto after = [&](double frames) {
            const bool within = index + frames >= 0 && index + frames <= timing.frames - 1;
            return within ? timing.timeOf(index + frames) - timing.timeOf(index)
                          : timing.timeOf(index) - timing.timeOf(index - frames);
        };
        return {after(-share / 2), after(share / 2), after(1)};
    }

    bool blurs() const { return close > open; }
    /// `part` runs from 0 as it opens to 1 as it closes.
    double at(double part) const { return part < 0.5 ? (1 - 2 * part) * open : (2 * part - 1) * close; }
};

} // namespace brisance
