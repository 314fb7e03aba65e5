#pragma once // Internal: see app/api.

#include "core/scene/ParameterBuilder.h"

// The parameters that charges, objects and forces have in common.

namespace brisance {

/// As the window makes a new primitive, so that it stays about as large when its type is changed.
inline bool isSizedForEveryType(const Placed& placed) {
    using enum ShapeType;
    const Shape usual;
    const Shape& shape = placed.shape;
    const auto is = [&](auto... types) { return ((shape.type == types) || ...); };
    return (is(Sphere, Cylinder, Torus) || shape.radius != usual.radius) &&
           (is(Torus) || shape.tubeRadius != usual.tubeRadius) &&
           (is(Cylinder) || shape.height != usual.height) && (is(Cuboid, Wedge) || shape.size != usual.size);
}

template <class Builder, class Test>
void addPlacement(Builder& g, Test isUnkeyed, const char* whyUnkeyedShape = nullptr) {
    const auto shape = [](auto member) {
        return [member](auto& placed) -> auto& { return placed.shape.*member; };
    };
    const auto is = [](auto... types) {
        return [=](const Placed& p) { return ((p.shape.type == types) || ...); };
    };
    using enum ShapeType;
    g.heading("Placement");
    g.add("position", "Position", &Placed::position, "Of a primitive's centre, or a mesh's own origin.")
        .in(Dimension::Length)
        .standsByUnless(isUnkeyed);
    g.add("rotation", "Rotation", &Placed::rotation, "XYZ Euler angles, as in Blender.")
        .in(Dimension::Angle)
        .standsByUnless(isUnkeyed);
    g.add("scale", "Scale", &Placed::scale, "Along the shape's own axes. Negative mirrors it.");
    g.heading("Shape");
    if (whyUnkeyedShape != nullptr)
        g.unkeyedFollow(whyUnkeyedShape);
    g.add("shape.type", "Type", shape(&Shape::type),
          "A cylinder and a torus stand along Z. A wedge's sharp edge is upright and points along −X.",
          {"sphere", "box", "cylinder", "torus", "wedge", "mesh"});
    g.add("shape.radius", "Radius", shape(&Shape::radius), "Half its width.")
        .in(Dimension::Length)
        .range(1e-6, 1e6)
        .when(is(Sphere, Cylinder, Torus))
        .inReserve(isSizedForEveryType);
    g.add("shape.tube_radius", "Tube radius", shape(&Shape::tubeRadius),
          "Of a torus's tube, which is centred on the circle of its Radius and is no thicker than that.")
        .in(Dimension::Length)
        .range(1e-6, 1e6)
        .when(is(Torus))
        .inReserve(isSizedForEveryType);
    g.add("shape.height", "Height", shape(&Shape::height), "Of a cylinder.")
        .in(Dimension::Length)
        .range(1e-6, 1e6)
        .when(is(Cylinder))
        .inReserve(isSizedForEveryType);
    g.add("shape.size", "Size", shape(&Shape::size), "Of a box, or of the box around a wedge.")
        .in(Dimension::Length)
        .range(1e-6, 1e6)
        .when(is(Cuboid, Wedge))
        .inReserve(isSizedForEveryType);
    g.add("shape.file", "File", shape(&Shape::file),
          "Any mesh that Assimp reads, relative to the scene file.")
        .asFile()
        .when(is(Mesh));
    g.add("shape.unit", "File unit", shape(&Shape::unit),
          "The length of one unit of the file. Automatic takes what the file states, or else a metre.")
        .in(Dimension::Length)
        .range(1e-9, 1e6)
        .special(kAutomatic, "auto")
        .when(is(Mesh));
    g.add("shape.up", "Up axis", shape(&Shape::up),
          "Of the file. Automatic takes what the file states, or else its format's custom.",
          {"auto", "x", "y", "z"})
        .when(is(Mesh));
    g.add("shape.interior", "Interior", shape(&Shape::interior),
          "What lies within a surface with holes. Automatic fills it, unless it is a sheet or has a doorway.",
          {"auto", "solid", "hollow"})
        .when(is(Mesh))
        .idleIf(
            [](const auto& p) {
                return !std::is_same_v<decltype(p), const Object&> && p.shape.interior != Interior::Hollow;
            },
            "Its mesh is always filled.");
    g.add("shape.part", "Only the part", shape(&Shape::part),
          "The name of one of the file's parts or groups. Empty takes all.")
        .when(is(Mesh));
    g.add("shape.without", "Without", shape(&Shape::without),
          "The names of parts or groups to leave out, with a bar between.")
        .when(is(Mesh));
}

template <class Builder>
void addIdentity(Builder& g) {
    g.add("name", "Name", &Placed::name, "Shown in the window and written to the cache.");
    g.add("enabled", "Enabled", &Placed::enabled, "Off leaves it out of the simulation.");
    g.add("hidden", "Hidden", &Placed::hidden, "In the viewport only.").keepsBake();
}

} // namespace brisance
