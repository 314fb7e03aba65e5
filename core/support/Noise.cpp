#include "core/support/Noise.h"

#include <array>

namespace brisance {
namespace {

// A feature point lies in the middle of its cell, within these bounds on each axis. The nearest is then
// almost always in the eight cells that are searched.
constexpr float kJitterMargin = 0.15F;
constexpr float kJitterRange = 0.7F;
/// Brings the squared distance in a typical crease, about 0.55, to −1.
constexpr float kWorleyGain = 3.6F;
/// The ratio of one octave's frequency to the last's. Not whole, so that their lattices never line up.
constexpr float kLacunarity = 2.3F;
/// Each about 0.6 of the last, which keeps the small creases visible.
constexpr std::array kOctaveWeights{1.0F, 0.55F, 0.33F, 0.2F};

/// Three numbers from 0 to 1, of ten bits each: a spatial hash by large odd multipliers, mixed by two rounds
/// of xorshift and multiply.
Vec3f hashLatticePoint(const Vec3i& point) {
    std::uint32_t bits = std::uint32_t(point.x()) * 0x8DA6B343U ^ std::uint32_t(point.y()) * 0xD8163841U ^
                         std::uint32_t(point.z()) * 0xCB1AB31FU;
    bits += 0x9E3779B9U;
    bits = (bits ^ bits >> 15) * 0x2C1B3C6DU;
    bits = (bits ^ bits >> 12) * 0x297A2D39U;
    bits ^= bits >> 15;
    return Vec3f(float(bits & 1023), float(bits >> 10 & 1023), float(bits >> 20 & 1023)) / 1023;
}

Vec3i wrapped(const Vec3i& point, int periodMask) {
    return {point.x() & periodMask, point.y() & periodMask, point.z() & periodMask};
}

} // namespace

Vec3f vectorValueNoise(const Vec3f& point, int periodMask) {
    const Vec3i low = point.array().floor().cast<int>();
    const Eigen::Array3f t = point - low.cast<float>();
    const Eigen::Array3f smoothstep = t * t * (3 - 2 * t);
    Vec3f sum = Vec3f::Zero();
    forEachIndex(Vec3i::Zero(), Vec3i::Ones(), [&](const Vec3i& corner) {
        sum += (corner.array() == 1).select(smoothstep, 1 - smoothstep).prod() *
               hashLatticePoint(wrapped(low + corner, periodMask));
    });
    return 2 * sum - Vec3f::Ones();
}

float valueNoise(const Vec3f& point) {
    return vectorValueNoise(point).x();
}

float worleyNoise(const Vec3f& point, int periodMask) {
    const Vec3i low = (point.array() - 0.5F).floor().cast<int>();
    float nearestSquared = 1;
    forEachIndex(low, low + Vec3i::Ones(), [&](const Vec3i& cell) {
        nearestSquared =
            std::min(nearestSquared, (cell.cast<float>() + Vec3f::Constant(kJitterMargin) +
                                      kJitterRange * hashLatticePoint(wrapped(cell, periodMask)) - point)
                                         .squaredNorm());
    });
    return 1 - kWorleyGain * nearestSquared;
}

float billows(const Vec3f& point) {
    // Each octave is rotated, so that no lattice shows.
    static const Eigen::Matrix3f rotation = rotationFromEuler({31, 47, 23}).toRotationMatrix().cast<float>();
    float sum = 0;
    Vec3f at = rotation * point;
    for (const float weight : kOctaveWeights) {
        sum += weight * worleyNoise(at);
        at = kLacunarity * (rotation * at);
    }
    return sum;
}

} // namespace brisance
