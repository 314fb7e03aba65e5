#include "core/refine/detail/Smoke.h"

namespace brisance {

Eigen::Array4f Eddies::at(const Vec3f& point, const Vec3f& velocity) const {
    DetailBatch batch;
    batch.add(point, velocity);
    sampleEddies(_field, batch);
    return batch.resultAt(0);
}

Smoke::Sample Smoke::at(const Vec3f& point) const {
    Sample sample{};
    forEachSample(
        1, [&](int) { return point; }, [&](int, const Sample& found) { sample = found; });
    return sample;
}

} // namespace brisance
