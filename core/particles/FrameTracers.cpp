#include "core/particles/FrameTracers.h"

#include "core/support/Error.h"

namespace brisance {

FrameTracers::FrameTracers(HugeVector<TracerGroup> groups, std::vector<IdRun> ids)
    : _groups(std::move(groups)), _ids(std::move(ids)) {
    for (const IdRun& run : _ids)
        _size += run.count;
    if (groupsFor(_size) != _groups.size())
        throw Error("A frame's tracers do not match their ids. Bake the scene again.");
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
