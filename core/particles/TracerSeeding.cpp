#include "core/particles/TracerSeeding.h"

#include "core/geometry/Voxeliser.h"
#include "core/support/Random.h"
#include <numeric>

namespace brisance {

namespace {

constexpr int kOrderSide = 32;

/// The place along a Z-order (Morton) curve of a point whose coordinates are from 0 to 1.
int zOrder(const Vec3f& unit) {
    int code = 0;
    for (int axis = 0; axis < 3; ++axis) {
        const int bits = std::clamp(int(unit[axis] * kOrderSide), 0, kOrderSide - 1);
        code |= ((bits & 1) | (bits & 2) << 2 | (bits & 4) << 4 | (bits & 8) << 6 | (bits & 16) << 8) << axis;
    }
    return code;
}

/// A counting sort.
HugeVector<Vec3f> inZOrder(const HugeVector<Vec3f>& points) {
    Eigen::AlignedBox3f bounds;
    for (const Vec3f& point : points)
        bounds.extend(point);
    const Vec3f perSize = bounds.sizes().cwiseMax(1e-6F).cwiseInverse();
    std::vector<std::uint16_t> codes(points.size());
    std::vector<std::uint32_t> starts(std::size_t(kOrderSide) * kOrderSide * kOrderSide);
    for (std::size_t i = 0; i < points.size(); ++i) {
        codes[i] = std::uint16_t(zOrder((points[i] - bounds.min()).cwiseProduct(perSize)));
        ++starts[codes[i]];
    }
    std::exclusive_scan(starts.begin(), starts.end(), starts.begin(), 0U);
    HugeVector<Vec3f> sorted(points.size());
    for (std::size_t i = 0; i < points.size(); ++i)
        sorted[starts[codes[i]]++] = points[i];
    return sorted;
}

} // namespace

HugeVector<Vec3f> seedPoints(const Surface& surface, const VoxelGrid& grid, double volume, int count,
                             std::uint64_t seed) {
    HugeVector<Vec3f> points;
    points.reserve(count);
    Random random(seed, 0);
    // Stratified sampling: one point for each equal share of the volume, at a random place in that share.
    double next = random.uniform();
    double passed = 0;
    forEachDexel(surface, grid, [&](const Box& sliver) {
        passed += sliver.volume() / volume * count;
        for (; next < passed && int(points.size()) < count; next = double(points.size()) + random.uniform())
            points.emplace_back(
                grid.gridFromWorld(sliver.min() + random.inUnitCube().cwiseProduct(sliver.sizes()))
                    .cast<float>());
    });
    return inZOrder(points);
}

} // namespace brisance
