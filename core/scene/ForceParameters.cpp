#include "core/scene/PlacedParameters.h"

#include "core/scene/Needs.h"
#include "core/scene/PlacementParameters.h"

namespace brisance {

Group forceGroup() {
    GroupBuilder g(GroupId::Forces, "forces", "Force",
                   [](auto& s, Item i) -> auto& { return s.forces[i.index]; });
    g.asList([](auto& s, Item) -> auto& { return s.forces; });
    g.unkeyedFollow("It holds for as long as the force does. Key its strength, or add another force.");
    addIdentity(g);
    g.add(
        "type", "Does", &Force::type,
        "Steer blows toward a velocity, and path leads smoke along a curve. Vortex turns about its own Z, "
        "attract draws smoke to its origin, drag slows, and stir roughens. Contain keeps smoke in its shape. "
        "Feed makes more fire, and fade less fire and smoke.",
        {"steer", "path", "vortex", "attract", "drag", "stir", "contain", "feed", "fade"});
    g.add(
         "strength", "Strength", &Force::strength,
         "1 is usual, for a fireball of any size. Below 0, steer, path, vortex and attract go the other way.")
        .range(-100, 100)
        .keyable();
    g.add("velocity", "Velocity", &Force::velocity, "Along its own axes, so that turning it aims it.")
        .in(Dimension::Speed)
        .range(-1e4, 1e4)
        .standsByUnless([](const Force& f) { return f.type == ForceType::Steer; })
        .keyable();
    g.add("softness", "Soft edge", &Force::softness,
          "It comes to full strength over this share of the way from its surface to its middle.")
        .range(0, 1)
        .keyable();
    g.heading("Acts");
    g.add("from", "From", &Force::from, "The frames before this time are kept.")
        .asInstant()
        .range(0, kLatestTime);
    g.add("until", "Until", &Force::until, "It stops at this time.")
        .asInstant()
        .range(0, kLatestTime)
        .special(kShotEnd, "end");
    const auto isNoFeed = [](const Force& f) { return f.type != ForceType::Feed; };
    g.add("gas", "On gas", &Force::onGas, "On air, fire and smoke, and so on the dust that they carry.")
        .when(isNoFeed);
    g.add("debris", "On debris", &Force::onDebris, "On sparks, clods and trails.").when(isNoFeed);
    g.add("bodies", "On bodies", &Force::onBodies, "On rigid objects and fragments, whatever they weigh.")
        .when(std::mem_fn(&Force::pushes));
    g.add(
        "parent", "Parent", &Force::parent,
        "The name of an object that carries it. Its position and rotation are then in that object's space.");
    g.unkeyedFollow(nullptr);
    addPlacement(
        g, [](const Force&) { return true; }, "Its shape is measured once. Key its scale.");
    g.need(&Scene::hasDebris, "Nothing throws debris.", {"debris"});
    g.need(has::looseBodies, "Nothing is rigid or breakable.", {"bodies"});
    return g.build();
}

Group pathPointGroup() {
    GroupBuilder g(GroupId::PathPoints, "points", "Point",
                   [](auto& s, Item i) -> auto& { return s.forces[i.index].points[i.key]; });
    g.asList([](auto& s, Item i) -> auto& { return s.forces[i.index].points; }, GroupId::Forces);
    g.onlyIn([](const Scene& s, Item owner) { return s.forces[owner.index].type == ForceType::FollowPath; });
    g.add("position", "Position", &PathPoint::position,
          "In the force's own space. A smooth curve passes through the points in turn.")
        .in(Dimension::Length)
        .keyable();
    return g.build();
}

} // namespace brisance
