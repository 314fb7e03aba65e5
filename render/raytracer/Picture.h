#pragma once // Internal: see app/api.

#include "core/support/Files.h"
#include "render/images/ViewTransform.h"

#include <QImage>

namespace brisance {

/// A rendered frame, in linear light, from the top row.
struct Picture {
    struct Pixel {
        Colour light{0, 0, 0};    ///< Of all but the backdrop, premultiplied by `alpha`.
        Colour backdrop{0, 0, 0}; ///< What shows of it.
        float alpha = 0;
        float depth = 0; ///< Along the camera's axis.
        /// Where in the unbent view the ray ends: from 0 to 1, rightward and upward.
        Eigen::Vector2f st{0, 0};
    };
    /// The three lights add up to a pixel's.
    struct Passes {
        Colour fire{0, 0, 0};  ///< Straight from the flames.
        Colour smoke{0, 0, 0}; ///< Scattered by smoke, dust, mist and shocks.
        Colour surfaces{0, 0, 0};
        Eigen::Vector2f motion{0, 0}; ///< Pixels to the next frame, rightward and upward.
    };
    static constexpr float kNoDepth = 1e10F;

    int width = 0;
    int height = 0;
    std::vector<Pixel> pixels;
    std::vector<Passes> passes{}; ///< Empty unless they were asked for.

    const Pixel& at(int x, int y) const { return pixels[std::size_t(y) * width + x]; }
};

/// The most bytes that a picture takes on its way to the disk.
double pictureMemory(int width, int height, bool exr);
/// Throws InputError, with a size that would fit, if this machine has less than that.
void requireMemoryForPicture(int width, int height, bool exr);

/// Over its backdrop, with bloom, as the view shows it.
QImage toneMapped(const Picture& picture, double bloom, const ViewTransform& view = {});

/// Both throw Error if the picture cannot be encoded, and then leave any earlier file as it was.
void writePng(const QImage& image, const Path& file);
/// R, G, B, A, Z, the ST map and any passes: with no backdrop, bloom or curve, for a compositor.
void writeExr(const Picture& picture, const Path& file);

} // namespace brisance
