"""File > Import > Brisance shot: a folder that Brisance exported, set up to play and render."""

import sys
from pathlib import Path
from typing import Any

import bpy
from bpy_extras.io_utils import ImportHelper

from .bodies import add_bodies
from .effects import add_air, add_effects
from .particles import add_debris, add_particles  # noqa: F401
from .points import follow_frame
from .released import *  # noqa: F401, F403
from .shot import MANIFEST, read_shot
from .surroundings import add_ground, add_sky, add_sun, set_view
from .volume import add_volume  # noqa: F401

bl_info = {
    "name": "Brisance shot",
    "description": "Imports the volumes, bodies, cameras and particles of a Brisance export",
    "version": (1, 1, 0),
    "blender": (3, 4, 0),
    "location": "File > Import > Brisance shot",
    "category": "Import-Export",
}


def import_shot(folder: Path, use_surroundings: bool = False) -> None:
    shot = read_shot(folder)
    scene, layer = bpy.context.scene, bpy.context.view_layer
    scene.render.fps, scene.render.fps_base = max(1, round(shot["fps"])), 1
    scene.frame_start, scene.frame_end = shot["first_frame"], shot["last_frame"]
    collection = bpy.data.collections.new(folder.name)
    scene.collection.children.link(collection)
    layer.active_layer_collection = layer.layer_collection.children[collection.name]
    if "gltf" in shot["formats"]:
        add_bodies(folder, shot)
    scene.render.fps_base = scene.render.fps / shot["fps"]
    add_air(folder, shot)
    add_effects(folder, shot)
    has_sun = any(light.type == "LIGHT" and light.data.type == "SUN" for light in scene.objects)
    if use_surroundings and (surroundings := shot.get("surroundings")):
        has_sun |= add_sky(folder, surroundings)
        if surroundings["ground"]:
            add_ground(surroundings["ground"], shot)
        set_view(surroundings)
    if not has_sun:
        add_sun(shot["sun"], shot.get("surroundings", {}).get("sunlight"))
    scene.frame_set(shot["first_frame"])


# The menu ticks it. A script gets only the shot, unless it asks.
SURROUNDINGS_OPTION = bpy.props.BoolProperty(
    name="Sky, ground and view", default=False,
    description="Set the scene up to render as Brisance does. Untick it to bring the shot into a set of your own")


class ImportBrisanceShot(bpy.types.Operator, ImportHelper):  # type: ignore[misc]
    """Import a folder that Brisance exported"""

    bl_idname = "import_scene.brisance"
    bl_label = "Import Brisance shot"
    bl_options = {"UNDO"}

    filename_ext = ".json"
    filter_glob: bpy.props.StringProperty(default=MANIFEST, options={"HIDDEN"})  # type: ignore[valid-type]  # noqa: F405, F821
    use_surroundings: SURROUNDINGS_OPTION  # type: ignore[valid-type]

    def execute(self, context: Any) -> set[str]:
        chosen = Path(bpy.path.abspath(self.filepath)).absolute()
        try:
            import_shot(chosen if chosen.is_dir() else chosen.parent, self.use_surroundings)
        except (OSError, ValueError, RuntimeError) as error:
            self.report({"ERROR"}, str(error))
            return {"CANCELLED"}
        return {"FINISHED"}


def draw_menu_entry(menu: Any, context: Any) -> None:
    menu.layout.operator(ImportBrisanceShot.bl_idname, text="Brisance shot").use_surroundings = True


def register() -> None:
    bpy.utils.register_class(ImportBrisanceShot)
    bpy.types.TOPBAR_MT_file_import.append(draw_menu_entry)
    bpy.app.handlers.frame_change_pre.append(bpy.app.handlers.persistent(follow_frame))


def unregister() -> None:
    bpy.app.handlers.frame_change_pre.remove(follow_frame)
    bpy.types.TOPBAR_MT_file_import.remove(draw_menu_entry)
    bpy.utils.unregister_class(ImportBrisanceShot)
    # Blender reloads only an add-on's first file, which would go on using the old ones of the rest after an upgrade.
    for name in [name for name in sys.modules if name.startswith(f"{__name__}.")]:
        del sys.modules[name]
