"""Run by Blender for BlenderLookTest: renders each shot as the add-on sets it up, then its sparks alone, and reports its points.

blender -b -P look.py -- REPORT SHOT...
"""

import json
import sys
import zipfile
from pathlib import Path
from typing import Any

import bpy
from mathutils import Vector

report, *shots = map(Path, sys.argv[sys.argv.index("--") + 1:])


def render(folder: Path) -> dict[str, Any]:
    bpy.ops.wm.read_homefile(use_empty=True)
    bpy.ops.import_scene.brisance(filepath=str(folder), use_surroundings=True)
    scene = bpy.context.scene
    scene.cycles.samples = 12
    # These two save time. Debian's has no denoiser, and must render as the add-on leaves it.
    if bpy.app.version >= (5, 0, 0):
        scene.cycles.use_denoising, scene.cycles.volume_biased = False, True
    scene.render.filepath = str(folder / "cycles.png")
    bpy.ops.render.render(write_still=True)
    for other in scene.objects:
        other.hide_render = other.name != "sparks"
    scene.world, scene.render.filepath = None, str(folder / "sparks.png")
    scene.cycles.samples = 64
    bpy.ops.render.render(write_still=True)
    evaluated = bpy.context.evaluated_depsgraph_get()
    sparks = scene.objects["sparks"].evaluated_get(evaluated)
    corners = [sparks.matrix_world @ vertex.co for vertex in sparks.data.vertices]
    # A streak is a rod with six corners at each end.
    ends = [list(sum(corners[first:first + 6], Vector()) / 6) for first in range(0, len(corners), 6)]
    return {shown.parent.name: [list(shown.matrix_world @ point.co) for point in shown.object.data.points]
            for shown in evaluated.object_instances if shown.object.type == "POINTCLOUD"} | {"streak_ends": ends}


zipfile.ZipFile(shots[0] / "io_import_brisance.zip").extractall(report.parent)
sys.path.append(str(report.parent))
__import__("io_import_brisance").register()
report.write_text(json.dumps([render(shot) for shot in shots]))
