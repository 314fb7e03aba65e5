"""Run by Blender for film.py: bakes Quick Smoke's fire and smoke in an 8 m cube at resolution 100.

blender -b -P mantaflow.py -- CACHE_FOLDER
"""

import sys
import time

import bpy

bpy.ops.wm.read_factory_settings(use_empty=True)
bpy.ops.mesh.primitive_uv_sphere_add(radius=0.8, location=(0, 0, 1))
source = bpy.context.object
bpy.ops.object.quick_smoke(style="BOTH")
domain = bpy.context.object
domain.location, domain.scale = (0, 0, 4), (4, 4, 4)
settings = domain.modifiers["Fluid"].domain_settings
settings.resolution_max = 100
settings.cache_type = "ALL"
settings.cache_directory = sys.argv[-1]
settings.cache_frame_start, settings.cache_frame_end = 1, 48

# A burst of fuel, not a steady flame, so that the pictures can be compared.
flow = source.modifiers["Fluid"].flow_settings
flow.flow_behavior, flow.fuel_amount = "INFLOW", 2
for frame, feeding in ((1, True), (10, False)):
    flow.use_inflow = feeding
    flow.keyframe_insert("use_inflow", frame=frame)

start = time.perf_counter()
bpy.ops.fluid.bake_all()
print(f"MANTAFLOW_SECONDS {time.perf_counter() - start}")

scene = bpy.context.scene
source.hide_render = True
volume = domain.active_material.node_tree.nodes["Principled Volume"]
volume.inputs["Blackbody Intensity"].default_value, volume.inputs["Temperature"].default_value = 4, 1100
bpy.ops.object.light_add(type="SUN", rotation=(1.2, 0, 1.2))
bpy.context.object.data.energy = 3
scene.world = bpy.data.worlds.new("sky")
scene.world.color = (0.06, 0.09, 0.16)
bpy.ops.object.camera_add(location=(0, -15, 4), rotation=(1.5708, 0, 0))
scene.camera = bpy.context.object
scene.camera.data.lens = 35
scene.render.engine, scene.cycles.samples, scene.cycles.use_denoising = "CYCLES", 8, False
scene.render.resolution_x, scene.render.resolution_y = 480, 270
for frame in (3, 14, 28, 48):
    scene.frame_set(frame)
    scene.render.filepath = f"{sys.argv[-1]}/mantaflow.{frame:04}.png"
    bpy.ops.render.render(write_still=True)
