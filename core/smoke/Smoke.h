#pragma once

#include "core/cache/Frame.h"
#include "core/geometry/Field3.h"
#include "core/smoke/Eddies.h"

namespace brisance {

/// A frame's smoke and fire as a continuous volume, with the scene's fine detail.
class Smoke {
public:
    struct Sample {
        float density; ///< Of what is seen, kg/m³.
        float temperature;
        float flame; ///< MW/m³
    };
    /// Thinner smoke than this, in kg/m³, counts as none.
    static constexpr float kLeastDensity = 1e-4F;

    /// Points are measured from `origin`, which keeps floats exact in a set far from the world's.
    Smoke(const Frame& frame, const Scene& scene, const Vec3& origin = Vec3::Zero());

    /// The voxels around all of it. Empty if there is none.
    const CellRange& cells() const { return _cells; }
    /// Whether any could be in that voxel of the frame, once detail has moved it.
    bool mayBeIn(const Vec3i& cell) const { return _near[cell - _cells.min()] != 0; }
    Sample at(const Vec3f& point) const;

private:
    void findEdges();

    Eddies _eddies;
    float _stillTemperature;
    CellRange _cells;
    Field3<Eigen::Array4f> _gas; ///< As in a Sample.
    Field3<Eigen::Array4f> _velocity;
    Field3<Eigen::Array4f> _inward; ///< Toward thicker smoke, and shorter where it is even.
    Field3<std::uint8_t> _near;
};

} // namespace brisance
