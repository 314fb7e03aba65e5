"""The names that scripts found in the add-on of releases 0.1 and 0.2, when it was one module."""

from .bodies import add_bodies, add_zoom, curves_of  # noqa: F401
from .colours import linear  # noqa: F401
from .fire import (  # noqa: F401
    FLAME_SOOT, HALF_AFLAME, SHEET_KELVIN, SMOKE_AREA, fire_material, radiance_at, release_01_radiance, release_01_shading,
    soot_temperature)
from .nodes import add_node, attribute, calculate, empty_tree, new_material, ramp, remap, set_surface  # noqa: F401
from .particles import (  # noqa: F401
    DUST_HAZE, add_debris, add_particles, add_points, add_shaped_points, as_balls, as_haze, as_streaks)
from .points import PLY_TYPES, follow_frame, load_points, read_points, streak_attributes  # noqa: F401
from .shot import MANIFEST, Shot, add_object, read_shot  # noqa: F401
from .surroundings import GROUND_REACH, VOLUME_BOUNCES, add_ground, add_sky, add_sun, ground_material, set_view  # noqa: F401
from .volume import add_volume  # noqa: F401
