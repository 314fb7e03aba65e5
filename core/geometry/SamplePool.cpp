#include "core/geometry/SamplePool.h"

namespace brisance {

void SamplePool::add(const Vec3& a, const Vec3& b, const Vec3& c) {
    const double ab = (b - a).squaredNorm();
    const double bc = (c - b).squaredNorm();
    const double ca = (a - c).squaredNorm();
    // Just over 2, so that half a square of the spacing is small enough.
    constexpr double longestEdgeSquared = 2.1;
    if (std::max({ab, bc, ca}) <= longestEdgeSquared * square(_spacing))
        return pool((a + b + c) / 3, 0.5 * (b - a).cross(c - a));
    if (ab < bc || ab < ca)
        return add(b, c, a);
    add(a, (a + b) / 2, c);
    add((a + b) / 2, b, c);
}

std::vector<SurfaceSample> SamplePool::samples() const {
    std::vector<SurfaceSample> result;
    result.reserve(_bins.size());
    for (const auto& [key, bin] : _bins)
        result.push_back(
            {bin.weightedPosition / bin.area, bin.areaVector.normalized(), bin.areaVector.norm()});
    return result;
}

void SamplePool::pool(const Vec3& position, const Vec3& areaVector) {
    const double area = areaVector.norm();
    const Vec3 normal = areaVector.normalized();
    if (area == 0 || (_isBuried && _isBuried(position, normal)))
        return;
    const Vec3i place = (position / _spacing).array().floor().cast<int>();
    const Vec3i facing = (1.5 * normal).array().round().cast<int>();
    Bin& bin = _bins[{place.z(), place.y(), place.x(), facing.dot(Vec3i(1, 5, 25))}];
    bin.weightedPosition += area * position;
    bin.areaVector += areaVector;
    bin.area += area;
}

} // namespace brisance
