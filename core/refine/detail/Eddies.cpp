#include "core/refine/detail/Eddies.h"

#include "core/refine/detail/AdvectedNoise.h"
#include "core/scene/ShotTiming.h"
#include "core/support/HugePages.h"
#include "core/support/Noise.h"

#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>

namespace brisance {
namespace {

constexpr int kFramesBetweenLayers = 8;
/// Of the largest lumps, in voxels.
constexpr float kLumpSize = 4;
/// The noise is read from a table, which repeats after this many lumps.
constexpr int kPeriod = 8;
constexpr int kTexelsPerLump = EddyField::kTexels / kPeriod;
/// Each octave is this many times finer than the last, and has this share of its strength.
constexpr float kLacunarity = 2.1F;
constexpr float kOctaveGain = 0.55F;

HugeVector<Eigen::Array4f> makeNoiseTable() {
    constexpr int side = EddyField::kTableSide;
    HugeVector<Eigen::Array4f> texels(std::size_t(side) * side * side);
    tbb::parallel_for(0, side, [&](int z) {
        forEachIndex({0, 0, z}, {side - 1, side - 1, z}, [&](const Vec3i& cell) {
            const Vec3f point = cell.cast<float>() / kTexelsPerLump;
            const Vec3f shift = vectorValueNoise(point, kPeriod - 1);
            texels[cell.x() + side * (cell.y() + side * z)] = {shift.x(), shift.y(), shift.z(),
                                                               worleyNoise(point, kPeriod - 1)};
        });
    });
    return texels;
}

const Eigen::Array4f* noiseTable() {
    static const HugeVector<Eigen::Array4f> table =
        tbb::this_task_arena::isolate([] { return makeNoiseTable(); });
    return table.data();
}

} // namespace

Eddies::Eddies(const Scene& scene, int frame) {
    _field.perVoxel = float(1 / scene.domain.voxelSize());
    if (scene.turbulence.detail > 0) {
        _field.table = noiseTable();
        _field.octaves = scene.turbulence.resolution > 2 ? EddyField::kMostOctaves : 2;
    }
    const Eigen::Matrix3f turn = latticeTurn().cast<float>();
    _field.texelsFromVoxels[0] = kTexelsPerLump / kLumpSize * turn;
    for (int octave = 1; octave < EddyField::kMostOctaves; ++octave)
        _field.texelsFromVoxels[octave] = kLacunarity * turn * _field.texelsFromVoxels[octave - 1];

    const ShotTiming timing(scene);
    const double place = timing.isRetimed() ? timing.shownPlace(frame) : frame;
    const auto ageOf = [&](int number) {
        return scene.time.timeOf(place) - scene.time.timeOf(number * kFramesBetweenLayers);
    };
    const auto layers =
        advectedLayers(place / kFramesBetweenLayers, ageOf, scene.turbulence.seed, scene.turbulence.detail);
    for (std::size_t k = 0; k < layers.size(); ++k) {
        EddyField::Layer& layer = _field.layers[k];
        layer = {layers[k].age, kLumpSize * kPeriod * layers[k].offset, {layers[k].weight}};
        for (int octave = 1; octave < EddyField::kMostOctaves; ++octave)
            layer.weights[octave] = kOctaveGain * layer.weights[octave - 1];
    }
}

} // namespace brisance
