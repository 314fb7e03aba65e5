"""Run by Blender for BlenderTest: installs the add-on from its archive or its single file, and uses it as a script does.

blender -b -P installing.py -- REPORT ADD_ON SHOT
"""

import importlib
import json
import sys
from pathlib import Path

import bpy

report, add_on, shot = map(Path, sys.argv[sys.argv.index("--") + 1:])
# Of releases 0.1 and 0.2.
RELEASED_NAMES = """
    DUST_HAZE FLAME_SOOT GROUND_REACH HALF_AFLAME ImportBrisanceShot MANIFEST PLY_TYPES SHEET_KELVIN SMOKE_AREA
    SURROUNDINGS_OPTION Shot VOLUME_BOUNCES add_bodies add_debris add_ground add_node add_object add_particles add_points
    add_shaped_points add_sky add_sun add_volume add_zoom as_balls as_haze as_streaks attribute bl_info calculate curves_of
    draw_menu_entry empty_tree fire_material follow_frame ground_material import_shot linear load_points new_material
    radiance_at ramp read_points read_shot register release_01_radiance release_01_shading remap set_surface set_view
    soot_temperature streak_attributes unregister
""".split()

bpy.ops.wm.read_homefile(use_empty=True)
bpy.ops.preferences.addon_install(filepath=str(add_on))
bpy.ops.preferences.addon_enable(module=add_on.stem)
module = importlib.import_module(add_on.stem)
bpy.ops.import_scene.brisance(filepath=str(shot), use_surroundings=True)
scene = bpy.context.scene
scene.frame_set(scene.frame_start + 1)
made = {"objects": {shown.name: len(shown.data.vertices) if shown.type == "MESH" else 0 for shown in scene.objects},
        "materials": {material.name: [node.bl_idname for node in material.node_tree.nodes]
                      for material in bpy.data.materials if material.node_tree}}
bpy.ops.preferences.addon_disable(module=add_on.stem)
report.write_text(json.dumps({
    "missing": " ".join(name for name in RELEASED_NAMES if not hasattr(module, name)),
    "left_loaded": " ".join(name for name in sys.modules if name.startswith(f"{add_on.stem}.")),
    "made": made}))
