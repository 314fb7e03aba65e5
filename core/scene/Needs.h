#pragma once // Internal: see app/api.

#include "core/scene/Scene.h"

// What a scene may have that gives a parameter something to do. For GroupBuilder::need.
namespace brisance::has {

template <class Entry, class Test>
bool anyEnabled(const std::vector<Entry>& list, Test test) {
    return std::ranges::any_of(list, [&](const Entry& entry) { return entry.enabled && test(entry); });
}

/// Whether any object, or any part of one, moves in that way.
inline bool motion(const Scene& scene, Motion whole, PartMotion part) {
    return anyEnabled(scene.objects, [&](const Object& o) {
        return o.motion == whole || std::ranges::count(o.overrides, part, &PartOverride::motion) > 0;
    });
}

inline bool cracks(const Scene& scene) {
    return motion(scene, Motion::Breakable, PartMotion::Breakable) ||
           anyEnabled(scene.objects, [](const Object& o) { return o.hasSeparateParts(); });
}

inline bool looseBodies(const Scene& scene) {
    return motion(scene, Motion::Rigid, PartMotion::Rigid) || cracks(scene);
}

inline bool smokingBodies(const Scene& scene) {
    return anyEnabled(scene.objects, [](const Object& o) { return o.trail != Trail::None; });
}

/// Trails, sparks or clods.
inline bool thrown(const Scene& scene, int Charge::*count) {
    return anyEnabled(scene.charges, [&](const Charge& c) { return c.explodes() && c.*count > 0; });
}

inline bool ground(const Scene& scene) {
    return scene.domain.hasGround();
}

inline bool liftedDust(const Scene& scene) {
    return scene.dust.rate > 0;
}

} // namespace brisance::has
