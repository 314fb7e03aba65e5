#pragma once // Internal: see app/api.

#include "core/cache/FrameJob.h"
#include "render/flipbook/FlipbookSettings.h"
#include "render/flipbook/OpticalFlow.h"

namespace brisance {

/// The frames that a flipbook is made from, as stills, with the flow between them. Tiles are spaced evenly
/// from the first to the last, and so mostly fall between two.
struct Footage {
    /// A tile is `share` of the way from a still to the next.
    struct Place {
        int still;
        int next;
        float share;
    };

    FrameRange frames;
    int tiles = 0;
    FlipbookView view;
    double azimuth = 0;       ///< Of the view, in degrees.
    std::vector<int> numbers; ///< Of the stills' frames, ascending.
    std::vector<Still> stills;
    std::vector<OpticalFlow> flows; ///< From each still to the next. The last has none.

    double framesPerTile() const { return tiles > 1 ? double(frames.last - frames.first) / (tiles - 1) : 0; }
    /// Tiles a second, for frames that play at that rate.
    double tileRate(double fps) const { return tiles > 1 ? fps / framesPerTile() : fps; }
    /// The frame that a tile shows, which need not be whole.
    double frameOf(int tile) const { return frames.first + tile * framesPerTile(); }
    Place placeOf(int tile) const;
};

/// Renders the frame nearest to each tile, or for a draft just `mostStills`, finely enough for those
/// settings. It reports its progress in stills, and gives none if it is stopped. Throws InputError if the
/// cache lacks the frames, or nothing is to be seen in them.
std::optional<Footage> renderFootage(const Stage& stage, const FrameJob& job,
                                     const FlipbookSettings& settings,
                                     int mostStills = std::numeric_limits<int>::max());

/// The azimuth from which the scene's camera looks, in degrees.
double usualAzimuth(const Scene& scene);

} // namespace brisance
