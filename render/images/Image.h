#pragma once // Internal: see app/api.

#include "core/support/Files.h"
#include "render/optics/Light.h"

#include <vector>

namespace brisance {

/// A picture's values as its file holds them, from the top row.
struct Image {
    int width = 0;
    int height = 0;
    std::vector<Colour> pixels;
    bool isLinear = false; ///< It held floats. Whole numbers are scaled to run from 0 to 1.

    Colour& operator()(int x, int y) { return pixels[std::size_t(y) * width + x]; }
    const Colour& operator()(int x, int y) const { return pixels[std::size_t(y) * width + x]; }
    /// Bilinear, with pixel centres at halves. Beyond the sides it wraps or is clamped.
    Colour at(float x, float y, bool wraps = false) const;
};

/// Any format that Qt or OpenImageIO reads. Throws InputError, which calls the picture `what`.
Image readImage(const Path& file, const std::string& what);

} // namespace brisance
