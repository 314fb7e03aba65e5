#pragma once // Internal: see app/api.

#include "core/cache/Frame.h"
#include "core/geometry/Field3.h"

namespace brisance {

/// The velocity of what is in the air, carried on smoothly into the clear air around it. For motion blur, a
/// ray looks up the one frame where its smoke came from, as in Kim and Ko's "Eulerian Motion Blur" (2007).
class MotionField {
public:
    /// Nothing moves.
    MotionField() = default;
    /// Each covers the box. It, and the positions that `at` takes, are measured from `origin`.
    static MotionField of(const SparseVolume& refined, const Box& box, const Vec3& origin);
    static MotionField ofGas(const Frame& frame, const Box& box, const Vec3& origin);
    static MotionField ofParticles(const Frame& frame, const Box& box, const Vec3& origin);

    bool empty() const { return _velocity.empty(); }
    /// m/s
    Vec3f at(const Vec3f& point) const {
        return empty() ? Vec3f::Zero() : Vec3f(_velocity.at(point).head<3>());
    }
    float topSpeed() const { return _topSpeed; }
    /// It is about straight over this many metres.
    float cell() const { return float(_velocity.grid().voxel); }

private:
    MotionField(const Box& box, double leastCell);
    void add(const Vec3& position, const Vec3f& velocity, float weight);
    void finish();

    Field3<Eigen::Array4f> _velocity; ///< Until it is finished, weighted, with the weight last.
    float _topSpeed = 0;
};

} // namespace brisance
