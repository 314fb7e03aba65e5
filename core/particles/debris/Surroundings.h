#pragma once // Internal: see app/api.

#include "core/solids/Solids.h"

namespace brisance {

/// The gas, the solids and the hard sides as debris meets them. Points are as in DebrisState.
class DebrisSurroundings {
public:
    struct Wind {
        Vec3f velocity;
        float density; ///< Over the still air's.
    };
    struct Contact {
        float along;  ///< From 0 at the path's start to 1 at its end.
        Vec3f normal; ///< Toward where the path came from.
        Vec3f velocity{0, 0, 0};
    };

    /// Refers to the gas and the solids as they are now.
    DebrisSurroundings(const PhysicalScene& scene, const GasGrid& gas, const Solids& solids);

    /// That of the voxel there. Beyond the solved air it is the scene's wind.
    Wind windAt(const Vec3f& point) const;
    /// The first surface on a straight path. Hard sides are met `radius` early, so that things lie on them.
    std::optional<Contact> firstContact(const Vec3f& from, const Vec3f& to, float radius) const;
    /// How far one gets along a straight path before a body: `to` itself if none is in the way.
    Vec3f stopShort(const Vec3f& from, const Vec3f& to) const;

private:
    static constexpr int kBinsAlong = 16;

    Vec3i binOf(const Vec3& point) const;
    template <class Visit>
    void forEachBin(const Box& box, const Visit& visit) const;
    void meetBodies(const Vec3f& start, const Vec3f& end, std::optional<Contact>& first) const;

    const GasGrid& _gas;
    const Solids& _solids;
    Vec3 _origin;
    Vec3f _gridCorner;
    float _perVoxel;
    float _perDensity;
    Vec3f _wind;
    Eigen::AlignedBox3f _withinSides;
    Eigen::AlignedBox3f _aroundBodies;
    std::vector<Box> _bodyBounds;        ///< In the world.
    std::vector<std::vector<int>> _bins; ///< The bodies in each part of _aroundBodies.
};

} // namespace brisance
