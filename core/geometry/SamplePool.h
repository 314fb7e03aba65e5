#pragma once // Internal: see app/api.

#include "core/support/Math.h"

#include <functional>
#include <map>
#include <vector>

namespace brisance {

/// A piece of surface on which the gas pushes.
struct SurfaceSample {
    Vec3 position;
    Vec3 normal; ///< Toward the gas.
    double area = 0;
};

/// Cuts up large triangles, and pools pieces that lie close together and face about the same way.
class SamplePool {
public:
    using Filter = std::function<bool(const Vec3& position, const Vec3& normal)>;

    /// Pieces for which `isBuried` holds are left out.
    explicit SamplePool(double spacing, Filter isBuried = {})
        : _spacing(spacing), _isBuried(std::move(isBuried)) {}

    void add(const Vec3& a, const Vec3& b, const Vec3& c);
    std::vector<SurfaceSample> samples() const;

private:
    struct Bin {
        Vec3 weightedPosition = Vec3::Zero();
        Vec3 areaVector = Vec3::Zero();
        double area = 0;
    };

    void pool(const Vec3& position, const Vec3& areaVector);

    double _spacing;
    Filter _isBuried;
    std::map<std::array<int, 4>, Bin> _bins;
};

} // namespace brisance
