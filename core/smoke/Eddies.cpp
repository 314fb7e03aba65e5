#include "core/smoke/Eddies.h"

#include "core/support/HugePages.h"
#include "core/support/Noise.h"
#include "core/support/Random.h"

#include <tbb/parallel_for.h>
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

constexpr int kTexelsPerLump = 8;
constexpr int kTexels = kPeriod * kTexelsPerLump;
/// The table has one more, a copy of the first, so that no lookup wraps between its corners.
constexpr int kTableSide = kTexels + 1;
constexpr int kMostOctaves = 3;
/// Each octave is this many times finer than the last, and has this share of its strength.
constexpr float kLacunarity = 2.1F;
constexpr float kOctaveGain = 0.55F;

/// The noise, and where each octave reads it.
class NoiseTable {
public:
    NoiseTable() : _texels(std::size_t(kTableSide) * kTableSide * kTableSide) {
        tbb::parallel_for(0, kTableSide, [&](int z) {
            forEachIndex({0, 0, z}, {kTexels, kTexels, z}, [&](const Vec3i& cell) {
                const Vec3f point = cell.cast<float>() / kTexelsPerLump;
                const Vec3f shift = vectorValueNoise(point, kPeriod - 1);
                _texels[cell.x() + kTableSide * (cell.y() + kTableSide * z)] = {
                    shift.x(), shift.y(), shift.z(), worleyNoise(point, kPeriod - 1)};
            });
        });
        // Each octave is turned further, so that their lattices never line up.
        const Eigen::Matrix3f turn = rotationFromEuler({31, 47, 23}).toRotationMatrix().cast<float>();
        Eigen::Matrix3f texelsFromLumps = kTexelsPerLump * turn;
        for (auto& columns : _texelsFromLumps) {
            for (int axis = 0; axis < 3; ++axis)
                columns[axis] << texelsFromLumps.col(axis), 0;
            texelsFromLumps = kLacunarity * turn * texelsFromLumps;
        }
    }

    /// Trilinear. `place` is in the largest lumps.
    EIGEN_ALWAYS_INLINE Eigen::Array4f at(const Eigen::Array4f& place, int octave) const {
        // Whole periods, which make the place positive, so that truncation rounds it down.
        constexpr float bias = 512 * kTexels;
        const auto& columns = _texelsFromLumps[octave];
        const Eigen::Array4f texel =
            (place[0] * columns[0] + bias) + (place[1] * columns[1] + place[2] * columns[2]);
        const Eigen::Array4i cell = texel.cast<int>();
        const Eigen::Array4f t = texel - cell.cast<float>();
        const auto wrapped = [&](int axis) { return std::ptrdiff_t(cell[axis] & (kTexels - 1)); };
        const Eigen::Array4f* corner =
            &_texels[wrapped(0) + kTableSide * (wrapped(1) + kTableSide * wrapped(2))];
        const auto mix = [](const Eigen::Array4f& a, const Eigen::Array4f& b, float part) -> Eigen::Array4f {
            return a + part * (b - a);
        };
        const auto inPlane = [&](const Eigen::Array4f* c) {
            return mix(mix(c[0], c[1], t[0]), mix(c[kTableSide], c[kTableSide + 1], t[0]), t[1]);
        };
        return mix(inPlane(corner), inPlane(corner + std::ptrdiff_t(kTableSide) * kTableSide), t[2]);
    }

private:
    HugeVector<Eigen::Array4f> _texels;
    std::array<std::array<Eigen::Array4f, 3>, kMostOctaves> _texelsFromLumps;
};

const NoiseTable& noiseTable() {
    static const NoiseTable table = tbb::this_task_arena::isolate([] { return NoiseTable(); });
    return table;
}

} // namespace

Eddies::Eddies(const Scene& scene, int frame)
    : _strength(float(scene.turbulence.detail)), _perVoxel(float(1 / scene.domain.voxelSize())),
      _octaves(scene.turbulence.resolution > 2 ? kMostOctaves : 2) {
    constexpr int half = kLayerFrames / 2;
    for (int k = 0; k < 2; ++k) {
        const int number = frame / half + k;
        // The weights' squares sum to 1, so that the blend of two layers is as strong as one.
        _layers[k] = {float(std::cos(kPi * (frame - number * half) / kLayerFrames)),
                      float(scene.time.timeOf(frame) - scene.time.timeOf(number * half)),
                      (kPeriod * Random(scene.turbulence.seed, number).inUnitCube()).cast<float>()};
    }
}

__attribute__((flatten)) Eigen::Array4f Eddies::at(const Vec3f& point, const Vec3f& velocity) const {
    const NoiseTable& table = noiseTable();
    const auto padded = [](const Vec3f& v) { return Eigen::Array4f(v.x(), v.y(), v.z(), 0); };
    const Eigen::Array4f voxels = _perVoxel * padded(point);
    const Eigen::Array4f pace = _perVoxel * padded(velocity);
    const float squaredPace = pace.square().sum() / square(kLongestDrift);
    const auto placeIn = [&](const Layer& layer) -> Eigen::Array4f {
        const float carried = layer.age / std::sqrt(1 + square(layer.age) * squaredPace);
        return (voxels - carried * pace) / kLumpSize + padded(layer.offset);
    };
    // Both layers at once, so that the processor overlaps their lookups.
    const std::array places{placeIn(_layers[0]), placeIn(_layers[1])};
    Eigen::Array4f sum = Eigen::Array4f::Zero();
    float weight = _strength;
    for (int octave = 0; octave < _octaves; ++octave) {
        sum += weight * (_layers[0].weight * table.at(places[0], octave) +
                         _layers[1].weight * table.at(places[1], octave));
        weight *= kOctaveGain;
    }
    return sum;
}

} // namespace brisance
