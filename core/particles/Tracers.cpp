#include "core/particles/Tracers.h"

namespace brisance {
namespace {

template <class Test>
void keepTracers(Tracers& tracers, const Test& isKept) {
    auto& [packs, ids] = tracers;
    std::size_t kept = 0;
    for (std::size_t i = 0; i < ids.size(); ++i) {
        if (isKept(i)) {
            packs[kept / kLanes].set(int(kept % kLanes), tracers.at(i));
            ids[kept++] = ids[i];
        }
    }
    ids.resize(kept);
    for (; kept % kLanes != 0; ++kept)
        packs[kept / kLanes].set(int(kept % kLanes), packs[kept / kLanes].at(0));
    packs.resize(kept / kLanes);
}

} // namespace

void Tracers::reserve(std::size_t count) {
    packs.reserve(count / kLanes + 1);
    ids.reserve(count);
}

void Tracers::add(const Tracer& tracer, std::uint32_t id) {
    const int lane = int(size() % kLanes);
    if (lane == 0)
        packs.emplace_back();
    for (int filled = lane; filled < (lane == 0 ? kLanes : lane + 1); ++filled)
        packs.back().set(filled, tracer);
    ids.push_back(id);
}

void Tracers::append(Tracers more) {
    if (empty())
        return std::swap(*this, more);
    for (std::size_t i = 0; i < more.size(); ++i)
        add(more.at(i), more.ids[i]);
}

void Tracers::keepIf(const std::function<bool(std::size_t)>& isKept) {
    keepTracers(*this, isKept);
}

void Tracers::keepWithin(const QuadBox& box) {
    keepTracers(*this, [&](std::size_t i) { return box.contains(at(i).position.matrix()); });
}

void Tracers::keepEvenShare(double share) {
    keepTracers(*this, [&](std::size_t i) {
        return std::round(double(i + 1) * share) > std::round(double(i) * share);
    });
}

QuadBox Tracers::bounds() const {
    if (empty())
        return {};
    QuadBox box(Quad::Zero().matrix());
    for (int axis = 0; axis < 3; ++axis) {
        Lanes low = Lanes::MapAligned(packs.front().position[axis]);
        Lanes high = low;
        for (const TracerPack& pack : packs) {
            low = low.min(Lanes::MapAligned(pack.position[axis]));
            high = high.max(Lanes::MapAligned(pack.position[axis]));
        }
        box.min()[axis + 1] = low.minCoeff();
        box.max()[axis + 1] = high.maxCoeff();
    }
    return box;
}

} // namespace brisance
