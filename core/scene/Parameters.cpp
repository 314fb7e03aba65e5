// The parameters of a scene's physics: key, label, help, unit and range. Defaults are in Physics.h.
#include "core/scene/DebrisParameters.h"
#include "core/scene/Needs.h"
#include "core/scene/ParameterBuilder.h"
#include "core/scene/PictureParameters.h"
#include "core/scene/PlacedParameters.h"
#include "core/scene/ShotParameters.h"

#include <span>

namespace brisance {
namespace {

using D = Dimension;

Group domainGroup() {
    GroupBuilder g(GroupId::Domain, "domain", "Domain", [](auto& s, Item) -> auto& { return s.domain; });
    g.add("min", "From", &Domain::min, "The low corner of the box of air that is simulated.").in(D::Length);
    g.add("max", "To", &Domain::max, "The high corner. The box grows to a whole number of voxels.")
        .in(D::Length);
    g.add("voxel", "Voxel size", &Domain::voxel,
          "Halving it sharpens the shock, for 8 times the memory and 16 times the wait.")
        .in(D::Length)
        .range(1e-6, 1e4);
    g.add("quality", "Quality", &Domain::quality,
          "A draft's voxels are twice that size, and medium's 1.4 times, for quick trials.",
          {"draft", "medium", "final"});
    g.add("grow", "Follow smoke", &Domain::grow,
          "The box bounds only the shock. Smoke may leave it, and the air that is solved follows the smoke.");
    g.heading("Boundaries");
    constexpr std::array keys{"x_min", "x_max", "y_min", "y_max", "z_min", "z_max"};
    constexpr std::array labels{"Low X", "High X", "Low Y", "High Y", "Ground", "Top"};
    for (std::size_t side = 0; side < keys.size(); ++side)
        g.add(std::string("boundaries.") + keys[side], labels[side],
              [side](auto& domain) -> auto& { return domain.boundaries[side]; },
              "A free side lets the blast out and air in. A hard side is a smooth wall.", {"free", "hard"});
    return g.build();
}

Group airGroup() {
    GroupBuilder g(GroupId::Air, "air", "Air", [](auto& s, Item) -> auto& { return s.air; });
    g.unkeyedFollow("The still air is laid out once, as the bake starts.");
    g.add("pressure", "Pressure", &Air::pressure, "Of the still air at height 0. Gravity thins it above.")
        .in(D::Pressure)
        .range(1e-4 * kAtmosphere, 1e3 * kAtmosphere);
    g.add("temperature", "Temperature", &Air::temperature, "Of the still air, at every height.")
        .in(D::Temperature)
        .range(1, 1e5);
    g.add("gravity", "Gravity", &Air::gravity,
          "Pulls along −Z, on gas and bodies alike. Hot gas rises by it.")
        .in(D::Acceleration)
        .range(0, 1000);
    g.heading("Wind");
    g.add("wind", "Speed", &Air::wind,
          "It is level, and blows only between free sides. With it, no air is skipped as still.")
        .in(D::Speed)
        .range(0, 100)
        .keyable();
    g.add("wind_direction", "Toward", &Air::windDirection, "From +X toward +Y.")
        .in(D::Angle)
        .range(-360, 360)
        .keyable();
    g.heading("Diffusion");
    g.add("viscosity", "Viscosity", &Air::viscosity,
          "Real air's is too small to see. Raise it a hundred thousand times for a syrupy flow.")
        .in(D::Viscosity)
        .range(0, 1e6)
        .keyable();
    g.add("conductivity", "Conductivity", &Air::conductivity,
          "How fast heat spreads through the gas. Real air's is too small to see.")
        .in(D::Conductivity)
        .range(0, 1e9)
        .keyable();
    const auto isOpenAcross = [](const Scene& s) {
        const auto isFree = [&](int side) { return s.domain.boundaries[side] == Boundary::Free; };
        return (isFree(0) && isFree(1)) || (isFree(2) && isFree(3));
    };
    g.need(isOpenAcross, "No two opposite sides of the domain are free.", {"wind", "wind_direction"});
    g.need([](const Scene& s) { return s.air.wind > 0; }, "There is no wind.", {"wind_direction"});
    return g.build();
}

Group timeGroup() {
    GroupBuilder g(GroupId::Time, "time", "Time", [](auto& s, Item) -> auto& { return s.time; });
    g.add("duration", "Duration", &Timing::duration, "Simulated time at the last frame. The first is at 0.")
        .asInstant()
        .range(1e-9, 3600);
    g.add("frames", "Frames", &Timing::frames,
          "How many frames are kept: evenly spaced, or by the ramp. More give slow motion.")
        .range(1, 100000);
    g.add("fps", "Playback rate", &Timing::fps, "Frames shown a second.").range(0.1, 1000).keepsBake();
    g.add("first_frame", "First frame", &Timing::firstFrame,
          "The number of the shot's first frame. Changing it in the window or by --set moves keys and starts "
          "along.")
        .range(0, 1000000)
        .keepsBake();
    g.add("approved", "Approved up to", &Timing::approved,
          "The bake's frames up to this time are protected. An edit acts after them, or is refused.")
        .asInstant()
        .range(1e-9, 3600)
        .special(kOff, "off")
        .keepsBake();
    return g.build();
}

Group rampGroup() {
    GroupBuilder g(GroupId::Ramp, "ramp", "Ramp key",
                   [](auto& s, Item i) -> auto& { return s.time.ramp[i.key]; });
    g.asList([](auto& s, Item) -> auto& { return s.time.ramp; }, GroupId::Time);
    g.add("at", "Place", &RampKey::at, "How far through the frames, from 0 to 1.").range(1e-6, 1 - 1e-6);
    g.add("time", "Shows", &RampKey::time, "The simulated time there. Time flows smoothly from key to key.")
        .asInstant()
        .range(1e-9, 3600);
    return g.build();
}

Group solverGroup() {
    GroupBuilder g(GroupId::Solver, "solver", "Solver", [](auto& s, Item) -> auto& { return s.solver; });
    g.add("scheme", "Scheme", &SolverSettings::scheme,
          "hllc is the sharper and the faster. donor-acceptor is the paper's own.",
          {"hllc", "donor-acceptor"});
    g.add("prune", "Skip still air", &SolverSettings::prune,
          "Spend no time or memory where the blast has not been.");
    g.add("prune_threshold", "Still below", &SolverSettings::pruneThreshold,
          "Air is still while pressure, density and speed stay within this fraction of ambient.")
        .range(0, 0.1)
        .when([](const SolverSettings& s) { return s.prune; });
    g.add("time_step", "Time step", &SolverSettings::timeStep,
          "A fixed step, as in the paper's Table 1. One that proves unstable is halved, up to four times.")
        .in(D::Time)
        .range(1e-12, 10)
        .special(kAutomatic, "auto");
    g.add("slow_flow", "Slow flow", &SolverSettings::slowFlow,
          "Once the shocks have left, take long steps that keep the swirls and drop the sound.")
        .when([](const SolverSettings& s) { return s.timeStep == 0; });
    // A high enough threshold takes a light wind for still air.
    const auto mayBeStill = [](const Scene& s) {
        const auto sides = std::span(s.domain.boundaries).first<4>();
        return s.air.wind == 0 || std::ranges::count(sides, Boundary::Hard) > 0 ||
               s.solver.pruneThreshold > SolverSettings().pruneThreshold;
    };
    g.need(mayBeStill, "In a wind, no air is still.", {"prune"});
    return g.build();
}

Group burningGroup() {
    GroupBuilder g(GroupId::Burning, "burning", "Burning", [](auto& s, Item) -> auto& { return s.burning; });
    g.unkeyedFollow(nullptr);
    g.add("rate", "Burn rate", &Burning::rate,
          "Of hot fuel that has met air. Lower glows longer. A fast flow fans it.")
        .in(D::Rate)
        .range(0, 1e5);
    g.add("fanning", "Fanning", &Burning::fanning, "A flow this fast doubles the burn rate.")
        .in(D::Speed)
        .range(1e-3, 1e6);
    g.add("ignition", "Ignition", &Burning::ignition, "Fuel starts to burn at about this temperature.")
        .in(D::Temperature)
        .range(1, 1e5);
    g.add("soot", "Soot yield", &Burning::soot,
          "The smoke that a kilogram of burnt air leaves. A hot flame leaves less.")
        .range(0, 100);
    g.add("cooling", "Cooling", &Burning::cooling,
          "How fast fire at 2000 K radiates its heat away, and so turns to smoke. Try 2.")
        .in(D::Rate)
        .range(0, 1e5);
    g.add("exposure", "By exposure", &Burning::exposure,
          "At 1, fire cools where it is open to the air and hardly at all within, so soot forms over a hot "
          "core.")
        .range(0, 1)
        .when([](const Burning& b) { return b.cooling > 0; });
    g.add("dissipation", "Dissipation", &Burning::dissipation,
          "How fast smoke thins away. At 3, a twentieth is left after a second.")
        .in(D::Rate)
        .range(0, 1e5);
    g.add("staining", "Staining", &Burning::staining, "How fast soot and scorch build up on surfaces.")
        .range(0, 1000);
    g.need(&Scene::hasFuel, "No charge has fuel.", {"rate", "fanning", "ignition", "soot", "staining"});
    return g.build();
}

Group turbulenceGroup() {
    GroupBuilder g(GroupId::Turbulence, "turbulence", "Turbulence",
                   [](auto& s, Item) -> auto& { return s.turbulence; });
    g.add("irregularity", "Irregular start", &Turbulence::irregularity,
          "Makes each charge uneven and stirs the air around it, so that no fireball is a sphere. Try 1.")
        .range(0, 3);
    g.add("swirl", "Swirl", &Turbulence::swirl,
          "Vorticity confinement, which keeps small eddies alive in slow flow. Try 1.")
        .range(0, 5)
        .keyable();
    g.add("disturbance", "Disturbance", &Turbulence::disturbance,
          "Breaks the smoke's edge into billows, at sizes that follow the fireball's. Try 1.")
        .range(0, 4)
        .keyable();
    g.add("seed", "Seed", &Turbulence::seed, "Another number gives another fireball.").range(0, 1e9);
    g.looksFollow();
    g.heading("Detail");
    g.add("detail", "Strength", &Turbulence::detail,
          "Of eddies finer than the voxels, added after the bake to pictures and exports. Try 1.")
        .range(0, 4);
    g.add("resolution", "Resolution", &Turbulence::resolution,
          "How many times finer than the bake the volumes then are.")
        .range(2, 4)
        .unkeyed("Every exported frame must have the same voxels.")
        .when([](const Turbulence& t) { return t.detail > 0; });
    g.need([](const Scene& s) { return s.solver.slowFlow && s.solver.timeStep == kAutomatic; },
           "Slow flow is off.", {"swirl"});
    const auto isRandom = [](const Scene& s) {
        return s.turbulence.irregularity > 0 || s.turbulence.disturbance > 0 || s.turbulence.detail > 0 ||
               has::anyEnabled(s.charges, std::mem_fn(&Charge::isScattered));
    };
    g.need(isRandom, "There is no turbulence, and no charge has lobes, a pattern or an aftermath.", {"seed"});
    return g.build();
}

Group refineGroup() {
    GroupBuilder g(GroupId::Refine, "refine", "Refine", [](auto& s, Item) -> auto& { return s.refine; });
    g.looksFollow();
    g.unkeyedFollow("It holds for the whole refine.");
    const auto refines = [](const Refine& refine) { return refine.factor > 1; };
    g.add(
         "factor", "Factor", &Refine::factor,
         "Fire, smoke and dust are simulated again this many times finer, following the bake. 1 is off; 4 is "
         "usual. Doubling it takes about 12 times as long.")
        .range(1, 8);
    g.add("disturbance", "Billows", &Refine::disturbance, "How hard the finer smoke's edge is stirred.")
        .range(0, 4)
        .when(refines);
    g.add("soot", "Soot", &Refine::soot, "How fast fire that is open to the air turns to soot.")
        .range(0, 10)
        .when(refines);
    g.add("seed", "Seed", &Refine::seed, "Another number gives other billows on the same fireball.")
        .range(0, 1e9)
        .when(refines);
    return g.build();
}

Group probeGroup() {
    GroupBuilder g(GroupId::Probes, "probes", "Probe",
                   [](auto& s, Item i) -> auto& { return s.probes[i.index]; });
    g.asList([](auto& s, Item) -> auto& { return s.probes; });
    g.add("name", "Name", &Probe::name, "Names its rows in probes.csv.");
    g.add("position", "Position", &Probe::position, "Where the gas is recorded at every step.").in(D::Length);
    return g.build();
}

} // namespace

const std::vector<Group>& parameterGroups() {
    static const std::vector<Group> groups{
        domainGroup(),  airGroup(),        timeGroup(),      rampGroup(),   playbackGroup(),  solverGroup(),
        burningGroup(), turbulenceGroup(), refineGroup(),    fireGroup(),   dustGroup(),      debrisGroup(),
        renderGroup(),  chargeGroup(),     chargeKeyGroup(), objectGroup(), keyGroup(),       anchorGroup(),
        regionGroup(),  pieceGroup(),      overrideGroup(),  forceGroup(),  pathPointGroup(), probeGroup(),
        effectGroup(),  cameraGroup(),     cameraKeyGroup(), trackGroup(),  trackKeyGroup()};
    return groups;
}

} // namespace brisance
