#pragma once // Internal: see app/api.

#include <string>
#include <vector>

namespace brisance {

struct OiioPixels {
    int width = 0;
    int height = 0;
    std::vector<float> values; ///< Red, green and blue, from the top row. Empty after an error.
    bool heldFloats = false;
    std::string error;
};

/// The one function of the module that links OpenImageIO.
extern "C" void brisanceReadPixels(const char* file, OiioPixels& pixels);

} // namespace brisance
