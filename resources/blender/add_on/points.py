"""Playing a sequence of PLY files as a mesh's vertices."""

import math
from pathlib import Path
from typing import Any

import bpy
import numpy

from .colours import in_working_space, linear

PLY_TYPES = {"double": "<f8", "float": "<f4", "int": "<i4", "uchar": "u1"}


def read_points(file: Path) -> Any:
    header, _, body = file.read_bytes().partition(b"end_header\n")
    fields = [line.split()[1:] for line in header.decode().splitlines() if line.startswith("property")]
    return numpy.frombuffer(body, [(name, PLY_TYPES[kind]) for kind, name in fields])


def streak_attributes(paths: Any, points: Any) -> dict[str, tuple[str, Any]]:
    """A rod along each spark's path, which gives off as much light as the spark. It has no velocity to blur it again."""
    (x, y, z), radii = paths.T, points["radius"]
    lengths = numpy.linalg.norm(paths, axis=1) + 2 * radii
    turns = [numpy.zeros_like(x), numpy.arctan2(numpy.hypot(x, y), z), numpy.arctan2(y, x)]
    return {"streak_rotation": ("FLOAT_VECTOR", numpy.column_stack(turns)),
            "streak_scale": ("FLOAT_VECTOR", numpy.column_stack([radii, radii, lengths])),
            # Cycles looks for "temperature" only in volumes.
            "streak_kelvin": ("FLOAT", points["temperature"]),
            "streak_brightness": ("FLOAT", math.pi / 2 * radii / numpy.maximum(lengths, 1e-9))}


def load_points(mesh: Any, frame: int) -> None:
    """Fills the mesh with that frame's points, or with none beyond the shot. An effect's last frame stays."""
    mesh.clear_geometry()
    if "brisance_frame_offset" in mesh:
        frame = min(frame - mesh["brisance_frame_offset"], mesh["brisance_first_frame"] + len(mesh["brisance_velocity_scales"]) - 1)
    file = Path(bpy.path.abspath(mesh["brisance_folder"])) / f"{mesh['brisance_points']}.{frame:04}.ply"
    if not file.is_file():
        return
    points = read_points(file)

    def columns(*names: str) -> Any:
        return numpy.column_stack([points[name] for name in names])

    mesh.vertices.add(len(points))
    mesh.vertices.foreach_set("co", (columns("x", "y", "z") - mesh.get("brisance_origin", 0)).astype(numpy.float32).ravel())
    colours = numpy.column_stack([in_working_space(linear(columns("red", "green", "blue") / 255)), numpy.ones(len(points))])
    scales = mesh["brisance_velocity_scales"]
    velocities = columns("vx", "vy", "vz") * scales[min(max(frame - mesh["brisance_first_frame"], 0), len(scales) - 1)]
    attributes = {"id": ("INT", columns("id")), "radius": ("FLOAT", columns("radius")),
                  "temperature": ("FLOAT", columns("temperature")), "colour": ("FLOAT_COLOR", colours)}
    if "brisance_streak_seconds" in mesh:
        attributes |= streak_attributes(velocities * mesh["brisance_streak_seconds"], points)
    else:
        attributes["velocity"] = "FLOAT_VECTOR", velocities
    for name, (kind, values) in attributes.items():
        stored = mesh.attributes.get(name) or mesh.attributes.new(name, kind, "POINT")
        stored.data.foreach_set({"FLOAT_VECTOR": "vector", "FLOAT_COLOR": "color"}.get(kind, "value"),
                                values.astype(numpy.int32 if kind == "INT" else numpy.float32).ravel())
    mesh.update()


def follow_frame(scene: Any, _: Any = None) -> None:
    """Blender cannot play a sequence of PLY files by itself."""
    for shown in scene.objects:
        if shown.type == "MESH" and "brisance_points" in shown.data:
            load_points(shown.data, scene.frame_current)
