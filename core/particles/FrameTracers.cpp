#include "core/particles/FrameTracers.h"

#include "core/support/Error.h"

#include <ranges>

namespace brisance {

FrameTracers::FrameTracers(HugeVector<TracerGroup> groups, std::vector<IdRun> ids)
    : _groups(std::move(groups)), _ids(std::move(ids)) {
    for (const IdRun& run : _ids)
        _size += run.count;
    if (groupsFor(_size) != _groups.size())
        throw Error("A frame's tracers do not match their ids. Bake the scene again.");
}

FrameTracers::FrameTracers(std::span<const FrameTracer> tracers)
    : _groups(groupsFor(tracers.size()), TracerGroup{}), _size(tracers.size()) {
    std::vector<std::uint32_t> ids(_size);
    std::ranges::transform(tracers, ids.begin(), &FrameTracer::id);
    _ids = runsOf(ids);
    for (std::size_t first = 0; first < _size; first += TracerGroup::kSize) {
        const auto some = tracers.subspan(first, std::min<std::size_t>(TracerGroup::kSize, _size - first));
        TracerGroup& group = _groups[first / TracerGroup::kSize];
        for (int which = 0; which < TracerGroup::kNumberCount; ++which) {
            const auto number = [which](const FrameTracer& tracer) {
                return which == TracerGroup::kTemperature ? tracer.temperature
                       : which < TracerGroup::kVelocity   ? tracer.position[which]
                                                          : tracer.velocity[which - TracerGroup::kVelocity];
            };
            const auto [low, high] = std::ranges::minmax(some | std::views::transform(number));
            group.low[which] = low;
            group.step[which] = (high - low) / std::numeric_limits<std::uint16_t>::max();
            for (std::size_t i = 0; i < some.size() && group.step[which] > 0; ++i)
                group.codes[which][i] = std::uint16_t((number(some[i]) - low) / group.step[which] + 0.4F);
        }
    }
}

std::vector<FrameTracers::IdRun> FrameTracers::runsOf(std::span<const std::uint32_t> ids) {
    std::vector<IdRun> runs;
    for (std::size_t first = 0, end = 1; first < ids.size(); first = end++) {
        while (end < ids.size() && ids[end] == ids[end - 1] + 1)
            ++end;
        runs.push_back({ids[first], std::uint32_t(end - first)});
    }
    return runs;
}

std::vector<FrameTracer> FrameTracers::unpacked() const {
    std::vector<FrameTracer> tracers;
    tracers.reserve(_size);
    for (const IdRun& run : _ids) {
        for (std::uint32_t k = 0; k < run.count; ++k) {
            const TracerGroup& group = _groups[tracers.size() / TracerGroup::kSize];
            const auto number = [&, i = tracers.size() % TracerGroup::kSize](int which) {
                return group.low[which] + float(group.codes[which][i]) * group.step[which];
            };
            const auto three = [&](int first) {
                return Vec3f(number(first), number(first + 1), number(first + 2));
            };
            tracers.push_back({three(TracerGroup::kPosition), three(TracerGroup::kVelocity),
                               number(TracerGroup::kTemperature), run.first + k});
        }
    }
    return tracers;
}

} // namespace brisance
