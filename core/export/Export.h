#pragma once

#include "core/geometry/Stage.h"
#include "core/support/Files.h"

#include <functional>
#include <optional>
#include <stop_token>

namespace brisance {

/// The conventions of the program that will read the files.
struct ExportPreset {
    std::string name;
    bool yUp = false;
    double temperatureScale = 1; ///< Times kelvin.
    /// Blender takes a VDB as Y-up just when this starts with "Houdini".
    std::string creator;
};

/// The first is the default.
const std::vector<ExportPreset>& exportPresets();
/// Throws InputError.
const ExportPreset& exportPreset(std::string_view name);

/// Inclusive, in the scene's own numbering, which starts at time.first_frame.
struct FrameRange {
    int first = 0;
    int last = 0;
};

struct ExportOptions {
    Path cache;
    Path out;
    ExportPreset preset = exportPresets().front();
    std::optional<FrameRange> frames; ///< All of them if not given.
    std::stop_token stop;
    /// Frames done, of how many. It runs on the exporting threads, one at a time.
    std::function<void(int, int)> onProgress;
};

/// Writes the stage's cache for other programs, and returns how many frames. Throws InputError if the cache
/// is of another stage or lacks those frames.
int exportShot(const Stage& stage, const ExportOptions& options);

} // namespace brisance
