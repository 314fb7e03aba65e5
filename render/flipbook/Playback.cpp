#include "render/flipbook/Playback.h"

namespace brisance {
namespace {

/// The irradiance of the relit look's lamp, about the sun's, and of its fill from each side.
constexpr float kPlaybackLamp = 4;
constexpr float kPlaybackFill = 0.25F;
/// The chequers: pixels a side, and their two greys.
constexpr int kChequerPixels = 16;
constexpr std::array kChequerGreys{0.40F, 0.45F};
/// Most steps are far shorter than the longest, so the motion look shows them this much stronger.
constexpr float kShownMotionGain = 2;

/// Bilinear, at a place in a tile's pixels from its top left. It stays within the tile.
Eigen::Array4f sampleTile(const Sheets& sheets, Sheets::Kind kind, const Eigen::AlignedBox2i& tile,
                          const PlanePoint& place) {
    const PlanePoint at = (place - 0.5F).max(0).min(tile.sizes().array().cast<float>() - 1e-3F);
    const Eigen::Array2i whole = at.cast<int>();
    const PlanePoint part = at - whole.cast<float>();
    const int width = sheets.settings.width;
    const Eigen::Array4f* top =
        &sheets.pixels[kind][std::size_t(tile.min().y() + whole.y()) * width + tile.min().x() + whole.x()];
    return (1 - part.y()) * ((1 - part.x()) * top[0] + part.x() * top[1]) +
           part.y() * ((1 - part.x()) * top[width] + part.x() * top[width + 1]);
}

Colour relit(const Sheets& sheets, const Eigen::Array4f& a, const Eigen::Array4f& b, const Vec3f& toLight) {
    const Colour toward = toLight.array().max(0).square();
    const Colour away = toLight.array().min(0).square();
    const float smoke = ((kPlaybackLamp * toward + kPlaybackFill) * srgbDecoded(a).head<3>() +
                         (kPlaybackLamp * away + kPlaybackFill) * srgbDecoded(b).head<3>())
                            .sum();
    const float at = std::min(b[3], 0.999F) * (Sheets::kGradientStops - 1);
    const Colour* stop = &sheets.emissionGradient[int(at)];
    const Colour fire = stop[0] + (at - std::floor(at)) * (stop[1] - stop[0]);
    return displayFromLight(sheets.sixWayScale * smoke * sheets.smokeTint +
                            sheets.emissionScale * square(b[3]) * fire);
}

} // namespace

QImage playFlipbook(const Sheets& sheets, double time, PlaybackLook look, const Vec3f& toLight, QSize size) {
    const FlipbookSettings& settings = sheets.settings;
    const int first = std::clamp(int(time), 0, settings.tiles() - 1);
    const float blend = std::clamp(float(time - first), 0.0F, 1.0F);
    const std::array tiles{pixelsOfTile(first, settings),
                           pixelsOfTile(std::min(first + 1, settings.tiles() - 1), settings)};
    const PlanePoint zoom(settings.tileWidth() / size.width(), settings.tileHeight() / size.height());
    const PlanePoint motionPixels =
        sheets.motionScale *
        PlanePoint(settings.width, settings.greenDown ? settings.height : -settings.height);

    QImage image(size, QImage::Format_RGB32);
    for (int y = 0; y < size.height(); ++y) {
        auto* row = reinterpret_cast<QRgb*>(image.scanLine(y));
        for (int x = 0; x < size.width(); ++x) {
            const PlanePoint place = zoom * (PlanePoint(x, y) + 0.5F);
            const auto stepIn = [&](int which) -> PlanePoint {
                return motionPixels *
                       (2 * sampleTile(sheets, Sheets::kMotion, tiles[which], place).head<2>() - 1);
            };
            const PlanePoint before = place - blend * stepIn(0);
            const PlanePoint after = place + (1 - blend) * stepIn(1);
            const auto read = [&](Sheets::Kind kind) -> Eigen::Array4f {
                return (1 - blend) * sampleTile(sheets, kind, tiles[0], before) +
                       blend * sampleTile(sheets, kind, tiles[1], after);
            };
            Eigen::Array4f shown = read(Sheets::kColour);
            if (look == PlaybackLook::Relit && shown[3] > 0)
                shown.head<3>() = relit(sheets, read(Sheets::kSixWayA), read(Sheets::kSixWayB), toLight);
            else if (look == PlaybackLook::Motion)
                shown.head<3>() << 0.5F + kShownMotionGain * (read(Sheets::kMotion).head<2>() - 0.5F), 0;
            const float grey = kChequerGreys[(x / kChequerPixels + y / kChequerPixels) % 2];
            const Eigen::Array3i value =
                (255 * (grey + shown[3] * (shown.head<3>().max(0).min(1) - grey)) + 0.5F).cast<int>();
            row[x] = qRgb(value[0], value[1], value[2]);
        }
    }
    return image;
}

} // namespace brisance
