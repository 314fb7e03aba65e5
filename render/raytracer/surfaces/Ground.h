#pragma once // Internal: see app/api.

#include "core/scene/Scene.h"
#include "render/optics/Light.h"

namespace brisance {

/// The pattern of the endless ground: mottled, rough or ruled, since bent light shows only against a pattern.
class Ground {
public:
    struct Patch {
        Colour albedo;
        Vec3f normal;
    };

    Ground() = default;
    /// Patterns scale with `size`, the set's.
    Ground(const RenderSettings& settings, float size);

    /// A pixel covers `width` metres across the view and `length` along it. Finer detail fades.
    Patch at(const Vec3f& point, float width, float length) const;
    const Colour& colour() const { return _colour; }

private:
    Patch rough(const Eigen::Vector2f& point, float blur) const;

    Colour _colour{0, 0, 0};
    bool _ruled = false;
    float _relief = 0;
    float _size = 1;
};

} // namespace brisance
