#pragma once // Internal: see app/api.

#include "core/scene/ShotTiming.h"

namespace brisance {

/// When a frame is exposed, in simulated seconds from its own time. The shutter is centred on the frame, and
/// follows the speed ramp, so slow motion has little blur.
struct Shutter {
    double open = 0;
    double close = 0;
    double frame = 0; ///< How long the frame lasts.

    /// `share` is of a frame. Beyond the shot's ends, time runs as it does just within them.
    static Shutter of(const ShotTiming& timing, int index, double share) {
        if (timing.placeOf(index) < 0 || index >= timing.frames)
            return {};
        const auto after = [&](double frames) {
            const bool within = timing.placeOf(index + frames) >= 0 && index + frames <= timing.frames - 1;
            return within ? timing.clockAt(index + frames) - timing.clockAt(index)
                          : timing.clockAt(index) - timing.clockAt(index - frames);
        };
        return {after(-share / 2), after(share / 2), after(1)};
    }

    bool blurs() const { return close > open; }
    /// `part` runs from 0 as it opens to 1 as it closes.
    double at(double part) const { return part < 0.5 ? (1 - 2 * part) * open : (2 * part - 1) * close; }
};

} // namespace brisance
