"""blender -b -P blender_effects.py -- EXPORT FRAME REPORT: where Blender has each placed effect at that frame."""

import json
import sys
from pathlib import Path

import bpy

folder, frame, report = sys.argv[sys.argv.index("--") + 1:]
sys.path.append(str(Path(folder, "io_import_brisance.zip")))
bpy.ops.wm.read_homefile(use_empty=True)
__import__("io_import_brisance").register()
bpy.ops.import_scene.brisance(filepath=str(Path(folder, "brisance-shot.json")))
scene = bpy.context.scene
scene.frame_set(int(frame))

found = {}
for volume in (each for each in scene.objects if each.type == "VOLUME" and each.parent):
    grids = volume.evaluated_get(bpy.context.evaluated_depsgraph_get()).data.grids
    grids.load()
    name = volume.parent.name.split(".")[0]
    body = next(each for each in scene.objects
                if each.parent and each.parent.name == name and each.name.startswith("crate"))
    found[name] = {"volume": grids.frame_filepath, "origin": list(volume.parent.matrix_world.translation),
                   "body": list(body.matrix_world.translation)}
Path(report).write_text(json.dumps(found))
