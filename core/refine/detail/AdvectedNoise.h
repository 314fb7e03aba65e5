#pragma once // Internal: see app/api.

#include "core/support/Math.h"

#include <array>
#include <functional>

// How a noise rides the flow, as in Neyret's "Advected Textures" (2003). It is the sum of two layers. Each is
// read at the place from which the gas has come in the layer's age, and fades out before shear has smeared
// it, to be begun afresh. So a frame needs no other.
namespace brisance {

struct AdvectedLayer {
    float weight = 0;
    float age = 0;         ///< Simulated seconds since it lay undistorted, which may be still to come.
    Vec3f offset{0, 0, 0}; ///< In periods of the noise.
};

/// The layers that show when the noise's clock reads `phase`. Layer n lies undistorted, and shows alone, at
/// phase n; `ageOf(n)` is how long ago that was. Together they are as strong as one of weight `strength`.
std::array<AdvectedLayer, 2> advectedLayers(double phase, const std::function<double(int)>& ageOf,
                                            std::uint64_t seed = 0, double strength = 1);

/// Turns a noise so that its lattice lines up with neither the voxels nor its own last octave.
Eigen::Matrix3d latticeTurn();

} // namespace brisance
