#pragma once // Internal: see app/api.

#include "core/solids/Solids.h"

#include <unordered_map>

namespace brisance {

/// The solids' true surfaces over one step, for particles to slide along.
class Obstacles {
public:
    /// `before` is where the bodies were when the step began.
    Obstacles(const Solids& solids, const std::vector<BodyState>& before);

    /// Where a particle that tries to go from one point of the world to another ends up. Nothing if it is
    /// crushed between two solids.
    std::optional<Vec3> slide(const Vec3& from, const Vec3& to) const;
    bool contain(const Vec3& point) const;
    /// Whether a body that cannot break stands between two points that are near each other.
    bool hasWallBetween(const Vec3& from, const Vec3& to) const;

    /// Around the bodies that may be too small for the voxels to show.
    const std::vector<CellRange>& smallBodies() const { return _smallBodies; }

private:
    struct Obstacle {
        const Body* body;
        Transform bodyFromStart;
        Transform bodyFromEnd;
        Transform endFromBody;
        Box reach;  ///< In the world: all that it may touch in the step.
        Box bounds; ///< In its own space, with the skin.
    };

    const std::vector<int>& near(const Vec3& point) const;
    std::optional<Vec3> deflect(const Obstacle& obstacle, const Vec3& from, const Vec3& to) const;

    const BrickLayout& _layout;
    double _skin; ///< Particles keep this far from a surface.
    std::vector<Obstacle> _obstacles;
    std::unordered_map<int, std::vector<int>> _nearBrick;
    std::vector<CellRange> _smallBodies;
};

} // namespace brisance
