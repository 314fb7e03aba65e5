// The parameters of a scene's physics: key, label, help, unit and range. Defaults are in Scene.h.
#include "core/scene/ParameterBuilder.h"
#include "core/scene/PictureParameters.h"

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
    g.heading("Diffusion");
    g.add("viscosity", "Viscosity", &Air::viscosity,
          "Real air's is too small to see. Raise it a hundred thousand times for a syrupy flow.")
        .in(D::Viscosity)
        .range(0, 1e6);
    g.add("conductivity", "Conductivity", &Air::conductivity,
          "How fast heat spreads through the gas. Real air's is too small to see.")
        .in(D::Conductivity)
        .range(0, 1e9);
    return g.build();
}

Group timeGroup() {
    GroupBuilder g(GroupId::Time, "time", "Time", [](auto& s, Item) -> auto& { return s.time; });
    g.add("duration", "Duration", &Timing::duration, "Simulated time at the last frame. The first is at 0.")
        .in(D::Time)
        .range(1e-9, 3600);
    g.add("frames", "Frames", &Timing::frames, "How many frames are kept, evenly spaced.").range(1, 100000);
    g.add("fps", "Playback rate", &Timing::fps, "Frames shown a second.").range(0.1, 1000).keepsBake();
    g.add("first_frame", "First frame", &Timing::firstFrame, "The number of the frame at time 0.")
        .range(0, 1000000)
        .keepsBake();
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
        .special(0, "auto");
    return g.build();
}

template <class Builder, class Test>
void addPlacement(Builder& g, Test isUnkeyed) {
    const auto shape = [](auto member) {
        return [member](auto& placed) -> auto& { return placed.shape.*member; };
    };
    const auto is = [](auto... types) {
        return [=](const Placed& p) { return ((p.shape.type == types) || ...); };
    };
    using enum ShapeType;
    g.heading("Placement");
    g.add("position", "Position", &Placed::position, "Of a primitive's centre, or a mesh's own origin.")
        .in(D::Length)
        .when(isUnkeyed);
    g.add("rotation", "Rotation", &Placed::rotation, "XYZ Euler angles, as in Blender.")
        .in(D::Angle)
        .when(isUnkeyed);
    g.add("scale", "Scale", &Placed::scale, "Along the shape's own axes. Negative mirrors it.");
    g.heading("Shape");
    g.add("shape.type", "Type", shape(&Shape::type),
          "A cylinder and a torus stand along Z. A wedge's sharp edge is upright and points along −X.",
          {"sphere", "box", "cylinder", "torus", "wedge", "mesh"});
    g.add("shape.radius", "Radius", shape(&Shape::radius),
          "For a torus, from its centre to the middle of its tube.")
        .in(D::Length)
        .range(1e-6, 1e6)
        .when(is(Sphere, Cylinder, Torus));
    g.add("shape.tube_radius", "Tube radius", shape(&Shape::tubeRadius),
          "Of a torus's tube; at most its radius.")
        .in(D::Length)
        .range(1e-6, 1e6)
        .when(is(Torus));
    g.add("shape.height", "Height", shape(&Shape::height), "Of a cylinder.")
        .in(D::Length)
        .range(1e-6, 1e6)
        .when(is(Cylinder));
    g.add("shape.size", "Size", shape(&Shape::size), "Of a box, or of the box around a wedge.")
        .in(D::Length)
        .range(1e-6, 1e6)
        .when(is(Cuboid, Wedge));
    g.add("shape.file", "File", shape(&Shape::file),
          "Any mesh that Assimp reads, relative to the scene file.")
        .asFile()
        .when(is(Mesh));
    g.add("shape.unit", "File unit", shape(&Shape::unit),
          "The length of one unit of the file. Automatic takes what the file states, or else a metre.")
        .in(D::Length)
        .range(1e-9, 1e6)
        .special(0, "auto")
        .when(is(Mesh));
    g.add("shape.up", "Up axis", shape(&Shape::up),
          "Of the file. Automatic takes what the file states, or else its format's custom.",
          {"auto", "x", "y", "z"})
        .when(is(Mesh));
    g.add("shape.interior", "Interior", shape(&Shape::interior),
          "What lies within a surface with holes. Automatic fills it, unless it is a sheet or has a doorway.",
          {"auto", "solid", "hollow"})
        .when(is(Mesh));
}

template <class Builder>
void addIdentity(Builder& g) {
    g.add("name", "Name", &Placed::name, "Shown in the window and written to the cache.");
    g.add("enabled", "Enabled", &Placed::enabled, "Off leaves it out of the simulation.");
}

Group chargeGroup() {
    GroupBuilder g(GroupId::Charges, "charges", "Charge",
                   [](auto& s, Item i) -> auto& { return s.charges[i.index]; });
    g.asList([](auto& s, Item) -> auto& { return s.charges; });
    addIdentity(g);
    g.add("pressure", "Pressure", &Charge::pressure,
          "Of the gas that fills the shape. With its volume, sets the blast's strength.")
        .in(D::Pressure)
        .range(1e-6 * kAtmosphere, 1e6 * kAtmosphere);
    g.add("temperature", "Temperature", &Charge::temperature,
          "Of that gas. Hotter gas is lighter and leaves a hotter fireball.")
        .in(D::Temperature)
        .range(1, 1e7);
    addPlacement(g, [](const Charge&) { return true; });
    g.heading("Detonation");
    g.add("delay", "Delay", &Charge::delay, "It does not go off before this time.")
        .in(D::Time)
        .range(0, 3600);
    g.add("trigger_temperature", "Trigger", &Charge::triggerTemperature,
          "It also waits until gas this hot reaches it, for chain reactions.")
        .in(D::Temperature)
        .range(1, 1e7)
        .special(0, "off");
    g.add("outward_velocity", "Outward speed", &Charge::outwardVelocity,
          "Its gas starts at this speed, away from its centre, for explosions in space.")
        .in(D::Speed)
        .range(0, 1e5);
    g.add("fuel", "Fuel", &Charge::fuel,
          "Reserved for afterburning, which this version lacks: only 0 is accepted.")
        .range(0, 0)
        .when([](const Charge&) { return false; });
    return g.build();
}

Group objectGroup() {
    GroupBuilder g(GroupId::Objects, "objects", "Object",
                   [](auto& s, Item i) -> auto& { return s.objects[i.index]; });
    g.asList([](auto& s, Item) -> auto& { return s.objects; });
    const auto rigid = [](const Object& o) { return o.motion == Motion::Rigid; };
    addIdentity(g);
    g.add("motion", "Motion", &Object::motion,
          "Fixed stays put. Rigid is thrown by the blast. Keyframed follows its keys, or else its mesh's "
          "animation.",
          {"fixed", "rigid", "keyframed"});
    g.add("material", "Material", &Object::material, "Sets density, friction and bounce.",
          {"concrete", "brick", "glass", "ceramic", "steel", "wood", "plastic", "foam"});
    addPlacement(g, [](const Object& o) { return !o.followsKeys(); });
    g.heading("Physics");
    g.add("dusty", "Dusty", &Object::dusty,
          "The passing flow lifts dust from it, at the rate set under Dust.");
    g.add("density", "Density", &Object::density,
          "Automatic takes the material's. Open sheets count as 1 cm thick.")
        .in(D::Density)
        .range(0.01, 1e7)
        .special(0, "auto")
        .when(rigid);
    g.add("mass", "Mass", &Object::mass, "Automatic takes density times volume.")
        .in(D::Mass)
        .range(1e-9, 1e15)
        .special(0, "auto")
        .when(rigid);
    g.add("friction", "Friction", &Object::friction, "Against its own kind. Automatic takes the material's.")
        .range(0, 10)
        .special(-1, "auto");
    g.add("velocity", "Velocity", &Object::velocity, "At time 0.").in(D::Speed).range(-1e5, 1e5).when(rigid);
    g.add("angular_velocity", "Spin", &Object::angularVelocity, "At time 0, about the world's axes.")
        .in(D::AngularSpeed)
        .when(rigid);
    g.add("animation_speed", "Animation speed", &Object::animationSpeed,
          "Seconds of the mesh's own animation that pass in one simulated second.")
        .range(0, 1e6)
        .when([](const Object& o) {
            return o.motion == Motion::Keyframed && o.shape.type == ShapeType::Mesh && o.keys.empty();
        });
    return g.build();
}

Group keyGroup() {
    GroupBuilder g(GroupId::Keys, "keys", "Key",
                   [](auto& s, Item i) -> auto& { return s.objects[i.index].keys[i.key]; });
    g.asList([](auto& s, Item i) -> auto& { return s.objects[i.index].keys; }, GroupId::Objects);
    g.add("time", "Time", &Key::time, "Simulated time. Motion is linear between keys and stops beyond them.")
        .in(D::Time)
        .range(0, 3600);
    g.add("position", "Position", &Key::position, "The object's position at that time.").in(D::Length);
    g.add("rotation", "Rotation", &Key::rotation, "Its rotation. Angles may pass 360° to make whole turns.")
        .in(D::Angle);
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
    static const std::vector<Group> groups{domainGroup(), airGroup(),  timeGroup(),   solverGroup(),
                                           fireGroup(),   dustGroup(), renderGroup(), chargeGroup(),
                                           objectGroup(), keyGroup(),  probeGroup(),  cameraGroup()};
    return groups;
}

} // namespace brisance
