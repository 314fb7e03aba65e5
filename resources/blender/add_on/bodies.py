"""Bodies and cameras, from the glTF file."""

import math
from pathlib import Path
from typing import Any

import bpy
import numpy

from .shot import Shot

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
