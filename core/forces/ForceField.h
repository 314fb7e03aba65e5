#pragma once // Internal: see app/api.

#include "core/forces/DepthField.h"
#include "core/scene/Physics.h"

#include <array>

// Every force draws a velocity toward a goal of its own, so none can drive it ever faster. Rates are for one
// *turnover*, in which what moves at √(g × the fireball), plus its own speed, crosses the fireball. So one
// strength serves any size, and the shock as well as the slow rise.

namespace brisance {

/// What a force does at one place, in one turnover. `Real` is a float, or a row of them. The velocity gains
/// `goal`, and loses `drag` times itself, and its part along `axis` times that vector's squared length.
template <class Real>
struct Pull {
    std::array<Real, 3> goal;
    std::array<Real, 3> axis;
    /// For feed and fade, which push nothing, it is how fast they act.
    Real drag;

    /// Implicit, and so stable for a step of any length.
    std::array<Real, 3> gain(const std::array<Real, 3>& velocity, const Real& turnovers) const {
        const Real along = axis[0] * velocity[0] + axis[1] * velocity[1] + axis[2] * velocity[2];
        const Real step =
            turnovers / (1 + turnovers * (drag + axis[0] * axis[0] + axis[1] * axis[1] + axis[2] * axis[2]));
        std::array<Real, 3> gained;
        for (int i = 0; i < 3; ++i)
            gained[i] = step * (goal[i] - drag * velocity[i] - axis[i] * along);
        return gained;
    }
};

/// A force as it stands at one time.
class ForceField {
public:
    /// Refers to the depths. `fireball` is a diameter; if it is 0, the force's own size serves.
    ForceField(const Force& force, const DepthField& depths, const Transform& worldFromShape,
               const PhysicalScene& scene, double fireball, double time);

    const Force& force() const { return _force; }
    /// Beyond these it does nothing.
    const Box& bounds() const { return _bounds; }
    /// Whether, in the gas, it leaves clear air alone.
    bool needsSmoke() const;
    /// What it does changes little over this distance, m.
    double grain() const { return _grain; }
    /// A path's curve, in the world.
    std::vector<Vec3> curve() const;

    Pull<float> at(const Vec3& point) const;
    template <class Real>
    Real turnovers(const Real& speed, double seconds) const {
        return (speed + _speed) * float(seconds / _size);
    }
    /// What something that flies gains in velocity.
    Vec3 gain(const Vec3& point, const Vec3& velocity, double seconds) const;
    /// The share of smoke at rest there that a fade leaves.
    float shareKept(const Vec3& point, double seconds) const;

private:
    static Pull<float> toward(const Vec3f& velocity, float along, float across);
    Pull<float> alongPath(const Vec3f& offset, float weight) const;
    Pull<float> inward(Vec3f offset) const;
    Float4 noiseAt(const Vec3f& offset, float wavelength) const;

    Force _force;
    const DepthField* _depths;
    Vec3 _origin; ///< Offsets are from here, so that floats serve any set.
    Eigen::Matrix3f _shapeFromWorld;
    Eigen::Matrix3f _turn;
    Box _bounds;
    float _size;     ///< The fireball, m.
    float _speed;    ///< √(g × that).
    float _inradius; ///< About the depth of its deepest point, m.
    float _softness;
    double _grain;
    float _floor; ///< The offset in Z of the ground.
    Vec3f _noiseShift;
    std::vector<Vec3f> _path; ///< Offsets.
};

} // namespace brisance
