#pragma once // Internal: see app/api.

#include <cstdint>
#include <vector>

namespace brisance {

/// What has acted on an event by each time. Where two stages agree in that, they simulate the same bits.
struct EventHistory {
    struct Onset {
        double time = 0;
        std::uint64_t fingerprint = 0; ///< Of all that acts at this time or before.
        bool operator==(const Onset&) const = default;
    };
    /// Ascending, from time 0.
    std::vector<Onset> onsets;

    /// Adds something that acts from that time on, which must not be before the last.
    void add(double time, std::uint64_t hash);
    std::uint64_t fingerprintAt(double time) const;
    /// The first time at which the two differ; infinite if they never do.
    double firstDifference(const EventHistory& other) const;
    bool operator==(const EventHistory&) const = default;
};

} // namespace brisance
