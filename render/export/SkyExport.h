#pragma once // Internal: see app/api.

#include "render/export/Shot.h"
#include "render/raytracer/lights/Daylight.h"

#include <iosfwd>

namespace brisance {

inline constexpr const char* kSkyFile = "brisance-sky.exr";

/// The scene's sun and sky. An environment is the artist's own file, and is not read.
Daylight computedDaylight(const Scene& scene);

/// That sky without the sun's disc, as a latitude-longitude picture whose middle is at +X, with Z up.
void writeSky(std::ostream& out, const Shot& shot);

} // namespace brisance
