"""File > Import > Brisance shot: a folder that Brisance exported, set up to play and render."""

# Written by resources/blender/join.py from the package beside it. Edit that, and run it again.

import bpy
import importlib
import json
import math
import numpy
import sys
from bpy_extras.io_utils import ImportHelper
from mathutils import Color, Matrix, Vector
from pathlib import Path
from typing import Any, Callable


# ---- A shot's manifest, and how what it holds is placed in the scene.

MANIFEST = "brisance-shot.json"

Shot = dict[str, Any]


def read_shot(folder: Path) -> Shot:
    if not (folder / MANIFEST).is_file():
        raise ValueError(f'"{folder}" has no {MANIFEST}. Choose a folder that Brisance has finished exporting to.')
    shot: Shot = json.loads((folder / MANIFEST).read_text(encoding="utf-8"))
    if shot["format"] > 1:
        raise ValueError("This shot is from a newer Brisance. Install the add-on that came with it.")
    return shot


def add_object(name: str, data: Any, shot: Shot) -> Any:
    made = bpy.data.objects.new(name, data)
    made.rotation_euler.x = math.pi / 2 if shot["up"] == "y" else 0
    # As the glTF importer scales the bodies.
    made.scale *= 1 / bpy.context.scene.unit_settings.scale_length
    bpy.context.collection.objects.link(made)
    return made


# ---- Brisance's colours, under any OpenColorIO config.


def linear(srgb: Any) -> Any:
    srgb = numpy.asarray(srgb)
    return numpy.where(srgb <= 0.04045, srgb / 12.92, ((srgb + 0.055) / 1.055) ** 2.4)


def in_working_space(rec709: Any) -> Any:
    """Our colours have sRGB's primaries, and under an ACES config Blender's do not."""
    primaries = [Color(primary).from_rec709_linear_to_scene_linear() for primary in numpy.identity(3)]
    return numpy.asarray(rec709) @ numpy.array(primaries)


def rgba(rec709: Any) -> tuple[float, ...]:
    return (*in_working_space(rec709), 1)


def choose(owner: Any, setting: str, names: list[str]) -> bool:
    """Takes the first that the OpenColorIO config has, and returns whether there is one."""
    for name in names:
        try:
            setattr(owner, setting, name)
        except TypeError:
            continue
        return True
    return False


# ---- Bodies and cameras, from the glTF file.

# A body that spins fast has keys between frames, up to this many.
STEPS_IN_A_FRAME = 16


def add_zoom(camera: Any, shot: Shot) -> None:
    """glTF cannot animate a lens. Blender adds a number to a name that is taken."""
    zooms = shot.get("lenses_over_sensors", {})
    lenses = zooms.get(camera.name) or zooms.get(camera.name.rpartition(".")[0], [])
    if lenses and not math.isclose(min(lenses), max(lenses), rel_tol=1e-6):
        camera.data.sensor_fit = "HORIZONTAL"
        for frame, lens in enumerate(lenses, shot["first_frame"]):
            camera.data.lens = lens * camera.data.sensor_width
            camera.data.keyframe_insert("lens", frame=frame)


def curves_of(action: Any) -> list[Any]:
    """From Blender 4.4 one action may move many objects, each by a channel bag of its own."""
    if bpy.app.version < (4, 4, 0):
        return list(action.fcurves)
    return [curve for layer in action.layers for strip in layer.strips for bag in strip.channelbags for curve in bag.fcurves]


def add_bodies(folder: Path, shot: Shot) -> None:
    scene = bpy.context.scene
    # Blender 3.4's glTF importer uses this name, which NumPy 1.24 dropped.
    vars(numpy).setdefault("bool", bool)
    actions, objects = set(bpy.data.actions), set(bpy.data.objects)
    bpy.ops.import_scene.gltf(filepath=str(folder / "bodies.glb"))
    # It ignores the fraction of a rate such as 23.976. Our keys are on frames, and even steps between them.
    stretch = shot["fps"] / scene.render.fps
    for action in set(bpy.data.actions) - actions:
        for curve in curves_of(action):
            keys = numpy.empty((len(curve.keyframe_points), 2), numpy.float32)
            curve.keyframe_points.foreach_get("co", keys.ravel())
            keys[:, 0] = numpy.round(STEPS_IN_A_FRAME * stretch * keys[:, 0]) / STEPS_IN_A_FRAME + shot["frame_at_gltf_time_zero"]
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


# ---- Building trees of shader and geometry nodes.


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


def empty_tree(owner: Any) -> Any:
    if bpy.app.version < (5, 0, 0):
        owner.use_nodes = True
    owner.node_tree.nodes.clear()
    return owner.node_tree


def new_material(name: str) -> Any:
    material = bpy.data.materials.new(name)
    empty_tree(material)
    return material


def set_surface(tree: Any, shader: str, colour: Any) -> Any:
    node = add_node(tree, shader, {"Color": colour})
    add_node(tree, "ShaderNodeOutputMaterial", {"Surface": node.outputs[0]})
    return node


def calculate(tree: Any, operation: str, *values: Any, label: str = "") -> Any:
    return add_node(tree, "ShaderNodeMath", dict(enumerate(values)), operation=operation, label=label).outputs[0]


def remap(tree: Any, value: Any, ends: list[Any], label: str) -> Any:
    return add_node(tree, "ShaderNodeMapRange", dict(enumerate([value, *ends])), label=label).outputs[0]


def attribute(tree: Any, name: str, output: str = "Fac") -> Any:
    return add_node(tree, "ShaderNodeAttribute", {}, attribute_name=name).outputs[output]


def ramp(tree: Any, position: Any, colours: list[list[float]], label: str) -> Any:
    """The colours are evenly spaced, and may be brighter than 1."""
    node = add_node(tree, "ShaderNodeValToRGB", {0: position}, label=label)
    stops = node.color_ramp.elements
    for index in range(1, len(colours) - 1):
        stops.new(index / (len(colours) - 1))
    for stop, colour in zip(stops, colours):
        stop.color = rgba(colour)
    return node.outputs[0]


# ---- Playing a sequence of PLY files as a mesh's vertices.

PLY_TYPES = {"double": "<f8", "float": "<f4", "int": "<i4", "uchar": "u1"}


def read_points(file: Path) -> Any:
    header, _, body = file.read_bytes().partition(b"end_header\n")
    fields = [line.split()[1:] for line in header.decode().splitlines() if line.startswith("property")]
    return numpy.frombuffer(body, [(name, PLY_TYPES[kind]) for kind, name in fields])


def streak_attributes(paths: Any, points: Any) -> dict[str, tuple[str, Any]]:
    """A rod along each spark's path, which gives off as much light as the spark. It has no velocity to blur it again."""
    (x, y, z), radii = paths.T, points["radius"]
    lengths = numpy.linalg.norm(paths, axis=1) + 2 * radii
    turns = [numpy.zeros_like(x), numpy.arctan2(numpy.hypot(x, y), z), numpy.arctan2(y, x)]
    return {"streak_rotation": ("FLOAT_VECTOR", numpy.column_stack(turns)),
            "streak_scale": ("FLOAT_VECTOR", numpy.column_stack([radii, radii, lengths])),
            # Cycles looks for "temperature" only in volumes.
            "streak_kelvin": ("FLOAT", points["temperature"]),
            "streak_brightness": ("FLOAT", math.pi / 2 * radii / numpy.maximum(lengths, 1e-9))}


def load_points(mesh: Any, frame: int) -> None:
    """Fills the mesh with that frame's points, or with none beyond the shot. An effect's last frame stays."""
    mesh.clear_geometry()
    if "brisance_frame_offset" in mesh:
        frame = min(frame - mesh["brisance_frame_offset"], mesh["brisance_first_frame"] + len(mesh["brisance_velocity_scales"]) - 1)
    file = Path(bpy.path.abspath(mesh["brisance_folder"])) / f"{mesh['brisance_points']}.{frame:04}.ply"
    if not file.is_file():
        return
    points = read_points(file)

    def columns(*names: str) -> Any:
        return numpy.column_stack([points[name] for name in names])

    mesh.vertices.add(len(points))
    mesh.vertices.foreach_set("co", (columns("x", "y", "z") - mesh.get("brisance_origin", 0)).astype(numpy.float32).ravel())
    colours = numpy.column_stack([in_working_space(linear(columns("red", "green", "blue") / 255)), numpy.ones(len(points))])
    scales = mesh["brisance_velocity_scales"]
    velocities = columns("vx", "vy", "vz") * scales[min(max(frame - mesh["brisance_first_frame"], 0), len(scales) - 1)]
    attributes = {"id": ("INT", columns("id")), "radius": ("FLOAT", columns("radius")),
                  "temperature": ("FLOAT", columns("temperature")), "colour": ("FLOAT_COLOR", colours)}
    if "brisance_streak_seconds" in mesh:
        attributes |= streak_attributes(velocities * mesh["brisance_streak_seconds"], points)
    else:
        attributes["velocity"] = "FLOAT_VECTOR", velocities
    for name, (kind, values) in attributes.items():
        stored = mesh.attributes.get(name) or mesh.attributes.new(name, kind, "POINT")
        stored.data.foreach_set({"FLOAT_VECTOR": "vector", "FLOAT_COLOR": "color"}.get(kind, "value"),
                                values.astype(numpy.int32 if kind == "INT" else numpy.float32).ravel())
    mesh.update()


def follow_frame(scene: Any, _: Any = None) -> None:
    """Blender cannot play a sequence of PLY files by itself."""
    for shown in scene.objects:
        if shown.type == "MESH" and "brisance_points" in shown.data:
            load_points(shown.data, scene.frame_current)


# ---- The material of fire, smoke and dust.

# As in release 0.1's pictures: the m² that a kilogram of smoke shades, and a flame's extinction a metre for each MW/m³.
SMOKE_AREA = 14
FLAME_SOOT = 0.25
# Flames are sheets of this temperature, far thinner than a voxel. Gas that burns so many MW/m³ is shown half way to it.
SHEET_KELVIN = 2100
HALF_AFLAME = 5


def radiance_at(tree: Any, kelvin: Any, glow: Shot) -> Any:
    return ramp(tree, remap(tree, kelvin, [*glow["kelvin"], 0, 1], "Heat"), glow["radiance"], "Fire's colours")


def release_01_shading(shot: Shot) -> Shot:
    """Its manifest has only the settings of the look."""
    fire = shot["fire"]
    return {"extinction": {"density": SMOKE_AREA * fire["opacity"], "flame": FLAME_SOOT * fire["opacity"]},
            "smoke_albedo": linear(fire["smoke_colour"]), "anisotropy": 0, "flame_sheets": False, "fire_light": 1}


def release_01_radiance(tree: Any, kelvin: Any, exposure: float) -> Any:
    """Brightness follows the fourth power of the temperature, and dies where a real blackbody turns invisible."""
    heat = calculate(tree, "POWER", remap(tree, kelvin, [0, 4000, 0, 4000 / 1900], "Heat"), 4)
    visible = calculate(tree, "POWER", remap(tree, kelvin, [1000, 1800, 0, 1], "Visible"), 2)
    brightness = calculate(tree, "MULTIPLY", calculate(tree, "MULTIPLY", heat, visible), 1.3 * 2 ** exposure)
    colour = add_node(tree, "ShaderNodeBlackbody", {0: kelvin}).outputs[0]
    return add_node(tree, "ShaderNodeVectorMath", {0: colour, 3: brightness}, operation="SCALE").outputs[0]


def soot_temperature(tree: Any, kelvin: Any, shot: Shot, shading: Shot) -> Any:
    """Soot is shown hotter than its gas."""
    if shot["fire"]["remap"]:
        return calculate(tree, "MAXIMUM", kelvin, remap(tree, kelvin, shot["fire"]["remap"], "Gas temperature to shown"))
    if not shading["flame_sheets"] or "flame" not in shot["grids"]:
        return kelvin
    flame = calculate(tree, "MULTIPLY", attribute(tree, "flame"), shot["fire"]["flame_gain"])
    aflame = calculate(tree, "DIVIDE", flame, calculate(tree, "ADD", flame, HALF_AFLAME))
    shortfall = calculate(tree, "MAXIMUM", calculate(tree, "SUBTRACT", SHEET_KELVIN, kelvin), 0)
    return calculate(tree, "MULTIPLY_ADD", shortfall, aflame, kelvin, label="Flame sheets")


def fire_material(shot: Shot) -> Any:
    """Soot and dust shade and scatter, and glow by as much as they shade."""
    material = new_material("Brisance fire and smoke")
    tree, shading = material.node_tree, shot.get("volume") or release_01_shading(shot)

    def add_extinction(grid: str, before: Any) -> Any:
        if grid not in shot["grids"] or grid not in shading["extinction"]:
            return before
        return calculate(tree, "MULTIPLY_ADD", attribute(tree, grid), shading["extinction"][grid], before,
                         label=f"Opacity of {grid}")

    soot = add_extinction("flame", add_extinction("density", 0))
    extinction = add_extinction("dust", soot)
    albedo = rgba(shading["smoke_albedo"])
    gas = calculate(tree, "MULTIPLY", attribute(tree, "temperature"), shot["kelvin_per_unit"], label="Kelvin")
    kelvin = soot_temperature(tree, gas, shot, shading)
    if extinction is not soot:
        sooty = calculate(tree, "DIVIDE", soot, extinction, label="Soot's share")
        albedo = ramp(tree, sooty, [shading["dust_albedo"], shading["smoke_albedo"]], "Dust to smoke")
        kelvin = remap(tree, sooty, [0, 1, gas, kelvin], "Dust is as hot as its gas")
    radiance = (radiance_at(tree, kelvin, shading["glow"]) if "glow" in shading
                else release_01_radiance(tree, kelvin, shot["fire"]["exposure"]))
    brightness = calculate(tree, "MULTIPLY", extinction, 1, label="Brightness")
    if shading["fire_light"] != 1:
        seen = add_node(tree, "ShaderNodeLightPath", {}).outputs["Is Camera Ray"]
        brightness = calculate(tree, "MULTIPLY", brightness, remap(tree, seen, [0, 1, shading["fire_light"], 1], "Firelight"))
    volume = add_node(tree, "ShaderNodeVolumePrincipled", {
        "Color": albedo, "Density": extinction, "Density Attribute": "", "Anisotropy": shading["anisotropy"],
        "Emission Strength": brightness, "Emission Color": radiance})
    add_node(tree, "ShaderNodeOutputMaterial", {"Volume": volume.outputs[0]})
    return material


# ---- The sun, the sky, the ground and the view.

# Blender's own setting scatters light in smoke only once, which leaves it black where the fire should light it.
VOLUME_BOUNCES = 8
# In metres from the set: far enough that its edge is lost in the haze.
GROUND_REACH = 2000
# What Blender's own OpenColorIO configs and ACES's call linear light with sRGB's primaries, and a view that adds no curve.
LINEAR_SPACES = ["Linear Rec.709", "Linear Rec.709 (sRGB)", "lin_rec709", "Utility - Linear - sRGB", "Linear"]
PLAIN_VIEWS = ["Standard", "Un-tone-mapped", "Video (colorimetric)"]


def add_sun(sun: dict[str, float], irradiance: list[float] | None = None) -> None:
    irradiance = irradiance or [3 * sun["strength"]] * 3
    light = bpy.data.objects.new("sun", bpy.data.lights.new("sun", "SUN"))
    light.data.energy = max(irradiance)
    if light.data.energy > 0:
        light.data.color = in_working_space(irradiance) / max(irradiance)
    light.rotation_euler = (0, math.radians(90 - sun["elevation"]), math.radians(sun["azimuth"]))
    bpy.context.collection.objects.link(light)


def add_sky(folder: Path, surroundings: Shot) -> bool:
    """The scene's own world stays in the file. Returns whether the new one has a sun in it."""
    scene, environment = bpy.context.scene, surroundings["environment"]
    photographed = bool(environment) and Path(environment["file"]).is_file()
    if scene.world:
        scene.world.use_fake_user = True
    scene.world = bpy.data.worlds.new("Brisance sky")
    tree = empty_tree(scene.world)
    direction = add_node(tree, "ShaderNodeMapping", {
        0: add_node(tree, "ShaderNodeTexCoord", {}).outputs["Generated"],
        "Rotation": (0, 0, -math.radians(environment["rotation"]) if photographed else 0)}).outputs[0]
    picture = bpy.data.images.load(environment["file"] if photographed else str(folder / surroundings["sky"]))
    if picture.is_float:
        choose(picture.colorspace_settings, "name", LINEAR_SPACES)
    light = add_node(tree, "ShaderNodeTexEnvironment", {0: direction}, image=picture).outputs[0]
    sky = add_node(tree, "ShaderNodeBackground", {0: light, 1: environment["strength"] if photographed else 1})
    add_node(tree, "ShaderNodeOutputWorld", {0: sky.outputs[0]})
    return photographed


def ground_material(ground: Shot) -> Any:
    """Matt, and fading into the sky with its distance from the camera."""
    material = new_material("Brisance ground")
    tree = material.node_tree
    path = add_node(tree, "ShaderNodeLightPath", {}).outputs
    distance = calculate(tree, "MULTIPLY", path["Ray Length"], path["Is Camera Ray"])
    half_hidden = ground["half_hidden_at"] / bpy.context.scene.unit_settings.scale_length
    haze = calculate(tree, "DIVIDE", distance, calculate(tree, "ADD", distance, half_hidden), label="Haze")
    surface = add_node(tree, "ShaderNodeMixShader", {
        0: haze, 1: add_node(tree, "ShaderNodeBsdfDiffuse", {"Color": rgba(ground["albedo"])}).outputs[0],
        2: add_node(tree, "ShaderNodeBsdfTransparent", {}).outputs[0]})
    add_node(tree, "ShaderNodeOutputMaterial", {"Surface": surface.outputs[0]})
    return material


def add_ground(ground: Shot, shot: Shot) -> None:
    mesh = bpy.data.meshes.new("ground")
    corners = [(x * GROUND_REACH, y * GROUND_REACH, 0) for x, y in [(-1, -1), (1, -1), (1, 1), (-1, 1)]]
    mesh.from_pydata(corners, [], [range(4)])
    mesh.materials.append(ground_material(ground))
    made = add_object("ground", mesh, shot)
    made.rotation_euler.x, made.location = 0, Vector(ground["centre"]) * made.scale
    if camera := bpy.context.scene.camera:
        camera.data.clip_end = max(camera.data.clip_end, GROUND_REACH)


def set_view(surroundings: Shot) -> None:
    """Cycles, shown through Brisance's tone curve. That is a part of the view, so EXR files stay linear.

    An OpenColorIO config that has no plain view to put the curve on keeps its own.
    """
    scene = bpy.context.scene
    scene.render.engine = "CYCLES"
    # Debian builds Blender with no denoiser, and leaves denoising on, so that it refuses to render.
    if not importlib.import_module("_cycles").with_openimagedenoise:
        scene.cycles.use_denoising = False
    scene.cycles.volume_bounces = max(scene.cycles.volume_bounces, VOLUME_BOUNCES)
    scene.render.use_motion_blur = surroundings["shutter"] > 0
    if scene.render.use_motion_blur:
        scene.render.motion_blur_shutter = surroundings["shutter"]
    view, points = scene.view_settings, surroundings["tone_curve"]
    if not choose(view, "view_transform", PLAIN_VIEWS):
        view.exposure = surroundings["exposure"]
        return
    view.look, view.use_curve_mapping = "None", True
    # The shot's exposure acts before the curve, so it scales the white level.
    white = points[-1][0]
    view.curve_mapping.white_level = [white / 2 ** surroundings["exposure"]] * 3
    curve = view.curve_mapping.curves[3].points
    while len(curve) > 2:
        curve.remove(curve[1])
    curve[0].location, curve[1].location = (0, 0), (1, 1)
    for light, shown in points[1:-1]:
        curve.new(light / white, shown)
    view.curve_mapping.update()


# ---- The shapes and materials of tracers, dust, sparks and clods.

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


# ---- The sequence of OpenVDB files.


def add_volume(folder: Path, shot: Shot) -> None:
    first = shot["first_frame"]
    volume = bpy.data.volumes.new("explosion")
    volume.filepath = str(folder / f"volume.{first:04}.vdb")
    volume.is_sequence = True
    start = first + shot.get("frame_offset", 0)
    volume.frame_start, volume.frame_offset, volume.frame_duration = start, first - 1, shot["last_frame"] - first + 1
    if "frame_offset" in shot:
        volume.sequence_mode = "EXTEND"
    # The grid is in metres a simulated second, and motion blur wants them a second of playback.
    volume.velocity_unit = "SECOND"
    scales = shot["velocity_scales"]
    volume.velocity_scale = scales[0]
    if not math.isclose(min(scales), max(scales), rel_tol=1e-6):
        for frame, volume.velocity_scale in enumerate(scales, start):
            volume.keyframe_insert("velocity_scale", frame=frame)
    volume.materials.append(fire_material(shot))
    made = add_object("explosion", volume, shot)
    # OpenVDB's indices name the centres of voxels, but Blender drew them as low corners.
    if bpy.app.version < (5, 0, 0):
        made.delta_location = made.matrix_basis.to_3x3() @ Vector([-shot["smoke_voxel"] / 2] * 3)


# ---- A bake's volume and particles, and the other bakes that a shot places.


def add_air(folder: Path, shot: Shot) -> None:
    if "vdb" in shot["formats"]:
        add_volume(folder, shot)
    if "ply" in shot["formats"]:
        add_particles(folder, shot)
        if shot.get("debris"):
            add_debris(folder, shot)


def add_effects(folder: Path, shot: Shot) -> None:
    """Each hangs from an empty of its name. Their bodies come with the shot's own."""
    for effect in shot.get("effects", []):
        before = set(bpy.data.objects)
        add_air(folder / effect["folder"], read_shot(folder / effect["folder"]) | {"frame_offset": effect["frame_offset"]})
        made = set(bpy.data.objects) - before
        holder = bpy.data.objects.new(effect["name"], None)
        bpy.context.collection.objects.link(holder)
        for part in made:
            part.parent = holder
        for frame, numbers in enumerate(effect["matrices"], shot["first_frame"]):
            place, turn, holder.scale = Matrix([numbers[row:row + 4] for row in range(0, 16, 4)]).decompose()
            holder.location = place / bpy.context.scene.unit_settings.scale_length
            holder.rotation_euler = turn.to_euler("XYZ", holder.rotation_euler)
            for channel in ("location", "rotation_euler", "scale") if len(effect["matrices"]) > 1 else ():
                holder.keyframe_insert(channel, frame=frame)


# ---- File > Import > Brisance shot: a folder that Brisance exported, set up to play and render.

bl_info = {
    "name": "Brisance shot",
    "description": "Imports the volumes, bodies, cameras and particles of a Brisance export",
    "version": (1, 1, 0),
    "blender": (3, 4, 0),
    "location": "File > Import > Brisance shot",
    "category": "Import-Export",
}


def import_shot(folder: Path, use_surroundings: bool = False) -> None:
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
    add_air(folder, shot)
    add_effects(folder, shot)
    has_sun = any(light.type == "LIGHT" and light.data.type == "SUN" for light in scene.objects)
    if use_surroundings and (surroundings := shot.get("surroundings")):
        has_sun |= add_sky(folder, surroundings)
        if surroundings["ground"]:
            add_ground(surroundings["ground"], shot)
        set_view(surroundings)
    if not has_sun:
        add_sun(shot["sun"], shot.get("surroundings", {}).get("sunlight"))
    scene.frame_set(shot["first_frame"])


# The menu ticks it. A script gets only the shot, unless it asks.
SURROUNDINGS_OPTION = bpy.props.BoolProperty(
    name="Sky, ground and view", default=False,
    description="Set the scene up to render as Brisance does. Untick it to bring the shot into a set of your own")


class ImportBrisanceShot(bpy.types.Operator, ImportHelper):  # type: ignore[misc]
    """Import a folder that Brisance exported"""

    bl_idname = "import_scene.brisance"
    bl_label = "Import Brisance shot"
    bl_options = {"UNDO"}

    filename_ext = ".json"
    filter_glob: bpy.props.StringProperty(default=MANIFEST, options={"HIDDEN"})  # type: ignore[valid-type]  # noqa: F405, F821
    use_surroundings: SURROUNDINGS_OPTION  # type: ignore[valid-type]

    def execute(self, context: Any) -> set[str]:
        chosen = Path(bpy.path.abspath(self.filepath)).absolute()
        try:
            import_shot(chosen if chosen.is_dir() else chosen.parent, self.use_surroundings)
        except (OSError, ValueError, RuntimeError) as error:
            self.report({"ERROR"}, str(error))
            return {"CANCELLED"}
        return {"FINISHED"}


def draw_menu_entry(menu: Any, context: Any) -> None:
    menu.layout.operator(ImportBrisanceShot.bl_idname, text="Brisance shot").use_surroundings = True


def register() -> None:
    bpy.utils.register_class(ImportBrisanceShot)
    bpy.types.TOPBAR_MT_file_import.append(draw_menu_entry)
    bpy.app.handlers.frame_change_pre.append(bpy.app.handlers.persistent(follow_frame))


def unregister() -> None:
    bpy.app.handlers.frame_change_pre.remove(follow_frame)
    bpy.types.TOPBAR_MT_file_import.remove(draw_menu_entry)
    bpy.utils.unregister_class(ImportBrisanceShot)
    # Blender reloads only an add-on's first file, which would go on using the old ones of the rest after an upgrade.
    for name in [name for name in sys.modules if name.startswith(f"{__name__}.")]:
        del sys.modules[name]
