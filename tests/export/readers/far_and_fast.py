"""Run by Blender for FarAndFastTest: imports a shot with its surroundings, and reports on its plank, clods, sky and view.

blender -b -P far_and_fast.py -- SHOT
"""

import json
import sys
from pathlib import Path

import bpy

shot = Path(sys.argv[-1])
sys.path.append(str(shot / "io_import_brisance.zip"))
__import__("io_import_brisance").register()
bpy.ops.wm.read_homefile(use_empty=True)
bpy.ops.import_scene.brisance(filepath=str(shot), use_surroundings=True)
scene = bpy.context.scene
headings = []
for quarter in range(4 * scene.frame_start, 4 * scene.frame_end + 1):
    scene.frame_set(quarter // 4, subframe=quarter % 4 / 4)
    headings.append(scene.objects["plank"].matrix_world.to_euler().z)
clods = scene.objects["clods"]
sky = next(node.image for node in scene.world.node_tree.nodes if node.type == "TEX_ENVIRONMENT")
(shot / "report.json").write_text(json.dumps({
    "headings": headings,
    "clods": [[a + b for a, b in zip(clods.location, clods.matrix_basis.to_3x3() @ vertex.co)] for vertex in clods.data.vertices],
    "view": scene.view_settings.view_transform, "sky": sky.colorspace_settings.name,
    "ground": list(next(node for node in scene.objects["ground"].data.materials[0].node_tree.nodes
                        if node.type == "BSDF_DIFFUSE").inputs["Color"].default_value)}))
