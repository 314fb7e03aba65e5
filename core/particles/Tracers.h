#pragma once // Internal: see app/api.

#include "core/gas/Brick.h"
#include "core/particles/Quad.h"
#include "core/support/HugePages.h"
#include <cstdint>
#include <functional>
#include <vector>

namespace brisance {

/// A massless bit of a charge. Its position is in grid space, and its velocity in m/s.
struct Tracer {
    Quad position;
    Quad velocity;
};

/// Sixteen tracers side by side, a coordinate at a time.
struct alignas(64) TracerPack {
    float position[3][kLanes];
    float velocity[3][kLanes];

    Tracer at(int lane) const {
        return {{0, position[0][lane], position[1][lane], position[2][lane]},
                {0, velocity[0][lane], velocity[1][lane], velocity[2][lane]}};
    }
    void set(int lane, const Tracer& tracer) {
        for (int axis = 0; axis < 3; ++axis) {
            position[axis][lane] = tracer.position[axis + 1];
            velocity[axis][lane] = tracer.velocity[axis + 1];
        }
    }
};

/// A list of tracers. The lanes that its last pack has to spare repeat that pack's first tracer, so a kernel
/// need not know of them.
struct Tracers {
    HugeVector<TracerPack> packs;
    HugeVector<std::uint32_t> ids;

    std::size_t size() const { return ids.size(); }
    bool empty() const { return ids.empty(); }
    Tracer at(std::size_t i) const { return packs[i / kLanes].at(int(i % kLanes)); }

    void reserve(std::size_t count);
    void add(const Tracer& tracer, std::uint32_t id);
    void append(Tracers more);
    /// These drop all others, and keep the order.
    void keepIf(const std::function<bool(std::size_t)>& isKept);
    void keepWithin(const QuadBox& box);
    void keepEvenShare(double share);
    QuadBox bounds() const;
};

} // namespace brisance
