"""A shot's manifest, and how what it holds is placed in the scene."""

import json
import math
from pathlib import Path
from typing import Any

import bpy

MANIFEST = "brisance-shot.json"

Shot = dict[str, Any]


def read_shot(folder: Path) -> Shot:
    if not (folder / MANIFEST).is_file():
        raise ValueError(f'"{folder}" has no {MANIFEST}. Choose a folder that Brisance has finished exporting to.')
    shot: Shot = json.loads((folder / MANIFEST).read_text(encoding="utf-8"))
    if shot["format"] > 1:
        raise ValueError("This shot is from a newer Brisance. Install the add-on that came with it.")
    return shot


def add_object(name: str, data: Any, shot: Shot) -> Any:
    made = bpy.data.objects.new(name, data)
    made.rotation_euler.x = math.pi / 2 if shot["up"] == "y" else 0
    # As the glTF importer scales the bodies.
    made.scale *= 1 / bpy.context.scene.unit_settings.scale_length
    bpy.context.collection.objects.link(made)
    return made
