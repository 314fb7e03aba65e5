#pragma once // Internal: see app/api.

#include "core/solids/cells/Assembly.h"
#include "core/solids/cells/Cluster.h"

#include <span>

// The rigid-body-spring method (Kawai 1978): each bond resists the shift and the turn between its two cells.
namespace brisance::cells {

/// A force on a cell, and its torque about the cell's centre.
struct Load {
    Vec3 force{0, 0, 0};
    Vec3 torque{0, 0, 0};
};

/// Another body, which is running into some of the members.
struct Striker {
    struct Point {
        int member;
        Vec3 direction; ///< In which it drives that member.
        double speed;   ///< Against the cluster's body, at first, m/s.
    };

    std::vector<Point> points{};
    double mobility = 0; ///< It slows by this for each unit of impulse that it gives, 1/kg.
    double most = 0;     ///< The impulse that it can give, N s...
    double given = 0;    ///< ...and how much of that the members have taken.
};

/// Once all the bonds are there, gives them the most stiffness that a step suited to the cells' size allows.
void tune(Assembly& assembly);

/// Lets an anchored cluster sag under its weight, and strengthens any bond that would be near breaking then.
void standUp(Assembly& assembly, Cluster& cluster, const Vec3& gravity);

/// Steps the members under their pushes, the strikers and a load for each, with drag of that rate in 1/s.
/// Returns the links that broke, and are gone.
std::vector<Link> vibrate(Cluster& cluster, const Assembly& assembly, const std::vector<Load>& loads,
                          double drag, double dt, std::span<Striker> strikers = {});

/// The members' motion as one body.
struct Drift {
    Drift(const Cluster& cluster, const Assembly& assembly);
    /// Leaves them only their motion against each other.
    void removeFrom(Cluster& cluster, const Assembly& assembly) const;

    double mass = 0;
    Vec3 centre{0, 0, 0};
    Vec3 velocity{0, 0, 0};
    Vec3 spin{0, 0, 0};
};

} // namespace brisance::cells
