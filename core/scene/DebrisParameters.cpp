#include "core/scene/DebrisParameters.h"

#include "core/scene/ParameterBuilder.h"

namespace brisance {

Group debrisGroup() {
    GroupBuilder g(GroupId::Debris, "debris", "Debris", [](auto& s, Item) -> auto& { return s; });
    const auto flight = [](auto member) { return [member](auto& s) -> auto& { return s.debris.*member; }; };
    const auto look = [](auto member) { return [member](auto& s) -> auto& { return s.debrisLook.*member; }; };
    g.add("speed", "Speed", flight(&Debris::speed), "At 1, trails fly about two fireballs far.")
        .range(0.05, 20);
    g.add("life", "Life", flight(&Debris::life), "How long sparks glow, and trails and their smoke last.")
        .range(0.05, 20);
    g.add("bounce", "Bounce", flight(&Debris::bounce),
          "The share of its speed that a spark keeps. Clods keep less.")
        .range(0, 1);
    g.add("seed", "Seed", flight(&Debris::seed), "Another number throws them other ways.").range(0, 1e9);
    g.heading("Trails");
    g.add("trail_width", "Width", flight(&Debris::trailWidth), "Of the smoke that trails and bodies leave.")
        .range(0.2, 10);
    g.add("trail_smoke", "Smoke", flight(&Debris::trailSmoke), "How thick it is.").range(0, 100);
    g.add("trail_burn", "Burning", flight(&Debris::trailBurn),
          "The share of its life for which a trail burns. At 0 it only smokes.")
        .range(0, 1);
    g.heading("Clods");
    g.add("clod_size", "Size", flight(&Debris::clodSize), "Sizes run from gravel up. This scales them all.")
        .range(0.05, 20);
    g.add("clod_dust", "Dust", flight(&Debris::clodDust), "How much the larger ones shed.").range(0, 100);
    g.looksFollow();
    g.heading("Look");
    g.add("brightness", "Brightness", look(&DebrisLook::brightness), "Of the sparks.").range(0, 1000);
    g.add("streak", "Streak", look(&DebrisLook::streak),
          "Sparks are blurred over this share of a frame, or over the shutter if that is longer.")
        .range(0, 4);
    g.add("clod_colour", "Clod colour", look(&DebrisLook::clodColour), "Red, green and blue.").range(0, 1);
    g.need(&Scene::hasDebris, "No charge throws anything, and no object smokes or crumbles.");
    return g.build();
}

} // namespace brisance
