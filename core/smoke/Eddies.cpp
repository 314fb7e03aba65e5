#include "core/smoke/Eddies.h"

#include "core/geometry/Field3.h"
#include "core/support/Noise.h"
#include "core/support/Random.h"

#include <tbb/task_arena.h>

namespace brisance {
namespace {

constexpr int kLayerFrames = 16;
/// Of the largest lumps, in voxels.
constexpr float kLumpSize = 4;
/// A layer is carried no further than about this many voxels, or shear would smear it.
constexpr float kLongestDrift = 10;
/// The noise is read from a table, which repeats after this many lumps.
constexpr int kPeriod = 8;

const Field3<Eigen::Array4f>& noiseTable() {
    static const auto table = tbb::this_task_arena::isolate([] {
        constexpr int texels = 8;
        Field3<Eigen::Array4f> field(
            {Vec3::Constant(-0.5 / texels), 1.0 / texels, Vec3i::Constant(kPeriod * texels + 1)},
            Eigen::Array4f::Zero());
        field.forEach([&](const Vec3i& cell, Eigen::Array4f& value) {
            const Vec3f point = cell.cast<float>() / texels;
            const Vec3f shift = vectorValueNoise(point, kPeriod - 1);
            value = {shift.x(), shift.y(), shift.z(), worleyNoise(point, kPeriod - 1)};
        });
        return field;
    });
    return table;
}

} // namespace

Eddies::Eddies(const Scene& scene, int frame)
    : _strength(float(scene.turbulence.detail)), _perVoxel(float(1 / scene.domain.voxelSize())),
      _octaves(scene.turbulence.resolution > 2 ? 3 : 2) {
    constexpr int half = kLayerFrames / 2;
    for (int k = 0; k < 2; ++k) {
        const int number = frame / half + k;
        // The weights' squares sum to 1, so that the blend of two layers is as strong as one.
        _layers[k] = {float(std::cos(kPi * (frame - number * half) / kLayerFrames)),
                      float(scene.time.timeOf(frame) - scene.time.timeOf(number * half)),
                      (kPeriod * Random(scene.turbulence.seed, number).inUnitCube()).cast<float>()};
    }
}

Eigen::Array4f Eddies::at(const Vec3f& point, const Vec3f& velocity) const {
    static const Eigen::Matrix3f turn = rotationFromEuler({31, 47, 23}).toRotationMatrix().cast<float>();
    const Field3<Eigen::Array4f>& table = noiseTable();
    Eigen::Array4f sum = Eigen::Array4f::Zero();
    for (const Layer& layer : _layers) {
        const Vec3f drift = layer.age * _perVoxel * velocity;
        Vec3f place =
            (_perVoxel * point - drift / std::sqrt(1 + drift.squaredNorm() / square(kLongestDrift))) /
                kLumpSize +
            layer.offset;
        float weight = _strength * layer.weight;
        for (int octave = 0; octave < _octaves; ++octave) {
            place = turn * place;
            sum += weight * table.at(place.array() - kPeriod * (place.array() / kPeriod).floor());
            place *= 2.1F;
            weight *= 0.55F;
        }
    }
    return sum;
}

} // namespace brisance
