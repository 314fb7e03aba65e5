"""File > Import > Brisance shot: a folder that Brisance exported, set up to play and render."""

import json
import math
from pathlib import Path
from typing import Any

import bpy
import numpy
from bpy_extras.io_utils import ImportHelper
from mathutils import Vector

bl_info = {
    "name": "Brisance shot",
    "description": "Imports the volumes, bodies, cameras and particles of a Brisance export",
    "version": (1, 0, 0),
    "blender": (3, 4, 0),
    "location": "File > Import > Brisance shot",
    "category": "Import-Export",
}

MANIFEST = "brisance-shot.json"
# As in Brisance's own pictures: the m² that a kilogram of smoke shades, and a flame's extinction a metre for each MW/m³.
SMOKE_AREA = 14
FLAME_SOOT = 0.25
# Dust becomes an even haze of this extinction a metre.
DUST_HAZE = 0.2
# A spark is this many times brighter than its colour.
SPARK_GAIN = 100
PLY_TYPES = {"float": "<f4", "int": "<i4", "uchar": "u1"}

Shot = dict[str, Any]


def linear(srgb: Any) -> Any:
    srgb = numpy.asarray(srgb)
    return numpy.where(srgb <= 0.04045, srgb / 12.92, ((srgb + 0.055) / 1.055) ** 2.4)


def read_shot(folder: Path) -> Shot:
    if not (folder / MANIFEST).is_file():
        raise ValueError(f'"{folder}" has no {MANIFEST}. Choose a folder that Brisance has finished exporting to.')
    shot: Shot = json.loads((folder / MANIFEST).read_text(encoding="utf-8"))
    if shot["format"] > 1:
        raise ValueError("This shot is from a newer Brisance. Install the add-on that came with it.")
    return shot


def add_node(tree: Any, kind: str, inputs: dict[Any, Any], **settings: Any) -> Any:
    """An input is given a value, or another node's socket. Nodes are laid out in the order they are added."""
    node = tree.nodes.new(kind)
    node.location = (200 * (len(tree.nodes) // 2), -300 * (len(tree.nodes) % 2))
    for name, value in settings.items():
        setattr(node, name, value)
    for name, value in inputs.items():
        if isinstance(value, bpy.types.NodeSocket):
            tree.links.new(value, node.inputs[name])
        else:
            node.inputs[name].default_value = value
    return node


def new_material(name: str) -> Any:
    material = bpy.data.materials.new(name)
    material.use_nodes = True
    material.node_tree.nodes.clear()
    return material


def fire_material(shot: Shot) -> Any:
    """Smoke shades, and glows as a blackbody by as much as it shades."""
    material = new_material("Brisance fire and smoke")
    tree, fire = material.node_tree, shot["fire"]

    def grid(name: str) -> Any:
        return add_node(tree, "ShaderNodeAttribute", {}, attribute_name=name).outputs["Fac"] if name in shot["grids"] else 0

    def work(operation: str, *values: Any, label: str = "") -> Any:
        return add_node(tree, "ShaderNodeMath", dict(enumerate(values)), operation=operation, label=label).outputs[0]

    def remap(value: Any, ends: list[float], label: str) -> Any:
        return add_node(tree, "ShaderNodeMapRange", dict(enumerate([value, *ends])), label=label).outputs[0]

    flame_soot = work("MULTIPLY", grid("flame"), FLAME_SOOT * fire.get("flame_gain", 1))
    soot = work("MULTIPLY_ADD", grid("density"), SMOKE_AREA, flame_soot)
    shade = work("MULTIPLY", soot, fire["opacity"], label="Opacity")
    kelvin = work("MULTIPLY", grid("temperature"), shot["kelvin_per_unit"], label="Kelvin")
    if fire["remap"]:
        kelvin = work("MAXIMUM", kelvin, remap(kelvin, fire["remap"], "Gas temperature to shown"))
    # Brightness follows the fourth power of the temperature, and dies where a real blackbody turns invisible.
    radiance = work("MULTIPLY", work("POWER", remap(kelvin, [0, 4000, 0, 4000 / 1900], "Heat"), 4),
                    work("POWER", remap(kelvin, [1000, 1800, 0, 1], "Visible"), 2))
    glow = work("MULTIPLY", work("MULTIPLY", radiance, shade), 1.3 * 2 ** fire["exposure"], label="Brightness")
    colour = add_node(tree, "ShaderNodeBlackbody", {0: kelvin}).outputs[0]
    volume = add_node(tree, "ShaderNodeVolumePrincipled", {
        "Color": (*linear(fire["smoke_colour"]), 1), "Density": shade, "Density Attribute": "",
        "Emission Strength": glow, "Emission Color": colour})
    add_node(tree, "ShaderNodeOutputMaterial", {"Volume": volume.outputs[0]})
    return material


def add_object(name: str, data: Any, shot: Shot) -> Any:
    made = bpy.data.objects.new(name, data)
    made.rotation_euler.x = math.pi / 2 if shot["up"] == "y" else 0
    # As the glTF importer scales the bodies.
    made.scale *= 1 / bpy.context.scene.unit_settings.scale_length
    bpy.context.collection.objects.link(made)
    return made


def add_volume(folder: Path, shot: Shot) -> None:
    first = shot["first_frame"]
    volume = bpy.data.volumes.new("explosion")
    volume.filepath = str(folder / f"volume.{first:04}.vdb")
    volume.is_sequence = True
    volume.frame_start, volume.frame_offset, volume.frame_duration = first, first - 1, shot["last_frame"] - first + 1
    # The grid is in metres a simulated second, and motion blur wants them a second of playback.
    volume.velocity_unit = "SECOND"
    scales = shot["velocity_scales"]
    volume.velocity_scale = scales[0]
    if not math.isclose(min(scales), max(scales), rel_tol=1e-6):
        for frame, volume.velocity_scale in enumerate(scales, first):
            volume.keyframe_insert("velocity_scale", frame=frame)
    volume.materials.append(fire_material(shot))
    made = add_object("explosion", volume, shot)
    # OpenVDB's indices name the centres of voxels, but Blender draws them as low corners.
    made.delta_location = made.matrix_basis.to_3x3() @ Vector([-shot["smoke_voxel"] / 2] * 3)


def add_zoom(camera: Any, shot: Shot) -> None:
    """glTF cannot animate a lens. Blender adds a number to a name that is taken."""
    zooms = shot.get("lenses_over_sensors", {})
    lenses = zooms.get(camera.name) or zooms.get(camera.name.rpartition(".")[0], [])
    if lenses and not math.isclose(min(lenses), max(lenses), rel_tol=1e-6):
        camera.data.sensor_fit = "HORIZONTAL"
        for frame, lens in enumerate(lenses, shot["first_frame"]):
            camera.data.lens = lens * camera.data.sensor_width
            camera.data.keyframe_insert("lens", frame=frame)


def add_bodies(folder: Path, shot: Shot) -> None:
    scene = bpy.context.scene
    # Blender 3.4's glTF importer uses this name, which NumPy 1.24 dropped.
    vars(numpy).setdefault("bool", bool)
    actions, objects = set(bpy.data.actions), set(bpy.data.objects)
    bpy.ops.import_scene.gltf(filepath=str(folder / "bodies.glb"))
    # It ignores the fraction of a rate such as 23.976. Our keys are on whole and half frames.
    stretch = shot["fps"] / scene.render.fps
    for action in set(bpy.data.actions) - actions:
        for curve in action.fcurves:
            keys = numpy.empty((len(curve.keyframe_points), 2), numpy.float32)
            curve.keyframe_points.foreach_get("co", keys.ravel())
            keys[:, 0] = numpy.round(2 * stretch * keys[:, 0]) / 2 + shot["frame_at_gltf_time_zero"]
            curve.keyframe_points.foreach_set("co", keys.ravel())
            curve.update()
    for made in set(bpy.data.objects) - objects:
        for collection in made.users_collection:
            collection.objects.unlink(made)
        bpy.context.collection.objects.link(made)
        if made.animation_data:
            # The importer's muted copies of the same actions.
            for track in list(made.animation_data.nla_tracks):
                made.animation_data.nla_tracks.remove(track)
        if made.type == "CAMERA":
            add_zoom(made, shot)
        if made.type == "CAMERA" and made.get("brisance_renders"):
            scene.camera = made
            scene.render.resolution_x, scene.render.resolution_y = shot["size"]


def read_points(file: Path) -> Any:
    header, _, body = file.read_bytes().partition(b"end_header\n")
    fields = [line.split()[1:] for line in header.decode().splitlines() if line.startswith("property")]
    return numpy.frombuffer(body, [(name, PLY_TYPES[kind]) for kind, name in fields])


def load_points(mesh: Any, frame: int) -> None:
    """Fills the mesh with that frame's points, or with none beyond the shot."""
    mesh.clear_geometry()
    file = Path(bpy.path.abspath(mesh["brisance_folder"])) / f"{mesh['brisance_points']}.{frame:04}.ply"
    if not file.is_file():
        return
    points = read_points(file)

    def columns(*names: str) -> Any:
        return numpy.column_stack([points[name] for name in names])

    mesh.vertices.add(len(points))
    mesh.vertices.foreach_set("co", columns("x", "y", "z").ravel())
    colours = numpy.column_stack([linear(columns("red", "green", "blue") / 255), numpy.ones(len(points))])
    scales = mesh["brisance_velocity_scales"]
    velocities = columns("vx", "vy", "vz") * scales[min(max(frame - mesh["brisance_first_frame"], 0), len(scales) - 1)]
    for name, kind, member, values in [("id", "INT", "value", columns("id")), ("radius", "FLOAT", "value", columns("radius")),
                                       ("temperature", "FLOAT", "value", columns("temperature")),
                                       ("velocity", "FLOAT_VECTOR", "vector", velocities),
                                       ("colour", "FLOAT_COLOR", "color", colours)]:
        attribute = mesh.attributes.get(name) or mesh.attributes.new(name, kind, "POINT")
        attribute.data.foreach_set(member, values.astype(numpy.int32 if kind == "INT" else numpy.float32).ravel())
    mesh.update()


def follow_frame(scene: Any, _: Any = None) -> None:
    """Blender cannot play a sequence of PLY files by itself."""
    for shown in scene.objects:
        if shown.type == "MESH" and "brisance_points" in shown.data:
            load_points(shown.data, scene.frame_current)


def add_points(name: str, folder: Path, shot: Shot, material: Any, as_volume: bool) -> Any:
    mesh = bpy.data.meshes.new(name)
    mesh["brisance_points"], mesh["brisance_folder"] = name, str(folder)
    mesh["brisance_first_frame"], mesh["brisance_velocity_scales"] = shot["first_frame"], shot["velocity_scales"]
    mesh.materials.append(material)
    tree = bpy.data.node_groups.new(f"Brisance {name}", "GeometryNodeTree")
    for side, old_sockets in [("INPUT", "inputs"), ("OUTPUT", "outputs")]:
        if hasattr(tree, "interface"):
            tree.interface.new_socket("Geometry", in_out=side, socket_type="NodeSocketGeometry")
        else:
            getattr(tree, old_sockets).new("NodeSocketGeometry", "Geometry")
    vertices = add_node(tree, "NodeGroupInput", {}).outputs[0]
    radius = add_node(tree, "GeometryNodeInputRadius", {}).outputs[0]
    if as_volume:
        # A puff narrower than a voxel would vanish.
        radius = add_node(tree, "ShaderNodeMath", {0: radius, 1: shot["voxel"]}, operation="MAXIMUM").outputs[0]
        shape = add_node(tree, "GeometryNodePointsToVolume", {0: vertices, "Radius": radius, "Voxel Size": shot["voxel"] / 2},
                         resolution_mode="VOXEL_SIZE")
    else:
        shape = add_node(tree, "GeometryNodeMeshToPoints", {0: vertices, "Radius": radius})
    painted = add_node(tree, "GeometryNodeSetMaterial", {0: shape.outputs[0], "Material": material})
    add_node(tree, "NodeGroupOutput", {0: painted.outputs[0]})
    made = add_object(name, mesh, shot)
    made.modifiers.new("Brisance", "NODES").node_group = tree
    return made


def add_particles(folder: Path, shot: Shot) -> None:
    sparks, dust = new_material("Brisance tracers"), new_material("Brisance dust")
    colour = add_node(sparks.node_tree, "ShaderNodeAttribute", {}, attribute_name="colour").outputs["Color"]
    glow = add_node(sparks.node_tree, "ShaderNodeEmission", {"Color": colour})
    add_node(sparks.node_tree, "ShaderNodeOutputMaterial", {"Surface": glow.outputs[0]})
    haze = add_node(dust.node_tree, "ShaderNodeVolumePrincipled",
                    {"Color": (*linear(shot["dust"]["colour"]), 1), "Density": DUST_HAZE * shot["dust"]["opacity"]})
    add_node(dust.node_tree, "ShaderNodeOutputMaterial", {"Volume": haze.outputs[0]})
    add_points("dust", folder, shot, dust, as_volume=True)
    tracers = add_points("fire", folder, shot, sparks, as_volume=False)
    # They show the same fire as the volume does.
    tracers.hide_render = "vdb" in shot["formats"]
    tracers.hide_set(tracers.hide_render)
    # A frame handler changes their meshes, which the interface must not read during a render.
    bpy.context.scene.render.use_lock_interface = True


def add_debris(folder: Path, shot: Shot) -> None:
    glow = {"Strength": SPARK_GAIN * shot["debris"]["brightness"]}
    for name, shader in [("sparks", "ShaderNodeEmission"), ("clods", "ShaderNodeBsdfDiffuse")]:
        inputs = glow if name == "sparks" else {}
        material = new_material(f"Brisance {name}")
        tree = material.node_tree
        colour = add_node(tree, "ShaderNodeAttribute", {}, attribute_name="colour").outputs["Color"]
        add_node(tree, "ShaderNodeOutputMaterial", {"Surface": add_node(tree, shader, {"Color": colour, **inputs}).outputs[0]})
        add_points(name, folder, shot, material, as_volume=False)


def add_sun(sun: dict[str, float]) -> None:
    light = bpy.data.objects.new("sun", bpy.data.lights.new("sun", "SUN"))
    light.data.energy = 3 * sun["strength"]
    light.rotation_euler = (0, math.radians(90 - sun["elevation"]), math.radians(sun["azimuth"]))
    bpy.context.collection.objects.link(light)


def import_shot(folder: Path) -> None:
    shot = read_shot(folder)
    scene, layer = bpy.context.scene, bpy.context.view_layer
    scene.render.fps, scene.render.fps_base = max(1, round(shot["fps"])), 1
    scene.frame_start, scene.frame_end = shot["first_frame"], shot["last_frame"]
    collection = bpy.data.collections.new(folder.name)
    scene.collection.children.link(collection)
    layer.active_layer_collection = layer.layer_collection.children[collection.name]
    if "gltf" in shot["formats"]:
        add_bodies(folder, shot)
    scene.render.fps_base = scene.render.fps / shot["fps"]
    if "vdb" in shot["formats"]:
        add_volume(folder, shot)
    if "ply" in shot["formats"]:
        add_particles(folder, shot)
        if shot.get("debris"):
            add_debris(folder, shot)
    if not any(light.type == "LIGHT" and light.data.type == "SUN" for light in scene.objects):
        add_sun(shot["sun"])
    scene.frame_set(shot["first_frame"])


class ImportBrisanceShot(bpy.types.Operator, ImportHelper):  # type: ignore[misc]
    """Import a folder that Brisance exported"""

    bl_idname = "import_scene.brisance"
    bl_label = "Import Brisance shot"
    bl_options = {"UNDO"}

    filename_ext = ".json"
    filter_glob: bpy.props.StringProperty(default=MANIFEST, options={"HIDDEN"})  # type: ignore[valid-type]  # noqa: F821

    def execute(self, context: Any) -> set[str]:
        chosen = Path(bpy.path.abspath(self.filepath)).absolute()
        try:
            import_shot(chosen if chosen.is_dir() else chosen.parent)
        except (OSError, ValueError, RuntimeError) as error:
            self.report({"ERROR"}, str(error))
            return {"CANCELLED"}
        return {"FINISHED"}


def draw_menu_entry(menu: Any, context: Any) -> None:
    menu.layout.operator(ImportBrisanceShot.bl_idname, text="Brisance shot")


def register() -> None:
    bpy.utils.register_class(ImportBrisanceShot)
    bpy.types.TOPBAR_MT_file_import.append(draw_menu_entry)
    bpy.app.handlers.frame_change_pre.append(bpy.app.handlers.persistent(follow_frame))


def unregister() -> None:
    bpy.app.handlers.frame_change_pre.remove(follow_frame)
    bpy.types.TOPBAR_MT_file_import.remove(draw_menu_entry)
    bpy.utils.unregister_class(ImportBrisanceShot)
