#include "render/raytracer/surfaces/Ground.h"

#include "core/support/Noise.h"

namespace brisance {
namespace {

/// The flat ground's mottling: the sizes of its octaves as shares of the set's, and the strength of each.
constexpr std::array kMottleSizes{0.2F, 0.045F, 0.01F, 0.0025F};
constexpr float kMottleStrength = 0.17F;

struct ReliefOctave {
    float size;  ///< As a share of the set's.
    float slope; ///< At a relief of 1.
    float tone;  ///< How much paler its crests are.
};
/// Dunes, ruts, clods and stones.
constexpr std::array<ReliefOctave, 7> kReliefOctaves{{{2.1F, 0.012F, 0.10F},
                                                      {0.47F, 0.02F, 0.13F},
                                                      {0.13F, 0.03F, 0.12F},
                                                      {0.037F, 0.045F, 0.10F},
                                                      {0.011F, 0.07F, 0.11F},
                                                      {0.0037F, 0.10F, 0.14F},
                                                      {0.0013F, 0.12F, 0.16F}}};
/// Paler ground is yellower too.
const Colour kCrestTint(1.1F, 1, 0.8F);

/// Value noise from −1 to 1, and its two slopes.
Vec3f slopedNoise(const Eigen::Vector2f& point) {
    const auto below = [](float x) { return std::int64_t(x) - std::int64_t(x < 0); };
    const std::int64_t x = below(point.x());
    const std::int64_t y = below(point.y());
    const auto corner = [&](int dx, int dy) {
        std::uint32_t bits = std::uint32_t(x + dx) * 0x8DA6B343U ^ std::uint32_t(y + dy) * 0xD8163841U;
        bits = (bits ^ bits >> 15) * 0x2C1B3C6DU;
        return float((bits ^ bits >> 13) * 0x297A2D39U >> 16) / 32768 - 1;
    };
    const Eigen::Array2f t(point.x() - float(x), point.y() - float(y));
    const Eigen::Array2f eased = t * t * (3 - 2 * t);
    const Eigen::Array2f rate = 6 * t * (1 - t);
    const float base = corner(0, 0);
    const float alongX = corner(1, 0) - base;
    const float alongY = corner(0, 1) - base;
    const float twist = corner(1, 1) - base - alongX - alongY;
    return {base + alongX * eased[0] + (alongY + twist * eased[0]) * eased[1],
            rate[0] * (alongX + twist * eased[1]), rate[1] * (alongY + twist * eased[0])};
}

} // namespace

Ground::Ground(const RenderSettings& settings, float size)
    : _colour(albedoOf(settings.groundColour)), _ruled(settings.backdrop == Backdrop::Grid),
      _relief(float(settings.groundRelief)), _size(size) {}

Ground::Patch Ground::at(const Vec3f& point, float width, float length) const {
    if (_ruled) {
        const float step = _size / 20;
        const Eigen::Array2f place = point.head<2>() / step;
        const float line = (place - place.round()).abs().minCoeff() < 0.04F ? 1 : 0;
        return {Colour::Constant(0.5F - 0.45F * std::lerp(line, 0.15F, std::min(1.0F, 4 * length / step))),
                Vec3f::UnitZ()};
    }
    if (_relief > 0)
        return rough(point.head<2>(), std::max(width, length / 2));
    float mottle = 1;
    const Vec3f turned(0.8F * point.x() + 0.6F * point.y(), 0.8F * point.y() - 0.6F * point.x(), 0);
    for (const float part : kMottleSizes)
        if (const float scale = part * _size; scale > length)
            mottle += kMottleStrength * (1 - length / scale) * valueNoise(turned / scale);
    return {mottle * _colour, Vec3f::UnitZ()};
}

Ground::Patch Ground::rough(const Eigen::Vector2f& point, float blur) const {
    // Each octave is turned, so that no lattice shows.
    const Eigen::Matrix2f turn = (Eigen::Matrix2f() << 0.8F, 0.6F, -0.6F, 0.8F).finished();
    Eigen::Matrix2f axes = turn;
    Eigen::Vector2f slope = Eigen::Vector2f::Zero();
    float tone = 0;
    for (const ReliefOctave& octave : kReliefOctaves) {
        const float scale = octave.size * _size;
        if (scale <= blur)
            break;
        const Vec3f noise = (1 - blur / scale) * slopedNoise(axes * point / scale);
        tone += octave.tone * noise[0];
        slope += _relief * octave.slope * (axes.transpose() * noise.tail<2>());
        axes = turn * axes;
    }
    return {(1 + tone * kCrestTint) * _colour, Vec3f(-slope.x(), -slope.y(), 1).normalized()};
}

} // namespace brisance
