#pragma once

#include "core/cache/Frame.h"
#include "render/Light.h"

namespace brisance {

/// A Gaussian puff of fire, smoke or dust. The viewport and the renderer draw the same ones.
struct Blob {
    Vec3f position;
    float sigma = 0;
    float section = 0; ///< The area that it shades, m²: its extinction over its volume.
    Colour albedo{0, 0, 0};
    Colour glow{0, 0, 0}; ///< The radiance it gives off a metre, over its volume.
};

/// The temperature that the fire's look shows for gas at this one.
float remappedTemperature(const Fire& fire, float kelvin);

/// The tracers, with the flash of each detonation.
void addFireBlobs(std::vector<Blob>& blobs, const Frame& frame, const Fire& fire);
void addDustBlobs(std::vector<Blob>& blobs, const Frame& frame, const Dust& dust);

} // namespace brisance
