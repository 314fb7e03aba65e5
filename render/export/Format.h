#pragma once // Internal: see app/api.

#include "core/volume/Barriers.h"
#include "render/export/ExportPoint.h"
#include "render/export/Shot.h"

#include <iosfwd>

namespace brisance {

/// What the files of one frame are written from.
class FrameToExport {
public:
    /// Refers to all three, which must outlive it.
    FrameToExport(const Frame& cached, const Scene& itsScene, const ExportSettings& chosen,
                  Barriers walls = {})
        : frame(cached), scene(itsScene), settings(chosen), barriers(std::move(walls)) {}

    /// From 0.
    int index() const { return frame.contents().index; }
    /// Made for the first format that asks, and shared with the rest.
    const FramePoints& points();

    const Frame& frame;
    const Scene& scene;
    const ExportSettings& settings;
    const Barriers barriers;

private:
    std::optional<FramePoints> _points;
};

/// A file that is written for each frame.
struct FrameFile {
    std::string (*name)(int frameNumber);
    void (*write)(std::ostream&, FrameToExport&);
    bool needsDebris = false; ///< It is left out of a shot that has none.

    bool isIn(const Scene& scene) const { return !needsDebris || scene.hasDebris(); }
};

/// A file that spans the shot, and is written after the frames.
struct ShotFile {
    const char* name;
    void (*write)(std::ostream&, const Shot&);
};

/// All the files of one export format. Writing, the overwrite check, the farm's check of finished frames and
/// the size estimate all go by it.
struct FormatDefinition {
    const char* label; ///< In the export dialog.
    std::vector<FrameFile> frameFiles{};
    std::vector<ShotFile> shotFiles{};
    bool needsBodies = false;       ///< Shot::bodies is empty unless some format does.
    bool needsTextureFiles = false; ///< Shot::textures are written beside its own files.
};

const FormatDefinition& definitionOf(ExportFormat format);

} // namespace brisance
