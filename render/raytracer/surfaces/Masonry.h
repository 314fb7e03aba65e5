#pragma once // Internal: see app/api.

#include "core/scene/Scene.h"
#include "render/optics/Light.h"

namespace brisance {

/// The colour of a material at a point of an object, in the object's own space: weathered concrete, courses
/// of bricks and mortar on anything as large as a wall, and the grit within both.
struct Finish {
    Colour albedo{0, 0, 0};
    Material material = Material::Concrete;
    bool inner = false;
    bool isWall = false;

    /// Detail finer than `blur` fades.
    Colour at(const Vec3f& point, const Vec3f& normal, float blur) const;
};

} // namespace brisance
