#pragma once // Internal: see app/api.

#include "core/cache/Frame.h"
#include "core/geometry/Field3.h"
#include "core/refine/detail/Eddies.h"
#include "core/support/Released.h"
#include "core/volume/Barriers.h"

#include <optional>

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

    /// Points are measured from `origin`, which keeps floats exact in a set far from the world's. Each has
    /// only the gas on its own side of the barriers.
    Smoke(const Frame& frame, const Scene& scene, const Vec3& origin = Vec3::Zero(),
          const Barriers& barriers = {});

    /// The voxels around all of it. Empty if there is none.
    const CellRange& cells() const { return _cells; }
    /// Whether any could be in that voxel of the frame, once detail has moved it.
    bool mayBeIn(const Vec3i& cell) const { return _near[cell - _cells.min()] != 0; }
    BRISANCE_RELEASED Sample at(const Vec3f& point) const;
    /// Calls take(i, sample) for each i below `count` for which pointOf(i) gives a point.
    template <class PointOf, class Take>
    void forEachSample(int count, const PointOf& pointOf, const Take& take) const {
        DetailBatch batch;
        std::array<int, DetailBatch::kSize> numbers{};
        for (int i = 0; i < count; ++i) {
            if (const std::optional<Vec3f> point = pointOf(i)) {
                numbers[batch.count] = i;
                batch.add(*point);
            }
            if (batch.count == DetailBatch::kSize || (i == count - 1 && batch.count > 0)) {
                sampleBatch(batch);
                for (int k = 0; k < batch.count; ++k)
                    take(numbers[k], Sample{batch.result[0][k], batch.result[1][k], batch.result[2][k]});
                batch.count = 0;
            }
        }
    }

private:
    void redoBesideWalls();
    void findEdges();
    void sampleBatch(DetailBatch& batch) const;
    Eigen::Array4f clearAir() const { return {0, _fields.stillTemperature, 0, 0}; }

    Barriers _barriers;
    Eddies _eddies;
    CellRange _cells;
    SmokeFields _fields;
    Field3<std::uint8_t> _near;
};

} // namespace brisance
