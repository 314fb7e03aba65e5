#include "core/scene/PlacedParameters.h"

#include "core/scene/Needs.h"
#include "core/scene/ParameterBuilder.h"
#include "core/scene/PlacementParameters.h"

namespace brisance {
namespace {

using D = Dimension;

template <class Builder>
void addBreaking(Builder& g) {
    const auto breaks = [](const Object& o) { return o.motion == Motion::Breakable; };
    // Releases gave elements under auto, so their scenes set these fields. They are greyed, with the reason.
    const auto mayHaveElements = [](const Object& o) {
        return o.motion == Motion::Breakable && o.fracture != Fracture::Cells;
    };
    const auto hasCells = [](const Object& o) {
        return o.motion == Motion::Breakable && o.fracture != Fracture::Elements;
    };
    g.heading("Breaking");
    g.add("strength", "Strength", &Object::strength,
          "Times its material's. Weaker breaks sooner, and into more pieces.")
        .range(1e-3, 1e6)
        .when(breaks);
    g.add("parts", "Parts", &Object::parts,
          "Separate makes each part of its file a body, as for a model that was broken up beforehand.",
          {"together", "separate"})
        .when([](const Object& o) { return o.canHaveSeparateParts(); });
    g.add("glue", "Glue", &Object::glue,
          "How strongly parts that touch hold together. 0 is not at all, and 1 is as their material does.")
        .range(0, 1e12)
        .when([](const Object& o) { return o.hasSeparateParts(); });
    g.add("fracture", "Breaks into", &Object::fracture,
          "Automatic is cells, which keep its surface and break from blasts, blows and falls. Elements are "
          "the paper's method: they bend, and only gas breaks them.",
          {"auto", "cells", "elements"})
        .when(breaks);
    g.add("cells", "Cells", &Object::cells, "About how many it is cut into. They are its smallest pieces.")
        .range(2, 20000)
        .when(hasCells);
    g.add("elements", "Elements", &Object::elements,
          "About how many tetrahedra fill it, if it breaks into those. More give finer cracks, slowly.")
        .range(20, 500000)
        .when(mayHaveElements)
        .idleIf(hasCells, "It breaks into cells.");
    g.add("hold", "Held by", &Object::hold,
          "Automatic holds it where it touches the ground or a fixed object, or else a pane by its rim.",
          {"auto", "base", "rim", "none"})
        .when(breaks);
    g.add("crack_dust", "Crack dust", &Object::crackDust, "How much dust new cracks give off.")
        .range(0, 100)
        .when(breaks);
    g.heading("Advanced");
    g.add("stiffness", "Stiffness", &Object::stiffness,
          "Young's modulus of elements. The materials' are far below real ones: four times as stiff takes "
          "twice as long.")
        .in(D::Pressure)
        .range(1e3, 1e12)
        .special(kAutomatic, "auto")
        .when(mayHaveElements)
        .idleIf(hasCells, "It breaks into cells.");
    g.add("toughness", "Toughness", &Object::toughness, "The tension at which it cracks, before Strength.")
        .in(D::Pressure)
        .range(1, 1e12)
        .special(kAutomatic, "auto")
        .when(breaks);
    g.add("flaws", "Flaws", &Object::flaws, "How much the toughness varies from place to place.")
        .range(0, 1)
        .when(breaks);
    g.add("seed", "Seed", &Object::seed, "Another number gives other flaws, and other cracks.")
        .range(0, 1e9)
        .when(breaks);
}

template <class Builder, class Test>
void addDirection(Builder& g, Test isLoose) {
    const auto field = [](auto member) {
        return [member](auto& holder) -> auto& { return holder.direction.*member; };
    };
    g.add("held_until", "Held until", field(&Direction::heldUntil),
          "It stays where it is up to this time. One after the shot's end pins it.")
        .asInstant()
        .range(1e-9, kLatestTime)
        .special(kOff, "off")
        .when(isLoose);
    g.add("aim", "Aim", field(&Direction::aim),
          "Once the blast reaches it, or it is let go, it flies an arc that first comes down at this point.")
        .in(D::Length)
        .special(kNotGiven, "none")
        .when(isLoose);
    g.add("loft", "Loft", field(&Direction::loft),
          "The height of that arc, as a share of the way that it goes.")
        .range(0.02, 10)
        .when([=](const auto& holder) { return isLoose(holder) && holder.direction.isAimed(); });
}

template <class Builder>
void addKey(Builder& g) {
    g.add("time", "Time", &Key::time, "Simulated time. Motion stops beyond the keys.")
        .asInstant()
        .range(0, 3600);
    g.add("position", "Position", &Key::position, "Its position at that time.").in(D::Length);
    g.add("rotation", "Rotation", &Key::rotation, "Its rotation. Angles may pass 360° to make whole turns.")
        .in(D::Angle);
    g.add("ease", "Arrives", &Key::ease, kEaseHelp, easeNames());
}

template <class Builder>
void addBursts(Builder& g) {
    const auto explodes = [](const Charge& c) { return c.explodes(); };
    const auto repeats = [](const Charge& c) { return c.pattern != Pattern::Single; };
    g.heading("Burst");
    g.add("burst", "Aim", &Charge::burst, "A cone bursts along its own Z, and a ring bursts across it.",
          {"ball", "cone", "ring"})
        .when(explodes);
    g.add("spread", "Spread", &Charge::spread, "From the cone's axis, or from the ring's plane.")
        .in(D::Angle)
        .range(1, 90)
        .when([](const Charge& c) { return c.explodes() && c.burst != Burst::Ball; });
    g.add("pattern", "Pattern", &Charge::pattern,
          "A line of bursts runs along its own X. A cluster scatters them by turbulence.seed.",
          {"single", "line", "cluster"});
    g.add("count", "Bursts", &Charge::count, "How many there are, with the first.")
        .range(2, 200)
        .when(repeats);
    g.add("extent", "Extent", &Charge::extent, "The line's length, or the cluster's width.")
        .in(D::Length)
        .range(0, 1e6)
        .when(repeats);
    g.add("interval", "Interval", &Charge::interval, "From one burst to the next.")
        .in(D::Time)
        .range(0, 3600)
        .when(repeats);
    g.heading("Throws");
    g.add("trails", "Trails", &Charge::trails, "Burning fragments that leave arcs of smoke. Try 20.")
        .range(0, 2000)
        .when(explodes);
    g.add("sparks", "Sparks", &Charge::sparks, "Some of them are embers, which linger. Try 3000.")
        .range(0, 2e6)
        .when(explodes);
    g.add("clods", "Clods", &Charge::clods,
          "Earth and gravel from the ground under it, with their dust. Try 3000.")
        .range(0, 1e6)
        .when(explodes);
    g.heading("Aftermath");
    g.add("burn_time", "Burns for", &Charge::burnTime, "Fuel goes on burning this long where it went off.")
        .in(D::Time)
        .range(0, 3600);
    g.add("burn_strength", "Strength", &Charge::burnStrength,
          "At 1, the flames are about as tall as the fireball.")
        .range(0.01, 100)
        .when([](const Charge& c) { return c.burnTime > 0; })
        .keyable();
}

} // namespace

Group chargeGroup() {
    GroupBuilder g(GroupId::Charges, "charges", "Charge",
                   [](auto& s, Item i) -> auto& { return s.charges[i.index]; });
    g.asList([](auto& s, Item) -> auto& { return s.charges; });
    g.unkeyedFollow(
        "It acts once, as the charge goes off. Add a later charge, or move this one by its own keys.");
    addIdentity(g);
    const auto explodes = [](const Charge& c) { return c.explodes(); };
    g.add("kind", "Kind", &Charge::kind,
          "Fuel makes no blast: it is vapour in the air, which hot gas ignites.", {"explosive", "fuel"});
    g.add("pressure", "Pressure", &Charge::pressure,
          "Of the gas that fills the shape. With its volume, sets the blast's strength.")
        .in(D::Pressure)
        .range(1e-6 * kAtmosphere, 1e6 * kAtmosphere)
        .when(explodes);
    g.add("temperature", "Temperature", &Charge::temperature,
          "Of that gas. Hotter gas is lighter and leaves a hotter fireball.")
        .in(D::Temperature)
        .range(1, 1e7)
        .when(explodes);
    g.add("fuel", "Fuel", &Charge::fuel,
          "The heat that later burning can release, as a multiple of its own energy. Try 3.")
        .range(0, 1000)
        .when(explodes);
    g.add("fuel_mass", "Fuel", &Charge::fuelMass,
          "Of petrol, spread through the shape. A kilogram burns 20 kg of air.")
        .in(D::Mass)
        .range(1e-9, 1e12)
        .when([](const Charge& c) { return !c.explodes(); });
    addPlacement(g, [](const Charge& c) { return !c.followsKeys(); });
    g.heading("Motion");
    g.add(
        "parent", "Parent", &Charge::parent,
        "The name of an object that carries it. Its position and rotation are then in that object's space.");
    g.add("animation_speed", "Animation speed", &Charge::animationSpeed,
          "Seconds of the mesh's own animation that pass in one simulated second.")
        .range(0, 1e6)
        .when([](const Charge& c) { return c.shape.type == ShapeType::Mesh && c.keys.empty(); });
    g.heading("Detonation");
    g.add("delay", "Delay", &Charge::delay, "It does not go off before this time.")
        .asInstant()
        .range(0, 3600);
    g.add("trigger_temperature", "Trigger", &Charge::triggerTemperature,
          "It also waits until gas this hot reaches it, for chain reactions.")
        .in(D::Temperature)
        .range(1, 1e7)
        .special(kOff, "off");
    g.add("lobes", "Lobes", &Charge::lobes,
          "Most of its fuel flies out in this many jets, each with its own speed and delay. Try 12.")
        .range(0, 200)
        .when(explodes);
    g.add("outward_velocity", "Outward speed", &Charge::outwardVelocity,
          "Its gas starts at this speed, away from its centre, for explosions in space.")
        .in(D::Speed)
        .range(0, 1e5)
        .when(explodes);
    g.add("seed", "Seed", &Charge::seed,
          "Another number gives this charge other lobes, debris and repeats. Charges with one seed burst "
          "alike.")
        .range(0, kLargestSeed)
        .when([](const Charge& c) { return c.explodes() || c.pattern != Pattern::Single; });
    addBursts(g);
    g.need(has::ground, "The domain has no ground.", {"clods"});
    const auto isRandom = [](const Scene& s) {
        return s.fire.tracers > 0 || s.turbulence.irregularity > 0 ||
               has::anyEnabled(s.charges,
                               [](const Charge& c) { return c.isScattered() || c.throwsDebris(); });
    };
    g.need(isRandom, "No charge has tracers, irregularity, lobes, debris, a pattern or an aftermath.",
           {"seed"});
    return g.build();
}

Group chargeKeyGroup() {
    GroupBuilder g(GroupId::ChargeKeys, "keys", "Key",
                   [](auto& s, Item i) -> auto& { return s.charges[i.index].keys[i.key]; });
    g.asList([](auto& s, Item i) -> auto& { return s.charges[i.index].keys; }, GroupId::Charges);
    addKey(g);
    return g.build();
}

Group objectGroup() {
    GroupBuilder g(GroupId::Objects, "objects", "Object",
                   [](auto& s, Item i) -> auto& { return s.objects[i.index]; });
    g.asList([](auto& s, Item) -> auto& { return s.objects; });
    g.unkeyedFollow("An object is made once, as the bake starts. To move it, give it keys of its own.");
    const auto rigid = [](const Object& o) { return o.motion == Motion::Rigid; };
    const auto loose = [](const Object& o) {
        return o.motion == Motion::Rigid || o.motion == Motion::Breakable;
    };
    const auto held = [](const Object& o) {
        return o.motion == Motion::Breakable &&
               (o.hold == Hold::Base || o.hold == Hold::Rim || !o.anchors.empty());
    };
    addIdentity(g);
    g.add("motion", "Motion", &Object::motion,
          "Fixed stays put. Rigid is thrown by the blast. Keyframed follows its keys, or else its mesh's "
          "animation. Breakable cracks and comes apart.",
          {"fixed", "rigid", "keyframed", "breakable"});
    g.add("material", "Material", &Object::material, "Sets density, friction and bounce, and how it breaks.",
          {"concrete", "brick", "glass", "ceramic", "steel", "wood", "plastic", "foam"});
    g.add("file_materials", "File's look", &Object::fileMaterials,
          "It is drawn with its file's colours and textures, if it has any. Off shows the Material.")
        .keepsBake()
        .when([](const Object& o) { return o.shape.type == ShapeType::Mesh; });
    addPlacement(g, [](const Object& o) { return !o.followsKeys(); });
    g.heading("Physics");
    g.add("dusty", "Dusty", &Object::dusty,
          "The passing flow lifts dust from it, at the rate set under Dust.")
        .when([](const Object& o) { return !o.comesApart(); });
    g.add("trail", "Gives off", &Object::trail, "From the first blast on. A breakable object's fragments do.",
          {"none", "smoke", "fire"});
    g.add("density", "Density", &Object::density,
          "Automatic takes the material's. Open sheets count as 1 cm thick.")
        .in(D::Density)
        .range(0.01, 1e7)
        .special(kAutomatic, "auto")
        .when(loose)
        .idleIf([=](const Object& o) { return rigid(o) && o.mass != kAutomatic && o.overrides.empty(); },
                "Its mass is given.");
    g.add("shell", "Shell", &Object::shell,
          "Only a skin this thick is weighed, or broken. Try 4 mm of steel for a vehicle, or 1.2 mm for a "
          "drum.")
        .in(D::Length)
        .range(1e-6, 1e3)
        .special(kOff, "solid")
        .when([](const Object& o) {
            return o.motion == Motion::Rigid ||
                   (o.motion == Motion::Breakable && o.fracture != Fracture::Elements);
        });
    g.add("mass", "Mass", &Object::mass, "Automatic takes density times volume.")
        .in(D::Mass)
        .range(1e-9, 1e15)
        .special(kAutomatic, "auto")
        .when(rigid);
    g.add("friction", "Friction", &Object::friction, "Against its own kind. Automatic takes the material's.")
        .range(0, 10)
        .special(kAutomaticFriction, "auto");
    g.add("velocity", "Velocity", &Object::velocity, "At time 0.")
        .in(D::Speed)
        .range(-1e5, 1e5)
        .when(loose)
        .idleIf(held, "It is held in place.");
    g.add("angular_velocity", "Spin", &Object::angularVelocity, "At time 0, about the world's axes.")
        .in(D::AngularSpeed)
        .when(loose)
        .idleIf(held, "It is held in place.");
    g.add("animation_speed", "Animation speed", &Object::animationSpeed,
          "Seconds of the mesh's own animation that pass in one simulated second.")
        .range(0, 1e6)
        .when([](const Object& o) {
            return o.motion == Motion::Keyframed && o.shape.type == ShapeType::Mesh && o.keys.empty();
        });
    g.heading("Direction");
    addDirection(g, loose);
    g.add("hidden_pieces", "Hidden pieces", &Object::hiddenPieces,
          "The numbers of fragments to leave out of pictures and exports, with commas between.")
        .keepsBake()
        .when(std::mem_fn(&Object::comesApart));
    addBreaking(g);
    g.need(has::liftedDust, "No dust is lifted while dust.rate is 0.", {"dusty"});
    g.need(has::looseBodies, "Nothing is rigid or breakable.", {"friction"});
    g.need([](const Scene& s) { return std::ranges::any_of(s.charges, &Charge::enabled); },
           "There is no blast.", {"trail"});
    return g.build();
}

Group keyGroup() {
    GroupBuilder g(GroupId::Keys, "keys", "Key",
                   [](auto& s, Item i) -> auto& { return s.objects[i.index].keys[i.key]; });
    g.asList([](auto& s, Item i) -> auto& { return s.objects[i.index].keys; }, GroupId::Objects);
    g.onlyIn([](const Scene& s, Item owner) { return s.objects[owner.index].motion == Motion::Keyframed; });
    addKey(g);
    return g.build();
}

Group overrideGroup() {
    GroupBuilder g(GroupId::Overrides, "overrides", "Part",
                   [](auto& s, Item i) -> auto& { return s.objects[i.index].overrides[i.key]; });
    g.asList([](auto& s, Item i) -> auto& { return s.objects[i.index].overrides; }, GroupId::Objects);
    g.onlyIn([](const Scene& s, Item owner) { return s.objects[owner.index].shape.type == ShapeType::Mesh; });
    g.add("part", "Name", &PartOverride::part,
          "One of the file's parts or groups. With settings of its own, it is a body of its own.");
    g.add("enabled", "Enabled", &PartOverride::enabled, "Off leaves it out.");
    g.add("motion", "Motion", &PartOverride::motion, "In place of its object's.",
          {"same", "fixed", "rigid", "keyframed", "breakable"});
    g.add("material", "Material", &PartOverride::material, "In place of its object's.",
          {"same", "concrete", "brick", "glass", "ceramic", "steel", "wood", "plastic", "foam"});
    addDirection(g, [](const PartOverride& own) {
        return own.motion != PartMotion::Fixed && own.motion != PartMotion::Keyframed;
    });
    return g.build();
}

Group pieceGroup() {
    GroupBuilder g(GroupId::Pieces, "pieces", "Piece",
                   [](auto& s, Item i) -> auto& { return s.objects[i.index].pieces[i.key]; });
    g.asList([](auto& s, Item i) -> auto& { return s.objects[i.index].pieces; }, GroupId::Objects);
    g.onlyIn([](const Scene& s, Item owner) { return s.objects[owner.index].comesApart(); });
    g.add("position", "Position", &DirectedPiece::position,
          "In the shape's own space. Whichever piece has this point is directed, however the object breaks.")
        .in(D::Length);
    addDirection(g, [](const DirectedPiece&) { return true; });
    return g.build();
}

Group regionGroup() {
    GroupBuilder g(GroupId::Regions, "regions", "Region",
                   [](auto& s, Item i) -> auto& { return s.objects[i.index].regions[i.key]; });
    g.asList([](auto& s, Item i) -> auto& { return s.objects[i.index].regions; }, GroupId::Objects);
    g.onlyIn([](const Scene& s, Item owner) { return s.objects[owner.index].motion == Motion::Breakable; });
    g.add("position", "Position", &Region::position,
          "Of a box within which it is weaker or stronger, in the shape's own space.")
        .in(D::Length);
    g.add("size", "Size", &Region::size, "Of that box.").in(D::Length).range(1e-6, 1e6);
    g.add("strength", "Strength", &Region::strength,
          "Times the object's. Where regions overlap, they multiply.")
        .range(1e-3, 1e3);
    return g.build();
}

Group anchorGroup() {
    GroupBuilder g(GroupId::Anchors, "anchors", "Anchor",
                   [](auto& s, Item i) -> auto& { return s.objects[i.index].anchors[i.key]; });
    g.asList([](auto& s, Item i) -> auto& { return s.objects[i.index].anchors; }, GroupId::Objects);
    g.onlyIn([](const Scene& s, Item owner) { return s.objects[owner.index].motion == Motion::Breakable; });
    g.add("position", "Position", &Anchor::position,
          "Of a box within which a breakable object is held, in the shape's own space.")
        .in(D::Length);
    g.add("size", "Size", &Anchor::size, "Of that box.").in(D::Length).range(1e-6, 1e6);
    return g.build();
}

} // namespace brisance
