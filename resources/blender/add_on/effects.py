"""A bake's volume and particles, and the other bakes that a shot places."""

from pathlib import Path

import bpy
from mathutils import Matrix

from .particles import add_debris, add_particles
from .shot import Shot, read_shot
from .volume import add_volume


def add_air(folder: Path, shot: Shot) -> None:
    if "vdb" in shot["formats"]:
        add_volume(folder, shot)
    if "ply" in shot["formats"]:
        add_particles(folder, shot)
        if shot.get("debris"):
            add_debris(folder, shot)


def add_effects(folder: Path, shot: Shot) -> None:
    """Each hangs from an empty of its name. Their bodies come with the shot's own."""
    for effect in shot.get("effects", []):
        before = set(bpy.data.objects)
        add_air(folder / effect["folder"], read_shot(folder / effect["folder"]) | {"frame_offset": effect["frame_offset"]})
        made = set(bpy.data.objects) - before
        holder = bpy.data.objects.new(effect["name"], None)
        bpy.context.collection.objects.link(holder)
        for part in made:
            part.parent = holder
        for frame, numbers in enumerate(effect["matrices"], shot["first_frame"]):
            place, turn, holder.scale = Matrix([numbers[row:row + 4] for row in range(0, 16, 4)]).decompose()
            holder.location = place / bpy.context.scene.unit_settings.scale_length
            holder.rotation_euler = turn.to_euler("XYZ", holder.rotation_euler)
            for channel in ("location", "rotation_euler", "scale") if len(effect["matrices"]) > 1 else ():
                holder.keyframe_insert(channel, frame=frame)
