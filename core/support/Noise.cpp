#include "core/support/Noise.h"

namespace brisance {
namespace {

/// Three numbers from 0 to 1 for a lattice point.
Vec3f scatter(const Vec3i& point) {
    std::uint32_t bits = std::uint32_t(point.x()) * 0x8DA6B343U ^ std::uint32_t(point.y()) * 0xD8163841U ^
                         std::uint32_t(point.z()) * 0xCB1AB31FU;
    bits += 0x9E3779B9U;
    bits = (bits ^ bits >> 15) * 0x2C1B3C6DU;
    bits = (bits ^ bits >> 12) * 0x297A2D39U;
    bits ^= bits >> 15;
    return Vec3f(float(bits & 1023), float(bits >> 10 & 1023), float(bits >> 20 & 1023)) / 1023;
}

Vec3i wrapped(const Vec3i& point, int wrap) {
    return {point.x() & wrap, point.y() & wrap, point.z() & wrap};
}

} // namespace

Vec3f smoothVectorNoise(const Vec3f& point, int wrap) {
    const Vec3i low = point.array().floor().cast<int>();
    const Eigen::Array3f t = point - low.cast<float>();
    const Eigen::Array3f eased = t * t * (3 - 2 * t);
    Vec3f sum = Vec3f::Zero();
    forEachIndex(Vec3i::Zero(), Vec3i::Ones(), [&](const Vec3i& corner) {
        sum += (corner.array() == 1).select(eased, 1 - eased).prod() * scatter(wrapped(low + corner, wrap));
    });
    return 2 * sum - Vec3f::Ones();
}

float smoothNoise(const Vec3f& point) {
    return smoothVectorNoise(point).x();
}

/// From Worley's cellular noise: the squared distance to the nearest of the scattered points.
float lumps(const Vec3f& point, int wrap) {
    const Vec3i low = (point.array() - 0.5F).floor().cast<int>();
    float nearest = 1;
    forEachIndex(low, low + Vec3i::Ones(), [&](const Vec3i& cell) {
        nearest = std::min(nearest, (cell.cast<float>() + Vec3f::Constant(0.15F) +
                                     0.7F * scatter(wrapped(cell, wrap)) - point)
                                        .squaredNorm());
    });
    return 1 - 3.6F * nearest;
}

float billows(const Vec3f& point) {
    // Each octave is turned, so that no lattice shows.
    static const Eigen::Matrix3f turn = rotationFromEuler({31, 47, 23}).toRotationMatrix().cast<float>();
    float sum = 0;
    Vec3f at = turn * point;
    for (const float weight : {1.0F, 0.55F, 0.33F, 0.2F}) {
        sum += weight * lumps(at);
        at = 2.3F * (turn * at);
    }
    return sum;
}

} // namespace brisance
