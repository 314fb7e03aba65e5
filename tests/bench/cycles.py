"""Run by Blender for bench.py: draws an exported volume in Cycles, from the same camera and under the same sun.

blender -b -P cycles.py -- SETTINGS_AS_JSON
"""

import json
import math
import sys
import time

import bpy
from mathutils import Euler, Vector

settings = json.loads(sys.argv[-1])
bpy.ops.wm.read_factory_settings(use_empty=True)
scene = bpy.context.scene

bpy.ops.object.volume_import(filepath=settings["volume"])
fire = bpy.data.materials.new("fire")
fire.use_nodes = True
nodes, links = fire.node_tree.nodes, fire.node_tree.links
nodes.clear()
volume = nodes.new("ShaderNodeVolumePrincipled")
links.new(volume.outputs[0], nodes.new("ShaderNodeOutputMaterial").inputs["Volume"])
volume.inputs["Color"].default_value = (0.09, 0.08, 0.07, 1)
volume.inputs["Density"].default_value = 2
# The same remap as ours, from the export's thousands of kelvin. Only the products glow, not all hot air.
temperature, density, remap = (nodes.new(f"ShaderNode{kind}") for kind in ("Attribute", "Attribute", "MapRange"))
temperature.attribute_name, density.attribute_name = "temperature", "density"
for socket, value in zip(remap.inputs[1:5], settings["remap"]):
    socket.default_value = value
links.new(temperature.outputs["Fac"], remap.inputs[0])
links.new(density.outputs["Fac"], volume.inputs["Blackbody Intensity"])
links.new(remap.outputs[0], volume.inputs["Temperature"])
volume.inputs["Temperature Attribute"].default_value = ""
bpy.context.object.data.materials.append(fire)

bpy.ops.mesh.primitive_plane_add(size=20000)
ground = bpy.data.materials.new("ground")
ground.diffuse_color, ground.roughness, ground.specular_intensity = (0.21, 0.18, 0.13, 1), 1, 0
bpy.context.object.data.materials.append(ground)

bpy.ops.object.light_add(type="SUN", rotation=Euler((0, math.radians(90 - settings["sun"][0]), math.radians(settings["sun"][1]))))
bpy.context.object.data.energy, bpy.context.object.data.color = 2.2, (1, 0.85, 0.6)
scene.world = bpy.data.worlds.new("sky")
scene.world.color = (0.09, 0.12, 0.18)

eye, target = Vector(settings["camera"]["position"]), Vector(settings["camera"]["target"])
bpy.ops.object.camera_add(location=eye, rotation=(target - eye).to_track_quat("-Z", "Y").to_euler())
scene.camera = bpy.context.object
scene.camera.data.lens, scene.camera.data.clip_end = settings["camera"]["lens"], 30000

scene.render.engine = "CYCLES"
scene.render.resolution_x, scene.render.resolution_y = 960, 540
scene.render.dither_intensity = 0
scene.cycles.use_denoising = False
scene.cycles.samples = settings["samples"]
for seed, file in enumerate(settings["pictures"]):
    scene.cycles.seed, scene.render.filepath = seed, file
    start = time.perf_counter()
    bpy.ops.render.render(write_still=True)
    print(f"CYCLES_SECONDS {time.perf_counter() - start}")
