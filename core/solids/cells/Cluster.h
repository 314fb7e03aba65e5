#pragma once // Internal: see app/api.

#include "core/support/Math.h"

#include <vector>

namespace brisance::cells {

/// A cell of a cluster, and how it moves within the cluster's body. That motion is small, and is never drawn.
struct Member {
    int cell = 0;
    Vec3 shift{0, 0, 0};
    Vec3 turn{0, 0, 0}; ///< Radians, as a rotation vector.
    Vec3 velocity{0, 0, 0};
    Vec3 spin{0, 0, 0};
    Vec3 push{0, 0, 0};   ///< The force of other bodies that press on it, N.
    double pushSpeed = 0; ///< It drives the cell no faster than this, m/s.
    Vec3 gasForce{0, 0, 0};
    Vec3 gasTorque{0, 0, 0}; ///< About its centre.
};

/// A bond that holds. Its ends are places among the members, or Bond::kAnchor.
struct Link {
    int bond = 0;
    int first = 0;
    int second = 0;
    float damage = 0; ///< It breaks at 1.
};

/// The cells of one piece, as a plain value.
struct Cluster {
    std::vector<Member> members; ///< By ascending cell.
    std::vector<Link> links;     ///< By ascending bond.
    double peakPush = 0;         ///< The greatest recent one, N.
    double age = 0;              ///< Since its object first cracked, s.
    bool struck = false;         ///< Something waits for it to give way.
    double crashing = 0;         ///< For how much longer it is taken to be breaking on what it has hit, s.
    bool bearing = false;        ///< Its cracks are stopping that crash, so it must not part yet.
};

} // namespace brisance::cells
