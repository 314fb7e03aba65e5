#pragma once // Internal: see app/api.

#include "core/cache/Frame.h"
#include "core/volume/Barriers.h"
#include "render/optics/Emission.h"

namespace brisance {

/// A Gaussian puff of fire, smoke or dust. The viewport and the renderer draw the same ones.
struct Blob {
    Vec3f position;
    float sigma = 0;
    float section = 0; ///< Its cross-section, m²: extinction, integrated over its volume.
    Colour albedo{0, 0, 0};
    Colour glow{0, 0, 0}; ///< Emission, integrated over its volume: its radiant intensity.
};

/// Detail moves none through the barriers, which are measured from the world's origin.
void addTracerBlobs(std::vector<Blob>& blobs, const Frame& frame, const Scene& scene,
                    const Barriers& barriers = {});
void addFlashBlobs(std::vector<Blob>& blobs, const Frame& frame, const Fire& fire);
/// Those that hold a flash in: none if its charge is buried in a solid, from which it breaks out.
inline Barriers barriersAround(const Blob& flash, const Barriers& barriers) {
    return barriers.encloses(flash.position.cast<double>()) ? Barriers() : barriers;
}
void addDustBlobs(std::vector<Blob>& blobs, const Frame& frame, const Dust& dust);
/// The smoke and dust that debris has left.
void addTrailBlobs(std::vector<Blob>& blobs, const Frame& frame, const Scene& scene);

} // namespace brisance
