#include "app/Commands.h"

#include "core/support/Text.h"
#include "render/flipbook/Flipbook.h"
#include <iostream>

namespace brisance {
namespace {

/// "8x4", or "8" for as many each way.
std::pair<int, int> parseSides(const std::string& flag, const std::string& text,
                               const std::string& expected) {
    const std::vector<std::string> sides = split(lowered(text), 'x');
    const auto across = wholeNumber(std::string(trimmed(sides.front())));
    const auto down = wholeNumber(std::string(trimmed(sides.back())));
    if (sides.size() > 2 || !across || !down)
        throw InputError(flag + " " + inQuotes(text) + ": expected " + expected + ".");
    return {*across, *down};
}

} // namespace

int runFlipbook(const FlipbookArguments& arguments) {
    FlipbookSettings settings = arguments.settings;
    std::tie(settings.columns, settings.rows) =
        parseSides("--grid", arguments.grid, "columns and rows, such as 8x8");
    std::tie(settings.width, settings.height) =
        parseSides("--size", arguments.size, "a sheet's pixels, such as 2048 or 2048x1024");
    settings.packing = parsePacking(arguments.packing);
    validate(settings);
    FrameJob job = jobOf(arguments);
    const Stage stage = numberedStage(arguments);
    if (std::ranges::any_of(stage.scene.effects, &Effect::enabled))
        std::cerr
            << "warning: A flipbook shows only the scene's own bake. Make one of each effect's scene.\n";
    return writeFrames(job, arguments.threads, "Wrote a flipbook of",
                       [&] { return writeFlipbook(stage, job, settings); });
}

} // namespace brisance
