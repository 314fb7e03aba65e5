"""Run by Blender for BlenderTest: installs the export's add-on, imports each shot, and reports what Blender then holds.

blender -b -P blender.py -- REPORT SHOT...
"""

import json
import math
import sys
from pathlib import Path
from typing import Any

import bpy
import numpy

report, *shots = sys.argv[sys.argv.index("--") + 1:]


def render(frame: int, file: Path, samples: int) -> None:
    scene = bpy.context.scene
    scene.frame_set(frame)
    scene.render.engine, scene.render.filepath = "CYCLES", str(file)
    scene.cycles.samples, scene.cycles.use_denoising = samples, False
    scene.view_settings.view_transform = "Standard"
    # Ray marching, as before 5.0. The newer method takes seconds to set up for each picture.
    if bpy.app.version >= (5, 0, 0):
        scene.cycles.volume_biased = True
    bpy.ops.render.render(write_still=True)


def smoke_centre(folder: Path) -> list[float]:
    """Where Cycles has the first frame's smoke: the centroids of two parallel views, in which it glows by its density."""
    scene = bpy.context.scene
    for other in scene.objects:
        other.hide_render = other.name != "explosion"
    tree = scene.objects["explosion"].data.materials[0].node_tree
    density, glow = tree.nodes.new("ShaderNodeAttribute"), tree.nodes.new("ShaderNodeEmission")
    density.attribute_name = "density"
    tree.links.new(density.outputs["Fac"], glow.inputs["Strength"])
    tree.links.new(glow.outputs[0], tree.nodes["Material Output"].inputs["Volume"])
    pixels, metres = 64, 6
    scene.render.resolution_x = scene.render.resolution_y = pixels
    scene.render.image_settings.file_format = "OPEN_EXR"
    scene.camera.data.type, scene.camera.data.ortho_scale, scene.camera.rotation_mode = "ORTHO", metres, "XYZ"

    def view(eye: tuple[float, float, float], tilt: float) -> list[float]:
        scene.camera.location, scene.camera.rotation_euler = eye, (tilt, 0, 0)
        render(scene.frame_start, folder / "view.exr", 8)
        light = numpy.reshape(bpy.data.images.load(str(folder / "view.exr")).pixels[:][::4], (pixels, pixels))
        places = ((numpy.arange(pixels) + 0.5) / pixels - 0.5) * metres
        return [float(light.sum(axis) @ places / light.sum()) for axis in (0, 1)]

    return [*view((0, 0, 10), 0), view((0, -10, 0), math.pi / 2)[1]]


def describe_frame(frame: int) -> dict[str, Any]:
    scene = bpy.context.scene
    scene.frame_set(frame)
    bodies = {}
    for body in scene.objects:
        if body.type == "MESH" and body.data.polygons and body.matrix_world.to_scale().length > 0:
            corners = [body.matrix_world @ vertex.co for vertex in body.data.vertices]
            bodies[(body.parent or body).name] = {
                "min": [min(corner[axis] for corner in corners) for axis in range(3)],
                "max": [max(corner[axis] for corner in corners) for axis in range(3)],
                "materials": [material.name for material in body.data.materials], "faces": len(body.data.polygons)}
    fire, volume = scene.objects["fire"], scene.objects["explosion"]
    return {"bodies": bodies, "velocity_scale": volume.data.velocity_scale,
            "tracers": len(fire.data.vertices), "dust": len(scene.objects["dust"].data.vertices),
            "haze": any(shown.object.type == "VOLUME" and shown.parent and shown.parent.name == "dust"
                        for shown in bpy.context.evaluated_depsgraph_get().object_instances),
            "first_tracer": list(fire.matrix_world @ fire.data.vertices[0].co) if fire.data.vertices else []}


def describe(folder: Path) -> dict[str, Any]:
    bpy.ops.wm.read_homefile(use_empty=True)
    bpy.ops.import_scene.brisance(filepath=str(folder / "brisance-shot.json"))
    scene = bpy.context.scene
    # In the dark, all that shows is fire.
    scene.objects["sun"].hide_render = True
    render(scene.frame_start + 1, folder / "cycles.png", 2)
    camera, volume = scene.camera, scene.objects["explosion"].data
    volume.grids.load()
    return {"fps": scene.render.fps / scene.render.fps_base, "first": scene.frame_start, "last": scene.frame_end,
            "velocity": f"{volume.velocity_grid} by the {volume.velocity_unit}",
            "camera": {"name": camera.name, "eye": list(camera.matrix_world.translation),
                       "top_right": list(camera.matrix_world @ camera.data.view_frame(scene=scene)[0])},
            "frames": [describe_frame(frame) for frame in range(scene.frame_start, scene.frame_end + 1)],
            "beyond": describe_frame(scene.frame_end + 1),
            "smoke": smoke_centre(folder)}


def install(archive: Path) -> None:
    if bpy.app.version >= (4, 2, 0):
        bpy.ops.extensions.package_install_files(filepath=str(archive), repo="user_default", enable_on_install=True)
    else:
        bpy.ops.preferences.addon_install(filepath=str(archive))
        bpy.ops.preferences.addon_enable(module=archive.stem)


def make_as_release_01(manifest: Path) -> None:
    shot = json.loads(manifest.read_text())
    for key in ["volume", "surroundings", "debris", "refined", "normalised", "lenses_over_sensors"]:
        del shot[key]
    del shot["fire"]["flame_gain"]
    manifest.write_text(json.dumps(shot))


install(Path(shots[0], "io_import_brisance.zip"))
make_as_release_01(Path(shots[0], "brisance-shot.json"))
Path(report).write_text(json.dumps({
    "version": "{}.{}".format(*bpy.app.version),
    "menu": [entry.__module__ for entry in bpy.types.TOPBAR_MT_file_import._dyn_ui_initialize()],
    "shots": [describe(Path(shot)) for shot in shots]}))
