#pragma once // Internal: see app/api.

#include "render/flipbook/Tiles.h"
#include "render/images/ViewTransform.h"

#include <QImage>

namespace brisance {

/// A flipbook's four pictures, and what a shader needs to read them.
struct Sheets {
    enum Kind { kColour, kMotion, kSixWayA, kSixWayB, kKinds };
    /// Red, green, blue and alpha as the file is to hold them, from the top row.
    using Pixels = std::vector<Eigen::Array4f>;
    static constexpr int kGradientStops = 9;

    FlipbookSettings settings;
    Framing framing;
    std::array<Pixels, kKinds> pixels;
    float motionScale = 0;   ///< The step to the next tile, as a share of the sheet, at a motion of 1.
    float sixWayScale = 0;   ///< The luminance of a lighting map of 1, under an irradiance of 1.
    float emissionScale = 0; ///< The fire's luminance is this times the square of the emission map.
    /// The fire's colour, with a luminance of 1, at even steps of that map.
    std::array<Colour, kGradientStops> emissionGradient;
    Colour smokeTint{1, 1, 1}; ///< The colour, with a luminance of 1, that the lighting maps leave out.

    /// Of sheets that are not for EXR. Motion has 16 bits, and the rest 8.
    QImage image(Kind kind) const;
};

/// Incomplete if it is stopped.
Sheets makeSheets(const Footage& footage, const Scene& scene, const FlipbookSettings& settings,
                  const std::stop_token& stop);

/// sRGB's transfer function and its inverse. They leave alpha, the fourth, as it is.
Eigen::Array4f srgbEncoded(const Eigen::Array4f& linear);
Eigen::Array4f srgbDecoded(const Eigen::Array4f& encoded);

} // namespace brisance
