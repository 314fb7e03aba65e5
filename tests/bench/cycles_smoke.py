"""Run by Blender for rendering.py: path traces an exported volume as plain smoke, into a linear EXR.

blender -b -P cycles_smoke.py -- SETTINGS_AS_JSON
"""

import json
import math
import sys

import bpy
from mathutils import Euler, Vector

settings = json.loads(sys.argv[-1])
bpy.ops.wm.read_factory_settings(use_empty=True)
scene = bpy.context.scene

bpy.ops.object.volume_import(filepath=settings["volume"])
# Cycles 3.4 draws each value half a voxel above the place that OpenVDB gives it.
bpy.context.object.location = [-settings["voxel"] / 2] * 3
smoke = bpy.data.materials.new("smoke")
smoke.use_nodes = True
nodes = smoke.node_tree.nodes
nodes.clear()
volume = nodes.new("ShaderNodeVolumePrincipled")
smoke.node_tree.links.new(volume.outputs[0], nodes.new("ShaderNodeOutputMaterial").inputs["Volume"])
volume.inputs["Color"].default_value = [settings["albedo"]] * 3 + [1]
volume.inputs["Density"].default_value = settings["extinction"]
volume.inputs["Anisotropy"].default_value = settings["anisotropy"]
bpy.context.object.data.materials.append(smoke)

if settings["sun"]:
    elevation, azimuth = settings["sun_angles"]
    bpy.ops.object.light_add(type="SUN", rotation=Euler((0, math.radians(90 - elevation), math.radians(azimuth))))
    bpy.context.object.data.energy = settings["sun"]
scene.world = bpy.data.worlds.new("sky")
scene.world.color = [settings["sky"]] * 3

eye, target = Vector(settings["camera"]["position"]), Vector(settings["camera"]["target"])
bpy.ops.object.camera_add(location=eye, rotation=(target - eye).to_track_quat("-Z", "Y").to_euler())
scene.camera = bpy.context.object
scene.camera.data.lens = settings["camera"]["lens"]

scene.render.engine = "CYCLES"
scene.render.resolution_x = scene.render.resolution_y = settings["size"]
scene.render.film_transparent = True
scene.render.image_settings.file_format = "OPEN_EXR"
scene.render.filepath = settings["picture"]
cycles = scene.cycles
cycles.samples, cycles.use_denoising, cycles.use_adaptive_sampling = settings["samples"], False, False
cycles.max_bounces = cycles.volume_bounces = 64
cycles.sample_clamp_indirect = 0
bpy.ops.render.render(write_still=True)
