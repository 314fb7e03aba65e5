#pragma once // Internal: see app/api.

#include "core/volume/Blur.h"

// How far each place of a volume travels between two frames. Its velocity says which way, but over a frame it
// may change a great deal. So the two frames are also matched, as two pictures are registered.
namespace brisance {

/// One frame, on the coarse lattice on which its motion is found.
struct Sketch {
    /// What is matched. A step of 1 should be plain to see, at any strength.
    Field3<float> feature;
    /// The way that each cell would go in the whole interval, in metres, and then its weight.
    Field3<Float4> travel;
};

/// Where the sketch's cells go by that share of the interval, the travel that they bring. It is carried on
/// smoothly into the rest. Empty if no cell has weight.
Field3<Float4> travelAhead(const Sketch& from, float share);
/// Scales each block's travel, by the factor with which it lands on its likeness in the other frame. `sign`
/// is −1 if that one is the earlier.
void fitTravel(Sketch& from, const Sketch& other, float sign);
/// As travelAhead, from both ends, and then corrected until the two agree. They have the same lattice.
Field3<Float4> travelBetween(const Sketch& earlier, const Sketch& later, float share);

} // namespace brisance
