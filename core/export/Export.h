#pragma once

#include "core/cache/FrameJob.h"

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

struct ExportOptions : FrameJob {
    ExportPreset preset = exportPresets().front();
};

/// Writes the stage's cache for other programs, and returns how many frames. Throws InputError if the cache
/// is of another stage or lacks those frames.
int exportShot(const Stage& stage, const ExportOptions& options);

} // namespace brisance
