#include "render/optics/Light.h"

#include "core/support/Text.h"

#include <algorithm>

namespace brisance {
namespace {

/// The CIE 1931 standard observer, from 380 to 780 nm in steps of 10.
// clang-format off
constexpr double kObserver[][3] = {
    {.0014, .0000, .0065}, {.0042, .0001, .0201}, {.0143, .0004, .0679}, {.0435, .0012, .2074}, {.1344, .0040, .6456},
    {.2839, .0116, 1.3856}, {.3483, .0230, 1.7471}, {.3362, .0380, 1.7721}, {.2908, .0600, 1.6692},
    {.1954, .0910, 1.2876}, {.0956, .1390, .8130}, {.0320, .2080, .4652}, {.0049, .3230, .2720}, {.0093, .5030, .1582},
    {.0633, .7100, .0782}, {.1655, .8620, .0422}, {.2904, .9540, .0203}, {.4334, .9950, .0087}, {.5945, .9950, .0039},
    {.7621, .9520, .0021}, {.9163, .8700, .0017}, {1.0263, .7570, .0011}, {1.0622, .6310, .0008},
    {1.0026, .5030, .0003}, {.8544, .3810, .0002}, {.6424, .2650, 0}, {.4479, .1750, 0}, {.2835, .1070, 0},
    {.1649, .0610, 0}, {.0874, .0320, 0}, {.0468, .0170, 0}, {.0227, .0082, 0}, {.0114, .0041, 0}, {.0058, .0021, 0},
    {.0029, .00105, 0}, {.00144, .00052, 0}, {.00069, .00025, 0}, {.00033, .00012, 0}, {.00017, .00006, 0},
    {.00008, .00003, 0}, {.00004, .000015, 0}};
// clang-format on

// Narkowicz's curve is x (a x + b) / (x (c x + d) + e).
constexpr float kFilmA = 2.51F, kFilmB = 0.03F, kFilmC = 2.43F, kFilmD = 0.59F, kFilmE = 0.14F;

/// As in film, each layer takes a little of the next one's light. Deep red fire would otherwise stay pure red
/// however bright it grew.
const Eigen::Matrix3f& crosstalk() {
    static const Eigen::Matrix3f mix =
        (Eigen::Matrix3f() << 0.96F, 0.04F, 0, 0.05F, 0.93F, 0.02F, 0.004F, 0.06F, 0.936F).finished();
    return mix;
}

float linearFromSrgb(float value) {
    return value <= 0.04045F ? value / 12.92F : std::pow((value + 0.055F) / 1.055F, 2.4F);
}

} // namespace

Eigen::Vector2d blackbodyChromaticity(double kelvin) {
    constexpr double secondRadiationConstant = 1.438777e7; // nm·K
    Vec3 xyz = Vec3::Zero();
    for (std::size_t i = 0; i < std::size(kObserver); ++i) {
        const double wavelength = 380 + 10 * double(i);
        xyz += Vec3(kObserver[i]) /
               (std::pow(wavelength, 5) * std::expm1(secondRadiationConstant / (wavelength * kelvin)));
    }
    return xyz.head<2>() / xyz.sum();
}

Colour blackbodyColour(float kelvin) {
    constexpr int step = 25;
    static const auto table = [] {
        Eigen::Matrix3d srgbFromXyz;
        srgbFromXyz << 3.2406, -1.5372, -0.4986, -0.9689, 1.8758, 0.0415, 0.0557, -0.2040, 1.0570;
        std::array<Colour, 20000 / step + 2> colours;
        for (std::size_t i = 0; i < colours.size(); ++i) {
            const Eigen::Vector2d xy = blackbodyChromaticity(std::max(400.0, double(i) * step));
            const Colour colour =
                (srgbFromXyz * Vec3(xy.x(), xy.y(), 1 - xy.sum())).cwiseMax(0).cast<float>();
            colours[i] = colour / luminance(colour);
        }
        return colours;
    }();
    const float at = std::clamp(kelvin, 0.0F, 20000.0F) / step;
    const auto below = std::size_t(at);
    return table[below] + (at - float(below)) * (table[below + 1] - table[below]);
}

Colour displayFromLight(const Colour& light) {
    // sRGB's encoding, at even steps of the value's root, in which it is nearly straight.
    constexpr int steps = 1024;
    static const auto encoded = [] {
        std::array<float, steps + 2> table{};
        for (int i = 0; i < int(table.size()); ++i) {
            const float value = square(float(i) / steps);
            table[i] = value <= 0.0031308F ? 12.92F * value : 1.055F * std::pow(value, 1 / 2.4F) - 0.055F;
        }
        return table;
    }();
    const Vec3f mixed = crosstalk() * light.matrix();
    // Written so that a value that is not a number comes out black.
    const auto bounded = [](float value) { return value > 0 ? std::min(value, 1e4F) : 0; };
    const Eigen::Array4f x(bounded(mixed[0]), bounded(mixed[1]), bounded(mixed[2]), 0);
    const Eigen::Array4f at =
        steps * (x * (kFilmA * x + kFilmB) / (x * (kFilmC * x + kFilmD) + kFilmE)).min(1).sqrt();
    const auto encode = [&](int channel) {
        const int below = int(at[channel]);
        return encoded[below] + (at[channel] - float(below)) * (encoded[below + 1] - encoded[below]);
    };
    return {encode(0), encode(1), encode(2)};
}

std::string toneCurveShader() {
    std::vector<std::string> mix;
    for (const float part : crosstalk().reshaped())
        mix.push_back(formatNumber(part));
    return "vec3 displayFromLight(vec3 light) {\n"
           "    vec3 x = min(mat3(" +
           joined(mix, ", ") +
           ") * light, 1e4);\n"
           "    x = min(x * (" +
           formatNumber(kFilmA) + " * x + " + formatNumber(kFilmB) + ") / (x * (" + formatNumber(kFilmC) +
           " * x + " + formatNumber(kFilmD) + ") + " + formatNumber(kFilmE) +
           "), 1.0);\n"
           "    return mix(12.92 * x, 1.055 * pow(x, vec3(1.0 / 2.4)) - 0.055, step(0.0031308, x));\n"
           "}\n";
}

Rgb toneMapped(const Colour& light) {
    const Colour shown = 255 * displayFromLight(light);
    return {std::uint8_t(std::lround(shown[0])), std::uint8_t(std::lround(shown[1])),
            std::uint8_t(std::lround(shown[2]))};
}

Colour lightFromDisplay(const Colour& shown) {
    const Colour y = shown.min(1).unaryExpr(&linearFromSrgb);
    const Colour a = kFilmA - kFilmC * y;
    const Colour b = kFilmB - kFilmD * y;
    static const Eigen::Matrix3f unmixed = crosstalk().inverse();
    return unmixed * (((b * b + 4 * kFilmE * a * y).sqrt() - b) / (2 * a)).matrix();
}

Colour albedoOf(const Vec3& shown) {
    return shown.cast<float>().array().unaryExpr(&linearFromSrgb);
}

} // namespace brisance
