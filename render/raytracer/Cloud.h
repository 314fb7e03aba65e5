#pragma once

#include "render/raytracer/Daylight.h"
#include "render/raytracer/FireLights.h"

namespace brisance {

/// What a ray has gathered so far, from the eye outward.
struct Gathered {
    Colour light{0, 0, 0};
    union {
        float transmittance = 1; ///< The share of what lies further that still shows.
        float through;           ///< Release 0.1's name.
    };
    /// The distance at which half was hidden.
    float depth = std::numeric_limits<float>::infinity();
};

/// Fire, smoke and dust as one lit volume. All its lighting is worked out once, voxel by voxel, so a ray need
/// only add up what it passes, and the picture has no noise.
class Cloud {
public:
    Cloud() = default;
    Cloud(const Field3<Medium>& medium, const Daylight& day, const Surfaces& surfaces);

    /// Along `reach` metres of a ray that has come `travelled` already. `random` is from 0 to 1.
    void gather(Gathered& gathered, const Vec3f& origin, const Vec3f& direction, float reach, float travelled,
                float random) const;
    /// The share of light from that direction that reaches the point.
    float transmittance(const Vec3f& point, const Vec3f& direction, float random = 0.5F) const;
    /// The radiance that the cloud would have if it were thick and all as at this point.
    Colour colourAt(const Vec3f& point) const;
    const FireLights& fireLights() const { return _fireLights; }

private:
    Field3<Eigen::Array4f> lightField(int coarseness, const std::function<Colour(const Vec3f&)>& light) const;

    Field3<Eigen::Array4f> _lit;    ///< The radiance sent toward the eye a metre, and the extinction.
    Field3<float> _extinction;      ///< Half as fine, for shadow rays.
    Field3<std::uint8_t> _occupied; ///< Blocks of voxels that hold anything, or border on some that do.
    FireLights _fireLights;
};

} // namespace brisance
