#include "tests/support/SmokeCloud.h"

#include <map>

namespace brisance {

SmokeCloud::SmokeCloud(const Frame& frame, int factor)
    : _grid{frame.layout().origin, frame.layout().voxel / factor, frame.layout().cells * factor},
      _gas(frame, _grid) {}

double SmokeCloud::sum(DenseGas::Field field, const std::function<double(const Vec3&, float)>& term) const {
    double total = 0;
    Eigen::Index i = 0;
    forEachIndex(Vec3i::Zero(), _grid.cells - Vec3i::Ones(), [&](const Vec3i& cell) {
        if (const float value = _gas.fields[field][i++]; value > 0)
            total += term(_grid.centre(cell), value);
    });
    return total * _grid.cellVolume();
}

double SmokeCloud::mass() const {
    return massWhere([](const Vec3&) { return true; });
}

double SmokeCloud::massWhere(const Place& isThere) const {
    return sum(DenseGas::kSmoke, [&](const Vec3& point, float smoke) { return isThere(point) ? smoke : 0; });
}

double SmokeCloud::fireWhere(const Place& isThere) const {
    constexpr float glowing = 600; // K over the air.
    return sum(DenseGas::kHeat,
               [&](const Vec3& point, float heat) { return isThere(point) && heat > glowing ? 1 : 0; });
}

Vec3 SmokeCloud::centre() const {
    Vec3 moment;
    for (int axis = 0; axis < 3; ++axis)
        moment[axis] =
            sum(DenseGas::kSmoke, [&](const Vec3& point, float smoke) { return smoke * point[axis]; });
    return moment / mass();
}

double SmokeCloud::density() const {
    return sum(DenseGas::kSmoke, [](const Vec3&, float smoke) { return square(smoke); }) / mass();
}

double SmokeCloud::unevennessOfTop() const {
    const double plain = 0.3 * density();
    std::map<std::pair<double, double>, double> tops;
    sum(DenseGas::kSmoke, [&](const Vec3& point, float smoke) {
        return smoke > plain ? tops[{point.x(), point.y()}] = point.z() : 0;
    });
    Eigen::ArrayXd heights(tops.size());
    std::ranges::transform(tops, heights.begin(), [](const auto& entry) { return entry.second; });
    return std::sqrt((heights - heights.mean()).square().mean());
}

} // namespace brisance
