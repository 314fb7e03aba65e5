#pragma once // Internal: see app/api.

#include "core/support/Random.h"

#include <array>

namespace brisance {

/// From 0 to 1, and unlike its neighbours', so that what it adds to a picture is the least visible noise:
/// Roberts's R2 sequence over the pixels.
inline float pixelNoise(int x, int y) {
    return float((std::uint32_t(x) * 0xC13FA9A9U + std::uint32_t(y) * 0x91E10DA5U) >> 8) * 0x1p-24F;
}

/// The random numbers of one pixel's rays. Over them each dimension runs evenly through its range: a
/// Kronecker sequence, with a Cranley-Patterson rotation for each pixel.
class Sampler {
public:
    enum Dimension { kRefraction, kVolume, kHeight, kAzimuth, kLamp, kTime, kDimensions };

    Sampler(int x, int y, int count) : _count(count) {
        Random random(x, y);
        for (float& value : _values)
            value = float(random.uniform());
        _values[kVolume] = pixelNoise(x, y);
        _values[kTime] = pixelNoise(y, x) / float(count);
        // One ray goes through the middle, at the frame's own time.
        if (count == 1) {
            _values[kTime] = 0.5F;
            return;
        }
        const auto angle = float(2 * kPi * random.uniform());
        _heading = {std::cos(angle), std::sin(angle)};
    }

    float operator[](Dimension dimension) const { return _values[dimension]; }
    /// From the pixel's middle, in pixels: Vogel's spiral over a disc.
    Eigen::Vector2f offset() const {
        constexpr float radius = 0.6F;
        return radius * std::sqrt((float(_index) + 0.5F) / float(_count)) * _heading;
    }

    void next() {
        advance();
        ++_index;
    }
    /// Goes past the numbers that the pixel's earlier rays have used.
    void skip(int rays) {
        for (int ray = 0; ray < rays; ++ray)
            advance();
    }

private:
    void advance() {
        const std::array<float, kDimensions> strides{0.5698402910F, 0.6180339887F, 0.4142135624F,
                                                     0.7320508076F, 0.2360679775F, 1 / float(_count)};
        for (std::size_t i = 0; i < _values.size(); ++i) {
            _values[i] += strides[i];
            _values[i] -= _values[i] >= 1 ? 1.0F : 0.0F;
        }
        // The golden angle's cosine and sine.
        constexpr float cosine = -0.73736888F;
        constexpr float sine = 0.67549029F;
        _heading = {cosine * _heading.x() - sine * _heading.y(), sine * _heading.x() + cosine * _heading.y()};
    }
    std::array<float, kDimensions> _values{};
    Eigen::Vector2f _heading{0, 0};
    int _count;
    int _index = 0;
};

} // namespace brisance
