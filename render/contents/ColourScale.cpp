#include "render/contents/ColourScale.h"

#include <tbb/parallel_for.h>

#include <algorithm>
#include <span>

namespace brisance {
namespace {

constexpr Rgb kSolidColour{120, 124, 130};
constexpr std::array<Rgb, 7> kAboveStill{{{16, 17, 26},
                                          {58, 22, 84},
                                          {132, 34, 98},
                                          {206, 66, 66},
                                          {246, 132, 30},
                                          {250, 204, 70},
                                          {255, 252, 224}}};
constexpr std::array<Rgb, 3> kBelowStill{{{16, 17, 26}, {24, 66, 122}, {70, 156, 214}}};
constexpr std::array<Rgb, 3> kSchlierenGreys{{{16, 17, 26}, {130, 142, 160}, {255, 255, 255}}};

Rgb blend(std::span<const Rgb> stops, float place) {
    const float at = std::clamp(place, 0.0F, 1.0F) * float(stops.size() - 1);
    const auto index = std::min(std::size_t(at), stops.size() - 2);
    Rgb colour{};
    for (std::size_t channel = 0; channel < 3; ++channel)
        colour[channel] = std::uint8_t(std::lround(
            std::lerp(float(stops[index][channel]), float(stops[index + 1][channel]), at - float(index))));
    return colour;
}

/// The next of 1, 1.5, 2, 3, 5 and 7 times a power of ten.
float roundedUp(float value) {
    const auto decade = float(decadeOf(value));
    for (const float step : {1.0F, 1.5F, 2.0F, 3.0F, 5.0F, 7.0F})
        if (step * decade >= value)
            return step * decade;
    return 10 * decade;
}

} // namespace

ColourScale ColourScale::fitting(const Section& section) {
    const float faint = std::max(1e-3F * section.still, 0.01F * float(section.still == 0));
    std::vector<float> above{faint};
    float deepest = faint;
    for (const float value : section.values.reshaped()) {
        if (value - section.still > faint)
            above.push_back(value - section.still);
        if (section.still - value > deepest)
            deepest = section.still - value;
    }
    const auto nearTop = above.begin() + std::ptrdiff_t(0.995 * double(above.size()));
    std::ranges::nth_element(above, nearTop);
    const float rise = roundedUp(*nearTop);
    // A dip is not made to look as strong as a far greater rise.
    const float dip = roundedUp(std::max(deepest, rise / 2));
    return {section.quantity, std::max(0.0F, section.still - dip), section.still, section.still + rise};
}

float ColourScale::placeOf(float value) const {
    if (value >= still || low >= still)
        return std::sqrt(std::clamp((value - still) / (high - still), 0.0F, 1.0F));
    return -std::sqrt(std::min(1.0F, (still - value) / (still - low)));
}

float ColourScale::valueAt(float place) const {
    return still + place * place * ((place < 0 ? low : high) - still);
}

Rgb ColourScale::colourAt(float place) const {
    if (quantity == Quantity::Schlieren)
        return blend(kSchlierenGreys, place);
    return place < 0 ? blend(kBelowStill, -place) : blend(kAboveStill, place);
}

SectionImage paintSection(const Section& section, const ColourScale& scale) {
    constexpr int half = 255;
    std::array<Rgb, 2 * half + 1> palette{};
    for (int i = -half; i <= half; ++i)
        palette[i + half] = scale.colourAt(float(i) / half);

    const Eigen::ArrayXXf& values = section.values;
    const int columns = int(values.rows());
    const int rows = int(values.cols());
    const int zoom = std::clamp(512 / std::max(columns, rows), 1, 16);
    SectionImage image{columns * zoom, rows * zoom, {}};
    image.pixels.resize(std::size_t(image.width) * image.height);
    const auto locate = [&](int pixel, int count) {
        const float at = std::clamp((float(pixel) + 0.5F) / float(zoom) - 0.5F, 0.0F, float(count - 1));
        return std::tuple(int(at), std::min(int(at) + 1, count - 1), at - float(int(at)));
    };
    tbb::parallel_for(0, image.height, [&](int y) {
        const auto [v0, v1, tv] = locate(y, rows);
        for (int x = 0; x < image.width; ++x) {
            const auto [u0, u1, tu] = locate(x, columns);
            const float own = values(x / zoom, y / zoom);
            const float below = values(u0, v0) + tu * (values(u1, v0) - values(u0, v0));
            const float above = values(u0, v1) + tu * (values(u1, v1) - values(u0, v1));
            const float smooth = below + tv * (above - below);
            const float value = std::isnan(smooth) ? own : smooth;
            image.pixels[std::size_t(y) * image.width + x] =
                std::isnan(value) ? kSolidColour : palette[half + std::lrint(half * scale.placeOf(value))];
        }
    });
    return image;
}

} // namespace brisance
