#pragma once // Internal: see app/api.

#include <string>

namespace brisance {

/// Of a texture, a plate or an environment. Reading one takes up to 40 bytes a pixel.
inline constexpr double kMaxPicturePixels = 16384.0 * 8192;

/// Why a picture of that size is not read. Empty if it is.
inline std::string faultOfPictureSize(int width, int height) {
    return double(width) * height <= kMaxPicturePixels
               ? std::string()
               : "it is " + std::to_string(width) + " × " + std::to_string(height) +
                     " pixels, and the limit is as many as 16384 × 8192";
}

} // namespace brisance
