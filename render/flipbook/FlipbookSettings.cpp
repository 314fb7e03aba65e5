#include "render/flipbook/FlipbookSettings.h"

#include "core/simulation/MemoryBudget.h"
#include "core/support/Error.h"
#include "core/support/Text.h"

namespace brisance {
namespace {

/// For each pixel of a sheet: the four sheets' floats, the finer stills behind them, and a file on its way
/// out.
constexpr double kBytesPerSheetPixel = 200;

std::string byText(int across, int down) {
    return std::to_string(across) + "x" + std::to_string(down);
}

} // namespace

void validate(const FlipbookSettings& settings) {
    using Limits = FlipbookSettings;
    const std::string grid = byText(settings.columns, settings.rows);
    const std::string size = byText(settings.width, settings.height);
    if (std::min(settings.columns, settings.rows) < 1 ||
        std::max(settings.columns, settings.rows) > Limits::kMostTilesAlong)
        throw InputError("A grid of " + grid + " is past the limit: it may have from 1 to " +
                         std::to_string(Limits::kMostTilesAlong) + " tiles each way.");
    if (std::max(settings.width, settings.height) > Limits::kLargestSheet)
        throw InputError("A sheet of " + size + " pixels is past the limit of " +
                         std::to_string(Limits::kLargestSheet) + " a side.");
    if (std::min(settings.tileWidth(), settings.tileHeight()) < Limits::kSmallestTile)
        throw InputError("A sheet of " + size + " pixels is too small for a grid of " + grid +
                         ": a tile needs at least " + std::to_string(Limits::kSmallestTile) +
                         " pixels a side.");
    if (!(std::abs(settings.azimuth.value_or(0)) <= 360) || !(std::abs(settings.elevation) <= 90))
        throw InputError(
            "The view's azimuth may be from -360 to 360 degrees, and its elevation from -90 to 90.");
    if (!(settings.fade >= 0 && settings.fade <= 1))
        throw InputError("The fade is a share of the tiles, from 0 to 1, and not " +
                         formatNumber(settings.fade) + ".");
    if (const double bytes = kBytesPerSheetPixel * settings.width * settings.height; !fitsInMemory(bytes))
        throw InputError("Sheets of " + size + " pixels need " + formatBytes(bytes) +
                         " of memory, more than this machine has. Choose a smaller size.");
}

SixWayPacking parsePacking(std::string_view text) {
    if (equalsIgnoringCase(text, "unity"))
        return kUnityPacking;
    const std::vector<std::string> known(kSixWayMapNames.begin(), kSixWayMapNames.end());
    const std::vector<std::string> sheets = split(lowered(text), '/');
    const auto hasFour = [](const std::string& sheet) { return split(sheet, ',').size() == 4; };
    if (sheets.size() != 2 || !std::ranges::all_of(sheets, hasFour))
        throw InputError("The packing " + inQuotes(text) +
                         " should be \"unity\", or four maps for each sheet, such as "
                         "right,top,back,alpha/left,bottom,front,emission.");
    SixWayPacking packing{};
    std::ranges::transform(split(joined(sheets, ","), ','), packing.begin(), [&](const std::string& name) {
        const auto found = std::ranges::find(known, trimmed(name));
        if (found == known.end())
            throw InputError("The packing names " + inQuotes(name) + ", which is none of " +
                             joined(known, ", ") + ".");
        return SixWayMap(found - known.begin());
    });
    return packing;
}

} // namespace brisance
