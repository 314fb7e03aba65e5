#include "render/raytracer/Bloom.h"

#include <tbb/parallel_for.h>

namespace brisance {
namespace {

/// Light blooms from this radiance up, and in full from 1 more.
constexpr float kBloomThreshold = 0.6F;
/// The share of bright light that a bloom of 1 spreads.
constexpr float kBloomShare = 0.25F;
/// Each level of the pyramid keeps this share of the light, and passes the rest to wider ones.
constexpr float kGlareKept = 0.22F;
/// A level this narrow is the last.
constexpr int kLeastLevel = 16;

using ColourRow = std::vector<Colour>;

/// Calls visit(index, weight) for the pixels of a line `from` long that make one of a line `to` long: two
/// linear samples, a little apart.
template <class Visit>
void forEachTap(int pixel, int from, int to, Visit visit) {
    constexpr float spread = 0.75F;
    for (const float offset : {-spread, spread}) {
        const float at = std::clamp((float(pixel) + 0.5F) * float(from) / float(to) + offset - 0.5F, 0.0F,
                                    float(from - 1));
        const int below = int(at);
        visit(below, (1 - (at - float(below))) / 2);
        visit(std::min(below + 1, from - 1), (at - float(below)) / 2);
    }
}

ColourRow resizedRow(const std::span<const Colour>& row, int width) {
    ColourRow result(width, Colour::Zero());
    if (std::ranges::any_of(row, [](const Colour& value) { return value.sum() > 0; }))
        for (int x = 0; x < width; ++x)
            forEachTap(x, int(row.size()), width, [&](int u, float weight) { result[x] += weight * row[u]; });
    return result;
}

/// One row of the image at another height.
ColourRow mixedRow(const Image& image, int y, int height) {
    ColourRow row(image.width, Colour::Zero());
    const auto floats = [&](auto* first) { return Eigen::ArrayXf::Map(first->data(), 3 * image.width); };
    forEachTap(y, image.height, height,
               [&](int v, float weight) { floats(row.data()) += weight * floats(&image(0, v)); });
    return row;
}

Image imageOfRows(int width, int height, const std::function<ColourRow(int)>& rowAt) {
    Image image{width, height, ColourRow(std::size_t(width) * height), true};
    tbb::parallel_for(0, height, [&](int y) { std::ranges::copy(rowAt(y), &image(0, y)); });
    return image;
}

/// A level's own light, with that of the wider ones.
ColourRow withWider(ColourRow own, const Image& wider, int y, int height) {
    const ColourRow spread = resizedRow(mixedRow(wider, y, height), int(own.size()));
    for (std::size_t x = 0; x < own.size(); ++x)
        own[x] = kGlareKept * own[x] + (1 - kGlareKept) * spread[x];
    return own;
}

/// The levels from half that size on.
Image widerLevels(int width, int height, const std::function<ColourRow(int)>& rowAt) {
    if (std::min(width, height) < kLeastLevel)
        return {};
    const Image narrow =
        imageOfRows(width / 2, height, [&](int y) { return resizedRow(rowAt(y), width / 2); });
    Image half = imageOfRows(width / 2, height / 2, [&](int y) { return mixedRow(narrow, y, height / 2); });
    const auto halfRow = [&](int y) { return ColourRow(&half(0, y), &half(0, y) + half.width); };
    const Image wider = widerLevels(half.width, half.height, halfRow);
    if (wider.pixels.empty())
        return half;
    return imageOfRows(half.width, half.height,
                       [&](int y) { return withWider(halfRow(y), wider, y, half.height); });
}

} // namespace

Bloom::Bloom(const Picture& picture, float strength) : _picture(picture), _share(kBloomShare * strength) {
    if (strength > 0)
        _wider = widerLevels(picture.width, picture.height, [&](int y) { return brightRow(y); });
}

std::vector<Colour> Bloom::brightRow(int y) const {
    ColourRow bright(_picture.width);
    for (int x = 0; x < _picture.width; ++x) {
        const Colour& light = _picture.at(x, y).light;
        bright[x] = _share * std::clamp(light.maxCoeff() - kBloomThreshold, 0.0F, 1.0F) * light;
    }
    return bright;
}

std::vector<Colour> Bloom::row(int y) const {
    return _wider.pixels.empty() ? brightRow(y) : withWider(brightRow(y), _wider, y, _picture.height);
}

} // namespace brisance
