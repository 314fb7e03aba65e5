#pragma once // Internal: see app/api.

#include "core/solids/bodies/Pose.h"

namespace brisance {

/// How a body turns between two states, with all the whole turns that its spin tells of.
class Tumbling {
public:
    /// It turns no further than `mostTurn` radians.
    Tumbling(const BodyState& from, const BodyState& to, double seconds, double mostTurn);

    /// `share` runs from 0 to 1.
    Quaternion at(double share) const;

private:
    /// Under a spin that changes evenly.
    Quaternion spun(double share) const;

    Quaternion _start;
    Vec3 _firstSpin; ///< Radians in the whole time, as is the next.
    Vec3 _lastSpin;
    Quaternion _miss; ///< What the spin leaves of the way to the end.
};

} // namespace brisance
