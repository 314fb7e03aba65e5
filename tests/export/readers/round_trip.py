"""Run by Blender for RoundTripTest.

blender -b -P round_trip.py -- make FOLDER: writes an artist's files, and where Blender sees the marker in them.
blender -b -P round_trip.py -- read FOLDER ADD_ON: imports FOLDER/export, and reports the same of it.
"""

import json
import sys
from pathlib import Path
from typing import Any

import bpy
import numpy
from bpy_extras.object_utils import world_to_camera_view

action, folder_name, *more = sys.argv[sys.argv.index("--") + 1:]
folder = Path(folder_name)
FRAMES, WIDTH, HEIGHT = 7, 320, 180
# Blender 3.4's glTF add-on uses this name, which NumPy 1.24 dropped.
vars(numpy).setdefault("bool", bool)


def pixels_of(marker: Any) -> list[list[float]]:
    scene, seen = bpy.context.scene, []
    for frame in range(scene.frame_start, scene.frame_end + 1):
        scene.frame_set(frame)
        corners = [marker.matrix_world @ vertex.co for vertex in marker.data.vertices]
        low, high = ([pick(corner[axis] for corner in corners) for axis in range(3)] for pick in (min, max))
        middle = (type(corners[0])(low) + type(corners[0])(high)) / 2
        place = world_to_camera_view(scene, scene.camera, middle)
        seen.append([WIDTH * place.x, HEIGHT * (1 - place.y), 0])
    return seen


def corner_texels(crate: Any) -> list[str]:
    """For each corner of each face: where it is in the crate, which way the face looks, and its texel."""
    mesh = crate.data
    image = next(node.image for node in mesh.materials[0].node_tree.nodes if node.type == "TEX_IMAGE")
    texels = numpy.reshape(image.pixels[:], (image.size[1], image.size[0], 4))
    found = set()
    for face in mesh.polygons:
        for loop in face.loop_indices:
            u, v = (min(int(part * image.size[0]), image.size[0] - 1) for part in mesh.uv_layers[0].data[loop].uv)
            numbers = [*2 * mesh.vertices[mesh.loops[loop].vertex_index].co, *face.normal, *255 * texels[v, u, :3]]
            found.add(" ".join(str(round(number)) for number in numbers))
    return sorted(found)


def export(chosen: Any, name: str) -> None:
    for other in bpy.context.scene.objects:
        other.select_set(other == chosen)
    bpy.ops.export_scene.gltf(filepath=str(folder / f"{name}.glb"), use_selection=True, export_cameras=True)
    bpy.ops.export_scene.fbx(filepath=str(folder / f"{name}.fbx"), use_selection=True, bake_anim_use_nla_strips=False,
                             bake_anim_use_all_actions=False, bake_anim_simplify_factor=0)


def shaded(made: Any) -> Any:
    material = bpy.data.materials.new(made.name)
    material.use_nodes = True
    made.data.materials.append(material)
    return material.node_tree


def make() -> dict[str, Any]:
    scene = bpy.context.scene
    scene.frame_start, scene.frame_end, scene.render.fps = 0, FRAMES - 1, 24
    scene.render.resolution_x, scene.render.resolution_y = WIDTH, HEIGHT
    bpy.ops.object.camera_add()
    scene.camera = camera = bpy.context.object
    camera.data.lens = 42
    bpy.ops.mesh.primitive_uv_sphere_add(radius=0.12)
    marker = bpy.context.object
    marker.name = "marker"
    shaded(marker).nodes["Principled BSDF"].inputs["Emission"].default_value = (0, 0, 1, 1)
    for frame, eye, turn, place in [(0, (1, -9, 2), (1.55, 0.1, 0), (-1, 0, 3)),
                                    (FRAMES - 1, (4, -8, 4), (1.4, -0.3, 0.35), (2, 1, 2.5))]:
        camera.location, camera.rotation_euler, marker.location = eye, turn, place
        for keyed, path in [(camera, "location"), (camera, "rotation_euler"), (marker, "location")]:
            keyed.keyframe_insert(path, frame=frame)

    bpy.ops.mesh.primitive_cube_add(size=1)
    crate = bpy.context.object
    crate.name = "crate"
    image = bpy.data.images.new("paint", 15, 15)
    image.pixels = [part for v in range(15) for u in range(15) for part in (u / 15, v / 15, 0, 1)]
    image.filepath_raw, image.file_format = str(folder / "paint.png"), "PNG"
    image.save()
    tree = shaded(crate)
    paint = tree.nodes.new("ShaderNodeTexImage")
    paint.image = image
    tree.links.new(paint.outputs["Color"], tree.nodes["Principled BSDF"].inputs["Base Color"])
    report = {"marker": pixels_of(marker), "texels": corner_texels(crate)}
    scene.frame_set(0)
    for chosen, name in [(camera, "camera"), (marker, "marker"), (crate, "crate")]:
        export(chosen, name)
    return report


def read() -> dict[str, Any]:
    sys.path.append(str(Path(more[0]).parent))
    __import__(Path(more[0]).stem).import_shot(folder / "export")
    scene = bpy.context.scene
    report = {"marker": pixels_of(scene.objects["marker"]), "texels": corner_texels(scene.objects["crate"])}
    before = set(scene.objects)
    bpy.ops.import_scene.gltf(filepath=str(folder / "export" / "motion.glb"))
    scene.frame_set(scene.frame_end)
    driver = next(made for made in set(scene.objects) - before if made.name.startswith("crate"))
    return report | {"driven": list(driver.matrix_world.translation), "driver_has_mesh": driver.data is not None}


bpy.ops.wm.read_homefile(use_empty=True)
(folder / f"{action}.json").write_text(json.dumps(make() if action == "make" else read()))
