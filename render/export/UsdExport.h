#pragma once // Internal: see app/api.

#include "render/export/Format.h"

namespace brisance {

FormatDefinition usdFormat();

inline constexpr const char* kUsdFile = "shot.usda";
/// Declares what the clips hold. Without it, USD opens every clip to find out.
inline constexpr const char* kUsdClipManifestFile = "points.manifest.usda";
inline std::string usdPointsFile(int frame) {
    return numberedName("points", frame, "usda");
}

/// The stage that ties it all together. It holds the bodies and cameras, and names each frame's volume and
/// points.
void writeUsd(std::ostream& out, const Shot& shot);

/// One frame of points, as a value clip of that stage: USD cannot read PLY. `frame` is counted from 0.
void writeUsdPoints(std::ostream& out, const FramePoints& points, const ShotTiming& timing, int frame,
                    const ExportPreset& preset);

} // namespace brisance
