"""The sun, the sky, the ground and the view."""

import importlib
import math
from pathlib import Path
from typing import Any

import bpy
from mathutils import Vector

from .colours import choose, in_working_space, rgba
from .nodes import add_node, calculate, empty_tree, new_material
from .shot import Shot, add_object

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
