#pragma once

#include "core/scene/Scene.h"
#include "render/Light.h"

namespace brisance {

/// The sun and the sky. The sun reddens and the sky darkens as the sun sinks.
struct Daylight {
    explicit Daylight(const RenderSettings& settings);

    Colour sky(const Vec3f& direction) const;

    Vec3f toSun;
    Colour sunlight; ///< Irradiance, facing it.
    Colour skylight; ///< The sky's mean radiance.

private:
    Colour _zenith;
    Colour _horizon;
};

} // namespace brisance
