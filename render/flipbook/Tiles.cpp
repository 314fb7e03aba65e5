#include "render/flipbook/Tiles.h"

namespace brisance {
namespace {

/// What a still shows within a tile's pixel about that point.
Texel::Values filtered(const Still& still, const PlanePoint& point, float pixel) {
    // Four samples on a rotated grid. With the bilinear filter they span about a pixel.
    constexpr float kNear = 0.06F;
    constexpr float kFar = 0.18F;
    const Raster<Texel::Values>& texels = still.texels;
    if (!texels.covers(point))
        return Texel::Values::Zero();
    return 0.25F * (texels.at(point + pixel * PlanePoint(kNear, kFar)) +
                    texels.at(point + pixel * PlanePoint(kFar, -kNear)) +
                    texels.at(point - pixel * PlanePoint(kNear, kFar)) +
                    texels.at(point - pixel * PlanePoint(kFar, -kNear)));
}

/// How far the tiles' centre moves, from one tile to the next, about this one.
PlanePoint panOf(const Framing& framing, int tile) {
    const int before = std::max(tile - 1, 0);
    const int after = std::min(tile + 1, int(framing.centres.size()) - 1);
    return (framing.centres[after] - framing.centres[before]) / float(std::max(after - before, 1));
}

} // namespace

Framing frameFootage(const Footage& footage, const FlipbookSettings& settings) {
    std::vector<PlaneBox> extents;
    for (int tile = 0; tile < footage.tiles; ++tile) {
        const Footage::Place place = footage.placeOf(tile);
        PlaneBox& extent = extents.emplace_back();
        if (place.share < 1)
            extent.extend(footage.stills[place.still].extent);
        if (place.share > 0)
            extent.extend(footage.stills[place.next].extent);
    }
    return frameExtents(extents, settings);
}

Eigen::AlignedBox2i pixelsOfTile(int tile, const FlipbookSettings& settings) {
    const auto cornerOf = [&](int column, int row) {
        return Eigen::Vector2i(std::lround(column * settings.tileWidth()),
                               std::lround(row * settings.tileHeight()));
    };
    const int column = tile % settings.columns;
    const int row = tile / settings.columns;
    return {cornerOf(column, row), cornerOf(column + 1, row + 1) - Eigen::Vector2i::Ones()};
}

Raster<Texel::Values> drawTile(const Footage& footage, const Framing& framing, int tile,
                               const FlipbookSettings& settings) {
    const Eigen::AlignedBox2i pixels = pixelsOfTile(tile, settings);
    const int row = tile / settings.columns;
    const PlanePoint half = PlanePoint(settings.tileWidth(), settings.tileHeight()) / 2;
    const PlanePoint middle = half * PlanePoint(2 * (tile % settings.columns) + 1, 2 * row + 1);
    const PlanePoint lowLeft(float(pixels.min().x()) - middle.x(), middle.y() - float(pixels.max().y() + 1));
    const PlanePoint& centre = framing.centres[tile];
    Raster<Texel::Values> texels(centre + framing.pixel * lowLeft, framing.pixel, pixels.sizes().x() + 1,
                                 pixels.sizes().y() + 1);

    const Footage::Place place = footage.placeOf(tile);
    const Still& before = footage.stills[place.still];
    const Still& after = footage.stills[place.next];
    const int gap = std::max(1, footage.numbers[place.next] - footage.numbers[place.still]);
    const auto stepsPerTile = float(footage.framesPerTile() / gap);
    const PlanePoint pan = panOf(framing, tile);
    texels.forEach([&](int x, int y, Texel::Values& texel) {
        const PlanePoint point = texels.centre(x, y);
        // Only what is too faint to have been framed, or has been morphed astray, is thinned here.
        const float inside = (half - (point - centre).abs() / framing.pixel).minCoeff() / framing.gutter - 1;
        if (inside <= 0)
            return;
        const PlanePoint step = footage.flows[place.still].through(point, place.share);
        texel = smoothStep(inside) *
                ((1 - place.share) * filtered(before, point - place.share * step, framing.pixel) +
                 place.share * filtered(after, point + (1 - place.share) * step, framing.pixel));
        texel.segment<2>(Texel::kVelocity) =
            texel[Texel::kAlpha] * (stepsPerTile * step - pan) / framing.pixel;
    });
    return texels;
}

float fadeOfTile(int tile, const FlipbookSettings& settings) {
    const int last = settings.tiles() - 1;
    return settings.fade * last > 0 ? smoothStep(float((last - tile) / (settings.fade * last))) : 1;
}

} // namespace brisance
