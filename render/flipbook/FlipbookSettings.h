#pragma once // Internal: see app/api.

#include <array>
#include <optional>
#include <string>
#include <string_view>

namespace brisance {

/// What a channel of a six-way sheet may hold. The first six are the smoke as lit from that side.
enum class SixWayMap { Right, Top, Back, Left, Bottom, Front, Alpha, Emission, Zero, One };
inline constexpr std::array<std::string_view, 10> kSixWayMapNames{
    "right", "top", "back", "left", "bottom", "front", "alpha", "emission", "zero", "one"};
inline constexpr int kSixWays = 6;

/// Red, green, blue and alpha of the first sheet, and then of the second.
using SixWayPacking = std::array<SixWayMap, 8>;
inline constexpr SixWayPacking kUnityPacking{SixWayMap::Right, SixWayMap::Top,     SixWayMap::Back,
                                             SixWayMap::Alpha, SixWayMap::Left,    SixWayMap::Bottom,
                                             SixWayMap::Front, SixWayMap::Emission};

struct FlipbookSettings {
    static constexpr int kMostTilesAlong = 32;
    static constexpr int kLargestSheet = 8192; ///< Pixels a side.
    static constexpr int kSmallestTile = 16;   ///< The same.

    int columns = 8;
    int rows = 8;
    int width = 2048; ///< Of a sheet, in pixels, as is the next.
    int height = 2048;
    /// Degrees, as in OrbitCamera. If not given, the view is from the side that the scene's camera is on.
    std::optional<double> azimuth{};
    double elevation = 0;
    bool follows = false; ///< The tiles move with the effect, and keep it at their middle.
    double fade = 0.2;    ///< The share of the tiles, at the end, over which it fades out.
    bool exr = false;
    bool premultiplied = false;
    bool greenDown = false; ///< Motion's green is positive downward, as Direct3D's V is.
    SixWayPacking packing = kUnityPacking;

    int tiles() const { return columns * rows; }
    /// In pixels. A grid need not divide its sheet, since shaders measure in shares of it.
    double tileWidth() const { return double(width) / columns; }
    double tileHeight() const { return double(height) / rows; }
};

/// Throws InputError if they are past a limit, or need more memory than this machine has.
void validate(const FlipbookSettings& settings);

/// "unity", or the eight maps' names, as in "right,top,back,alpha/left,bottom,front,emission". Throws
/// InputError.
SixWayPacking parsePacking(std::string_view text);

} // namespace brisance
