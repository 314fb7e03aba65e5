#pragma once // Internal: see app/api.

#include "core/scene/Bursts.h"
#include "core/stage/Fireball.h"

namespace brisance {

/// Where a charge is, and how fast it is being carried.
struct ChargePose {
    Eigen::Matrix<double, 3, 4, Eigen::DontAlign> matrix = Eigen::Matrix<double, 3, 4>::Identity();
    Vec3 velocity{0, 0, 0};

    Transform worldFromShape() const;
};

/// A charge where it goes off, in the units of its fireball: what lobes, debris and the aftermath start from.
struct Blast {
    /// The charge must be enabled. `diameter` is its fireball's.
    Blast(const PhysicalStage& stage, std::size_t index, double diameter, const ChargePose& pose);

    /// Whether it is a ball so near the ground that what it throws goes upward.
    bool favoursZenith() const { return charge.burst == Burst::Ball && height < fireball / 2; }

    /// A unit vector for something that it throws. Both numbers are evenly spread, from 0 to 1.
    Vec3 direction(double along, double turns) const;

    const Charge& charge;
    Vec3 centre;
    Vec3 velocity;
    Eigen::Matrix3d axes;
    double fireball; ///< m
    double period;   ///< s
    double height;   ///< Above the ground; infinite if there is none.
};

} // namespace brisance
