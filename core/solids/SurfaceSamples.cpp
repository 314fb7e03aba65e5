#include "core/solids/SurfaceSamples.h"

#include <map>

namespace brisance {
namespace {

/// Pools pieces of triangles that lie close together and face about the same way.
class SamplePool {
public:
    SamplePool(const Body& body, double spacing)
        : _body(body), _spacing(spacing),
          _mayBeBuried(body.surface.shells.size() + (body.surface.sheets().empty() ? 0 : 1) > 1) {}

    void add(const Vec3& a, const Vec3& b, const Vec3& c) {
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

    std::vector<SurfaceSample> samples() const {
        std::vector<SurfaceSample> result;
        result.reserve(_bins.size());
        for (const auto& [key, bin] : _bins)
            result.push_back(
                {bin.weightedPosition / bin.area, bin.areaVector.normalized(), bin.areaVector.norm()});
        return result;
    }

private:
    struct Bin {
        Vec3 weightedPosition = Vec3::Zero();
        Vec3 areaVector = Vec3::Zero();
        double area = 0;
    };

    void pool(const Vec3& position, const Vec3& areaVector) {
        const double area = areaVector.norm();
        const Vec3 normal = areaVector.normalized();
        if (area == 0 || (_mayBeBuried && _body.rays().encloses(position + 1e-4 * _body.radius * normal,
                                                                _body.surface.closedCount())))
            return;
        const Vec3i place = (position / _spacing).array().floor().cast<int>();
        const Vec3i facing = (1.5 * normal).array().round().cast<int>();
        Bin& bin = _bins[{place.z(), place.y(), place.x(), facing.dot(Vec3i(1, 5, 25))}];
        bin.weightedPosition += area * position;
        bin.areaVector += areaVector;
        bin.area += area;
    }

    const Body& _body;
    double _spacing;
    bool _mayBeBuried;
    std::map<std::array<int, 4>, Bin> _bins;
};

} // namespace

double sampleSpacingFor(const Body& body, double wanted) {
    return std::max(wanted, std::sqrt(body.surface.mesh.area(body.surface.mesh.triangles)) / 1000);
}

std::vector<SurfaceSample> sampleWettedSurface(const Body& body, double spacing) {
    const std::vector<Vec3>& at = body.surface.mesh.vertices;
    SamplePool pool(body, spacing);
    for (const Triangle& t : body.surface.mesh.triangles)
        pool.add(at[t[0]], at[t[1]], at[t[2]]);
    for (const Triangle& t : body.surface.sheets())
        pool.add(at[t[0]], at[t[2]], at[t[1]]);
    return pool.samples();
}

} // namespace brisance
