#pragma once // Internal: see app/api.

#include "core/geometry/Field3.h"

#include <array>
#include <functional>

// The vector code of Eddies and Smoke.
namespace brisance {

/// Points that are sampled together, which takes a fraction of the time of one after another.
struct DetailBatch {
    static constexpr int kSize = 64;

    void add(const Vec3f& place, const Vec3f& moving = Vec3f::Zero()) {
        for (int axis = 0; axis < 3; ++axis) {
            point[axis][count] = place[axis];
            velocity[axis][count] = moving[axis];
        }
        ++count;
    }
    Eigen::Array4f resultAt(int i) const { return {result[0][i], result[1][i], result[2][i], result[3][i]}; }

    int count = 0;
    float point[3][kSize] = {};
    float velocity[3][kSize] = {};
    float result[4][kSize] = {};
};

/// One frame's drifting noise.
struct EddyField {
    /// The table repeats after this many texels. It has one more, a copy of the first, so that no lookup
    /// wraps between its corners.
    static constexpr int kTexels = 64;
    static constexpr int kTableSide = kTexels + 1;
    static constexpr int kMostOctaves = 3;

    struct Layer {
        float age = 0;         ///< Simulated seconds since it lay undistorted, which may be still to come.
        Vec3f offset{0, 0, 0}; ///< In voxels.
        std::array<float, kMostOctaves> weights{};
    };

    const Eigen::Array4f* table = nullptr;
    std::array<Eigen::Matrix3f, kMostOctaves> texelsFromVoxels;
    int octaves = 0; ///< 0 if there is no detail.
    float perVoxel = 1;
    std::array<Layer, 2> layers;
};

/// Three fields on one grid.
struct SmokeFields {
    /// Detail moves smoke by less than this many voxels.
    static constexpr int kMostShift = 2;

    Field3<Eigen::Array4f> gas; ///< Density, temperature and flame.
    Field3<Eigen::Array4f> velocity;
    Field3<Eigen::Array4f> inward; ///< Toward thicker smoke, and shorter where it is even.
    float stillTemperature = 0;
};

/// The results are a displacement in voxels, and then a lump.
void sampleEddies(const EddyField& eddies, DetailBatch& batch);
/// May replace the gas that was read for a point of a batch. `source` is where detail has it read from.
using GasMender = std::function<void(const Vec3f& point, const Vec3f& source, Eigen::Array4f& gas)>;
/// The results are as in the fields' gas. The batch's velocities are replaced.
void sampleSmoke(const SmokeFields& smoke, const EddyField& eddies, DetailBatch& batch,
                 const GasMender& mend = {});

} // namespace brisance
