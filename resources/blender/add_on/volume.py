"""The sequence of OpenVDB files."""

import math
from pathlib import Path

import bpy
from mathutils import Vector

from .fire import fire_material
from .shot import Shot, add_object


def add_volume(folder: Path, shot: Shot) -> None:
    first = shot["first_frame"]
    volume = bpy.data.volumes.new("explosion")
    volume.filepath = str(folder / f"volume.{first:04}.vdb")
    volume.is_sequence = True
    start = first + shot.get("frame_offset", 0)
    volume.frame_start, volume.frame_offset, volume.frame_duration = start, first - 1, shot["last_frame"] - first + 1
    if "frame_offset" in shot:
        volume.sequence_mode = "EXTEND"
    # The grid is in metres a simulated second, and motion blur wants them a second of playback.
    volume.velocity_unit = "SECOND"
    scales = shot["velocity_scales"]
    volume.velocity_scale = scales[0]
    if not math.isclose(min(scales), max(scales), rel_tol=1e-6):
        for frame, volume.velocity_scale in enumerate(scales, start):
            volume.keyframe_insert("velocity_scale", frame=frame)
    volume.materials.append(fire_material(shot))
    made = add_object("explosion", volume, shot)
    # OpenVDB's indices name the centres of voxels, but Blender drew them as low corners.
    if bpy.app.version < (5, 0, 0):
        made.delta_location = made.matrix_basis.to_3x3() @ Vector([-shot["smoke_voxel"] / 2] * 3)
