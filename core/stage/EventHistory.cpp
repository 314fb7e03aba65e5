#include "core/stage/EventHistory.h"

#include "core/scene/Bursts.h"
#include "core/support/Bytes.h"

namespace brisance {

void EventHistory::add(double time, std::uint64_t hash) {
    if (onsets.empty() || time > onsets.back().time)
        onsets.push_back({time, fingerprintAt(time)});
    onsets.back().fingerprint = hashBytes(bytesOf(&hash), onsets.back().fingerprint);
}

std::uint64_t EventHistory::fingerprintAt(double time) const {
    const auto later =
        std::ranges::partition_point(onsets, [&](const Onset& onset) { return hasCome(onset.time, time); });
    return later == onsets.begin() ? 0 : std::prev(later)->fingerprint;
}

double EventHistory::firstDifference(const EventHistory& other) const {
    const auto [ours, theirs] = std::ranges::mismatch(onsets, other.onsets);
    constexpr double never = std::numeric_limits<double>::infinity();
    return std::min(ours == onsets.end() ? never : ours->time,
                    theirs == other.onsets.end() ? never : theirs->time);
}

} // namespace brisance
