#pragma once // Internal: see app/api.

#include "core/scene/Physics.h"

namespace brisance {

/// An aim is met within this many metres.
inline constexpr double kMarkRadius = 0.5;

/// The parabola on which an aimed body flies. With no gravity it is a straight line, taken in the same time.
class Arc {
public:
    Arc(const Vec3& start, const Direction& direction, double gravity)
        : _start(start), _mark(direction.aim), _gravity(gravity) {
        // A mark right beside it still takes a small hop, in m.
        constexpr double leastRise = 0.01;
        const double top =
            std::max(start.z(), _mark.z()) + std::max(leastRise, direction.loft * (_mark - start).norm());
        const double fall = gravity > 0 ? gravity : kStandardGravity;
        _seconds = std::sqrt(2 * (top - start.z()) / fall) + std::sqrt(2 * (top - _mark.z()) / fall);
    }

    double seconds() const { return _seconds; }
    /// `share` runs from 0 to 1.
    Vec3 at(double share) const {
        return _start + share * (_mark - _start) +
               _gravity / 2 * square(_seconds) * share * (1 - share) * Vec3::UnitZ();
    }

private:
    Vec3 _start;
    Vec3 _mark;
    double _gravity;
    double _seconds;
};

} // namespace brisance
