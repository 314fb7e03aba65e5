"""The shapes and materials of tracers, dust, sparks and clods."""

from pathlib import Path
from typing import Any, Callable

import bpy
from mathutils import Vector

from .colours import linear, rgba
from .fire import radiance_at
from .nodes import add_node, attribute, calculate, new_material, set_surface
from .shot import Shot, add_object

# Dust that is not in the volume becomes an even haze of this extinction a metre.
DUST_HAZE = 0.2


def as_balls(tree: Any, vertices: Any, shot: Shot) -> Any:
    radius = add_node(tree, "GeometryNodeInputRadius", {}).outputs[0]
    return add_node(tree, "GeometryNodeMeshToPoints", {0: vertices, "Radius": radius}).outputs[0]


def as_haze(tree: Any, vertices: Any, shot: Shot) -> Any:
    # A puff narrower than a voxel would vanish.
    radius = calculate(tree, "MAXIMUM", add_node(tree, "GeometryNodeInputRadius", {}).outputs[0], shot["voxel"])
    # By way of points, since Blender 5.0 crashes if it makes a volume of an empty mesh.
    node = add_node(tree, "GeometryNodePointsToVolume", {0: as_balls(tree, vertices, shot), "Radius": radius})
    if bpy.app.version < (5, 0, 0):
        node.resolution_mode = "VOXEL_SIZE"
    else:
        node.inputs["Resolution Mode"].default_value = "Size"
    node.inputs["Voxel Size"].default_value = shot["voxel"] / 2
    return node.outputs[0]


def as_streaks(tree: Any, vertices: Any, shot: Shot) -> Any:
    def vector(name: str) -> Any:
        node = add_node(tree, "GeometryNodeInputNamedAttribute", {"Name": name}, data_type="FLOAT_VECTOR")
        return next(output for output in node.outputs if output.enabled)

    rod = add_node(tree, "GeometryNodeMeshCylinder", {"Vertices": 6, "Radius": 1, "Depth": 1}).outputs[0]
    rods = add_node(tree, "GeometryNodeInstanceOnPoints",
                    {0: vertices, "Instance": rod, "Rotation": vector("streak_rotation"), "Scale": vector("streak_scale")})
    return add_node(tree, "GeometryNodeRealizeInstances", {0: rods.outputs[0]}).outputs[0]


def add_shaped_points(name: str, folder: Path, shot: Shot, material: Any, shape: Callable[[Any, Any, Shot], Any]) -> Any:
    mesh = bpy.data.meshes.new(name)
    mesh["brisance_points"], mesh["brisance_folder"] = name, str(folder)
    mesh["brisance_first_frame"], mesh["brisance_velocity_scales"] = shot["first_frame"], shot["velocity_scales"]
    if "frame_offset" in shot:
        mesh["brisance_frame_offset"] = shot["frame_offset"]
    mesh.materials.append(material)
    tree = bpy.data.node_groups.new(f"Brisance {name}", "GeometryNodeTree")
    for side, old_sockets in [("INPUT", "inputs"), ("OUTPUT", "outputs")]:
        if hasattr(tree, "interface"):
            tree.interface.new_socket("Geometry", in_out=side, socket_type="NodeSocketGeometry")
        else:
            getattr(tree, old_sockets).new("NodeSocketGeometry", "Geometry")
    shaped = shape(tree, add_node(tree, "NodeGroupInput", {}).outputs[0], shot)
    painted = add_node(tree, "GeometryNodeSetMaterial", {0: shaped, "Material": material})
    add_node(tree, "NodeGroupOutput", {0: painted.outputs[0]})
    made = add_object(name, mesh, shot)
    # A mesh holds floats, which are too coarse for a set that is far from the world's origin.
    x, y, z = origin = shot.get("origin", [0.0, 0.0, 0.0])
    mesh["brisance_origin"], made.location = [x, z, -y] if shot["up"] == "y" else origin, Vector(origin) * made.scale
    made.modifiers.new("Brisance", "NODES").node_group = tree
    return made


def add_points(name: str, folder: Path, shot: Shot, material: Any, as_volume: bool) -> Any:
    return add_shaped_points(name, folder, shot, material, as_haze if as_volume else as_balls)


def add_particles(folder: Path, shot: Shot) -> None:
    fire, dust = new_material("Brisance tracers"), new_material("Brisance dust")
    set_surface(fire.node_tree, "ShaderNodeEmission", attribute(fire.node_tree, "colour", "Color"))
    haze = add_node(dust.node_tree, "ShaderNodeVolumePrincipled",
                    {"Color": rgba(linear(shot["dust"]["colour"])), "Density": DUST_HAZE * shot["dust"]["opacity"]})
    add_node(dust.node_tree, "ShaderNodeOutputMaterial", {"Volume": haze.outputs[0]})
    # Hidden where the volume shows the same: it always has the fire, and has all the dust once it is refined.
    for points, in_volume in [(add_points("dust", folder, shot, dust, as_volume=True), shot.get("refined", False)),
                              (add_points("fire", folder, shot, fire, as_volume=False), True)]:
        points.hide_render = in_volume and "vdb" in shot["formats"]
        points.hide_set(points.hide_render)
    # A frame handler changes their meshes, which the interface must not read during a render.
    bpy.context.scene.render.use_lock_interface = True


def add_debris(folder: Path, shot: Shot) -> None:
    sparks, clods = new_material("Brisance sparks"), new_material("Brisance clods")
    tree = sparks.node_tree
    glow = set_surface(tree, "ShaderNodeEmission", radiance_at(tree, attribute(tree, "streak_kelvin"), shot["debris"]["glow"]))
    tree.links.new(attribute(tree, "streak_brightness"), glow.inputs["Strength"])
    set_surface(clods.node_tree, "ShaderNodeBsdfDiffuse", attribute(clods.node_tree, "colour", "Color"))
    streaks = add_shaped_points("sparks", folder, shot, sparks, as_streaks)
    streaks.data["brisance_streak_seconds"] = shot["debris"]["streak"] / shot["fps"]
    add_points("clods", folder, shot, clods, as_volume=False)
