#include "core/particles/TracerSeeding.h"

#include "core/geometry/Voxeliser.h"
#include "core/support/Random.h"

#include <tbb/parallel_sort.h>

namespace brisance {
namespace {

/// The place along a Z-order curve of a point whose coordinates are from 0 to 1.
std::uint32_t zOrder(const Vec3& unit) {
    std::uint32_t code = 0;
    for (int axis = 0; axis < 3; ++axis)
        for (std::uint32_t bit = 0, whole = std::uint32_t(std::clamp(unit[axis] * 64, 0.0, 63.0)); bit < 6;
             ++bit)
            code |= (whole >> bit & 1) << (3 * bit + axis);
    return code;
}

} // namespace

std::vector<Vec3> seedPoints(const Surface& surface, const VoxelGrid& grid, double volume, int count,
                             std::uint64_t seed) {
    const Box bounds = surface.mesh.bounds();
    std::vector<Vec3> points;
    std::vector<std::pair<std::uint32_t, std::uint32_t>> order;
    Random random(seed, 0);
    // One point for each equal share of the volume, at a random place in that share.
    double next = random.uniform();
    double passed = 0;
    forEachSliver(surface, grid, [&](const Box& sliver) {
        passed += sliver.volume() / volume * count;
        for (; next < passed && int(points.size()) < count; next = double(points.size()) + random.uniform()) {
            points.emplace_back(sliver.min() + random.inUnitCube().cwiseProduct(sliver.sizes()));
            order.emplace_back(zOrder((points.back() - bounds.min()).cwiseQuotient(bounds.sizes())),
                               order.size());
        }
    });
    tbb::parallel_sort(order);
    std::vector<Vec3> sorted;
    sorted.reserve(points.size());
    for (const auto& [code, index] : order)
        sorted.push_back(points[index]);
    return sorted;
}

} // namespace brisance
