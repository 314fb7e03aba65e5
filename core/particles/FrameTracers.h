#pragma once // Internal: see app/api.

#include "core/support/HugePages.h"
#include "core/support/Math.h"
#include <cstdint>
#include <span>
#include <vector>

namespace brisance {

/// In the world, in SI units.
struct FrameTracer {
    Vec3f position;
    Vec3f velocity;
    float temperature;
    std::uint32_t id;
};

/// Tracers that follow each other in the list, and so mostly lie close. Each of their numbers is low + code ×
/// step.
struct TracerGroup {
    static constexpr int kSize = 256;
    enum Number { kPosition = 0, kVelocity = 3, kTemperature = 6, kNumberCount };

    float low[kNumberCount];
    float step[kNumberCount];
    std::uint16_t codes[kNumberCount][kSize];
};

/// A frame's tracers, in 14 bytes each. Whole floats would take more of the disk than the gas does, and half
/// as long again to bake.
class FrameTracers {
public:
    struct IdRun {
        std::uint32_t first;
        std::uint32_t count;
    };

    FrameTracers() = default;
    /// Throws Error unless there are just enough groups for the ids.
    FrameTracers(HugeVector<TracerGroup> groups, std::vector<IdRun> ids);
    explicit FrameTracers(std::span<const FrameTracer> tracers);

    static std::size_t groupsFor(std::size_t tracers) {
        return (tracers + TracerGroup::kSize - 1) / TracerGroup::kSize;
    }
    static std::vector<IdRun> runsOf(std::span<const std::uint32_t> ids);

    std::size_t size() const { return _size; }
    bool empty() const { return _size == 0; }
    std::vector<FrameTracer> unpacked() const;

    const HugeVector<TracerGroup>& groups() const { return _groups; }
    const std::vector<IdRun>& ids() const { return _ids; }

private:
    HugeVector<TracerGroup> _groups;
    std::vector<IdRun> _ids;
    std::size_t _size = 0;
};

} // namespace brisance
