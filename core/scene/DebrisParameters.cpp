#include "core/scene/DebrisParameters.h"

#include "core/scene/Needs.h"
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
        .range(0, 1)
        .keyable();
    g.add("seed", "Seed", flight(&Debris::seed), "Another number throws them other ways.").range(0, 1e9);
    g.heading("Trails");
    g.add("trail_width", "Width", flight(&Debris::trailWidth), "Of the smoke that trails and bodies leave.")
        .range(0.2, 10)
        .keyable();
    g.add("trail_smoke", "Smoke", flight(&Debris::trailSmoke), "How thick it is.").range(0, 100).keyable();
    g.add("trail_burn", "Burning", flight(&Debris::trailBurn),
          "The share of its life for which a trail burns. At 0 it only smokes.")
        .range(0, 1);
    g.heading("Clods");
    g.add("clod_size", "Size", flight(&Debris::clodSize), "Sizes run from gravel up. This scales them all.")
        .range(0.05, 20);
    g.add("clod_dust", "Dust", flight(&Debris::clodDust), "How much the larger ones shed.")
        .range(0, 100)
        .keyable();
    g.looksFollow();
    g.heading("Look");
    g.add("brightness", "Brightness", look(&DebrisLook::brightness), "Of the sparks.").range(0, 1000);
    g.add("streak", "Streak", look(&DebrisLook::streak),
          "Sparks are blurred over this share of a frame, or over the shutter if that is longer.")
        .range(0, 4);
    g.add("clod_colour", "Clod colour", look(&DebrisLook::clodColour), "Red, green and blue.").range(0, 1);
    g.need(&Scene::hasDebris, "No charge throws anything, and no object smokes or crumbles.");
    const auto trails = [](const Scene& s) { return has::thrown(s, &Charge::trails); };
    const auto clods = [](const Scene& s) { return has::thrown(s, &Charge::clods); };
    const auto glows = [=](const Scene& s) { return trails(s) || has::thrown(s, &Charge::sparks); };
    const auto smokes = [=](const Scene& s) { return trails(s) || has::smokingBodies(s); };
    const auto either = [](auto a, auto b) { return [=](const Scene& s) { return a(s) || b(s); }; };
    const auto flies = either(glows, clods);
    const auto stones = either(clods, has::cracks);
    g.need(flies, "No charge throws anything.", {"speed"});
    g.need(either(flies, smokes), "Nothing glows or smokes.", {"life"});
    g.need(either(flies, stones), "Nothing is thrown.", {"bounce"});
    g.need(either(smokes, clods), "Nothing leaves a trail.", {"trail_width"});
    g.need(smokes, "Nothing leaves a trail of smoke.", {"trail_smoke"});
    g.need(trails, "No charge throws trails.", {"trail_burn"});
    g.need(stones, "There are no clods and no grit.", {"clod_size"});
    g.need(either(stones, trails), "There are no clods and no grit.", {"clod_colour"});
    g.need(clods, "No charge throws clods.", {"clod_dust"});
    g.need(glows, "No charge throws sparks or trails.", {"brightness", "streak"});
    return g.build();
}

} // namespace brisance
