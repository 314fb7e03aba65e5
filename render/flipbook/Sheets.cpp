#include "render/flipbook/Sheets.h"

namespace brisance {
namespace {

/// Where a tile has less alpha than this, its colours come from its neighbours.
constexpr float kBleedAlpha = 0.002F;
/// Pixels with less alpha than this have no say in the maps' scales.
constexpr float kScalingAlpha = 0.2F;
/// The shares of the other pixels that the lighting maps and the emission map hold without clipping.
constexpr double kUnclippedLighting = 0.995;
constexpr double kUnclippedEmission = 0.985;
/// Fire of a lower luminance is not seen.
constexpr float kUnseenFire = 0.01F;
/// For its scale, a still is read at every this many of its pixels. A prime, so that they form no columns.
constexpr std::size_t kScalingStride = 13;

/// Calls visit(straight values) for a sample of the pixels that are well covered.
template <class Visit>
void forSomeTexels(const Footage& footage, const Visit& visit) {
    for (const Still& still : footage.stills)
        for (std::size_t i = 0; i < still.texels.values().size(); i += kScalingStride)
            if (const Texel::Values& texel = still.texels.values()[i]; texel[Texel::kAlpha] > kScalingAlpha)
                visit(Texel::Values(texel / texel[Texel::kAlpha]));
}

float rankedValue(std::vector<float>& values, double share, float ifNone) {
    if (values.empty())
        return ifNone;
    const auto at = values.begin() + std::lround(share * double(values.size() - 1));
    std::ranges::nth_element(values, at);
    return *at;
}

float emissionOf(const Texel::Values& straight, float scale) {
    return std::sqrt(std::max(0.0F, straight[Texel::kGlow]) / scale);
}

/// Sets the scales that let the maps use their whole range.
void chooseScales(Sheets& sheets, const Footage& footage) {
    std::vector<float> lit;
    std::vector<float> fire;
    forSomeTexels(footage, [&](const Texel::Values& texel) {
        if (const float most = texel.segment<kSixWays>(Texel::kLit).maxCoeff(); most > 0)
            lit.push_back(most);
        if (const float glow = texel[Texel::kGlow]; glow > kUnseenFire)
            fire.push_back(glow);
    });
    // No smoke is much brighter than a white card.
    sheets.sixWayScale = rankedValue(lit, kUnclippedLighting, float(1 / kPi));
    sheets.emissionScale = rankedValue(fire, kUnclippedEmission, 1);

    constexpr int last = Sheets::kGradientStops - 1;
    std::array<Colour, Sheets::kGradientStops>& gradient = sheets.emissionGradient;
    gradient.fill(Colour::Zero());
    forSomeTexels(footage, [&](const Texel::Values& texel) {
        gradient[std::lround(last * std::min(1.0F, emissionOf(texel, sheets.emissionScale)))] +=
            texel.segment<3>(Texel::kFire);
    });
    // A stop that no pixel is near takes the colour of the next brighter one.
    for (int stop = last; stop >= 0; --stop) {
        const float sum = luminance(gradient[stop]);
        gradient[stop] = sum > 0       ? Colour(gradient[stop] / sum)
                         : stop < last ? gradient[stop + 1]
                                       : Colour(1, 1, 1);
    }
}

Colour smokeTintOf(const Scene& scene) {
    const Colour colour = albedoOf(scene.dust.rate > 0 ? scene.dust.colour : scene.fire.smokeColour);
    return luminance(colour) > 0 ? Colour(colour / luminance(colour)) : Colour(1, 1, 1);
}

/// Fire that faded only by its alpha would turn grey, so it dies down too.
void dimFire(Texel::Values& straight, float fade) {
    float& glow = straight[Texel::kGlow];
    if (glow <= 0)
        return;
    const float fireShare = glow / std::max(glow, luminance(straight.segment<3>(Texel::kLight)));
    straight.segment<3>(Texel::kLight) *= std::lerp(1.0F, square(fade), fireShare);
    glow *= square(fade);
}

/// Writes a pixel of each sheet. Motion is left as a share of the sheet.
void storePixel(Sheets& sheets, std::size_t at, const Texel::Values& straight, const Colour& shown,
                float alpha) {
    const FlipbookSettings& settings = sheets.settings;
    const float weight = settings.premultiplied ? alpha : 1;
    Eigen::Array4f& colour = sheets.pixels[Sheets::kColour][at];
    colour << shown, alpha;
    if (settings.premultiplied) {
        const Eigen::Array4f weights(alpha, alpha, alpha, 1);
        colour = settings.exr ? Eigen::Array4f(weights * colour) : srgbEncoded(weights * srgbDecoded(colour));
    }

    sheets.pixels[Sheets::kMotion][at] = {
        straight[Texel::kVelocity] / float(settings.width),
        (settings.greenDown ? -1.0F : 1.0F) * straight[Texel::kVelocity + 1] / float(settings.height), 0, 1};

    Eigen::Array<float, kSixWayMapNames.size(), 1> maps;
    maps << straight.segment<kSixWays>(Texel::kLit) / sheets.sixWayScale, alpha,
        emissionOf(straight, sheets.emissionScale), 0, 1;
    maps = settings.exr ? maps.max(0).eval() : maps.max(0).min(1).eval();
    maps.head<kSixWays>() *= weight;
    maps[int(SixWayMap::Emission)] *= std::sqrt(weight);
    for (int sheet = 0; sheet < 2; ++sheet) {
        Eigen::Array4f packed;
        for (int channel = 0; channel < 4; ++channel)
            packed[channel] = maps[int(settings.packing[4 * sheet + channel])];
        sheets.pixels[Sheets::kSixWayA + sheet][at] = settings.exr ? packed : srgbEncoded(packed);
    }
}

/// Returns the longest step of what is seen in it, as a share of the sheet.
float storeTile(Sheets& sheets, const Footage& footage, const ViewTransform& view, int tile) {
    const FlipbookSettings& settings = sheets.settings;
    const Raster<Texel::Values> drawn = drawTile(footage, sheets.framing, tile, settings);
    Raster<Texel::Values> straight = drawn;
    unpremultiplyAndBleed(straight, Texel::kAlpha, kBleedAlpha);
    const Eigen::AlignedBox2i pixels = pixelsOfTile(tile, settings);
    const float fade = fadeOfTile(tile, settings);
    std::vector<float> longest(drawn.height(), 0);
    tbb::parallel_for(0, drawn.height(), [&](int y) {
        std::vector<Colour> row(drawn.width());
        for (int x = 0; x < drawn.width(); ++x) {
            dimFire(straight(x, y), fade);
            row[x] = straight(x, y).segment<3>(Texel::kLight);
        }
        if (!settings.exr)
            view.show(row);
        for (int x = 0; x < drawn.width(); ++x) {
            const std::size_t at = std::size_t(pixels.max().y() - y) * settings.width + pixels.min().x() + x;
            const float alpha = std::min(1.0F, drawn(x, y)[Texel::kAlpha]);
            storePixel(sheets, at, straight(x, y), row[x], fade * alpha);
            if (alpha > Still::kFaintAlpha)
                longest[y] =
                    std::max(longest[y], sheets.pixels[Sheets::kMotion][at].head<2>().abs().maxCoeff());
        }
    });
    return std::ranges::max(longest);
}

} // namespace

Eigen::Array4f srgbEncoded(const Eigen::Array4f& linear) {
    constexpr float kKnee = 0.0031308F;
    // The curve lies below its straight foot, and so the lesser of the two is taken.
    Eigen::Array4f encoded = (1.055F * (linear.max(kKnee).log() / 2.4F).exp() - 0.055F).min(12.92F * linear);
    encoded[3] = linear[3];
    return encoded;
}

Eigen::Array4f srgbDecoded(const Eigen::Array4f& encoded) {
    constexpr float kKnee = 0.04045F;
    const Eigen::Array4f curved = (2.4F * ((encoded.max(kKnee) + 0.055F) / 1.055F).log()).exp();
    Eigen::Array4f linear = (encoded < kKnee).select(encoded / 12.92F, curved);
    linear[3] = encoded[3];
    return linear;
}

QImage Sheets::image(Kind kind) const {
    QImage result(settings.width, settings.height,
                  kind == kMotion ? QImage::Format_RGBX64 : QImage::Format_RGBA8888);
    if (result.isNull())
        throw std::bad_alloc();
    const auto fill = [&]<class Whole>(Whole* to) {
        for (const Eigen::Array4f& pixel : pixels[kind]) {
            Eigen::Array<Whole, 4, 1>::Map(to) =
                (float(std::numeric_limits<Whole>::max()) * pixel.max(0).min(1) + 0.5F)
                    .template cast<Whole>();
            to += 4;
        }
    };
    if (kind == kMotion)
        fill(reinterpret_cast<std::uint16_t*>(result.bits()));
    else
        fill(result.bits());
    return result;
}

Sheets makeSheets(const Footage& footage, const Scene& scene, const FlipbookSettings& settings,
                  const std::stop_token& stop) {
    Sheets sheets;
    sheets.settings = settings;
    sheets.framing = frameFootage(footage, settings);
    sheets.smokeTint = smokeTintOf(scene);
    chooseScales(sheets, footage);
    for (Sheets::Pixels& pixels : sheets.pixels)
        pixels.resize(std::size_t(settings.width) * settings.height, Eigen::Array4f::Zero());

    const ViewTransform view(scene);
    std::vector<float> longest(settings.tiles(), 0);
    tbb::parallel_for(0, settings.tiles(), [&](int tile) {
        if (!stop.stop_requested())
            longest[tile] = storeTile(sheets, footage, view, tile);
    });
    // At least a pixel, so that a still picture has a scale too.
    sheets.motionScale = std::max(std::ranges::max(longest), 1 / float(settings.width));
    for (Eigen::Array4f& motion : sheets.pixels[Sheets::kMotion])
        motion.head<2>() = (0.5F + motion.head<2>() / (2 * sheets.motionScale)).max(0).min(1);
    return sheets;
}

} // namespace brisance
