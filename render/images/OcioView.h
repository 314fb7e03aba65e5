#pragma once // Internal: see app/api.

#include <functional>
#include <span>
#include <string>

namespace brisance {

/// Changes red, green and blue triples in place. It is safe from several threads.
using PixelTransform = std::function<void(std::span<float>)>;

/// Transforms of the OpenColorIO config that the variable OCIO names. Linear light has sRGB's primaries.
struct OcioView {
    PixelTransform displayFromLinear;
    /// Made when asked for, since a config need not be able to. These throw InputError.
    std::function<PixelTransform()> linearFromDisplay;
    std::function<PixelTransform(const std::string& space)> linearFromSpace;
};

/// Empty if the variable OCIO names none.
std::string ocioConfigName();
/// Why OpenColorIO cannot read that config, as sentences. Empty if it can.
std::string faultOfOcioConfig();

/// Empty names take the config's defaults. Throws InputError.
OcioView openOcioView(const std::string& display, const std::string& view);

} // namespace brisance
