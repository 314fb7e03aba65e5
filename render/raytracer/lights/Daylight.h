#pragma once // Internal: see app/api.

#include "core/scene/Scene.h"
#include "render/raytracer/lights/Environment.h"

#include <optional>

namespace brisance {

/// Haze hides half of what is this many times the set's size away.
inline constexpr float kHazeDistance = 25;

/// The sun and the sky, or the artist's environment. The sun reddens and the sky darkens as the sun sinks.
struct Daylight {
    /// Throws InputError if the environment cannot be read.
    explicit Daylight(const RenderSettings& settings);

    Colour sky(const Vec3f& direction) const;
    /// The same without an environment's sun, which is `sunlight`, and with that blurred over so many
    /// radians.
    Colour softSky(const Vec3f& direction, float blur) const;
    /// The radiance of a white surface that faces this way, from all but the direct sun.
    Colour ambientOn(const Vec3f& normal) const;
    /// The radiance about this direction, without the sun's disc. Below the horizon it is the ground's.
    Colour around(const Vec3f& direction) const;
    /// There is no ground, as in space: the sky goes on below the horizon.
    void removeGround() { _ground.reset(); }

    Vec3f toSun;
    Colour sunlight; ///< Irradiance, facing it.
    Colour skylight; ///< The sky's mean radiance.

private:
    Colour clearSky(const Vec3f& direction) const;

    SkyModel _model;
    float _skyGain;
    Colour _zenith;
    Colour _horizon;
    bool _photographed;
    std::shared_ptr<const Environment> _environment; ///< For all but the gradient.
    Eigen::Matrix3f _environmentFromWorld = Eigen::Matrix3f::Identity();
    std::optional<Colour> _ground; ///< Its radiance.
};

} // namespace brisance
