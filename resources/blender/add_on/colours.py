"""Brisance's colours, under any OpenColorIO config."""

from typing import Any

import numpy
from mathutils import Color


def linear(srgb: Any) -> Any:
    srgb = numpy.asarray(srgb)
    return numpy.where(srgb <= 0.04045, srgb / 12.92, ((srgb + 0.055) / 1.055) ** 2.4)


def in_working_space(rec709: Any) -> Any:
    """Our colours have sRGB's primaries, and under an ACES config Blender's do not."""
    primaries = [Color(primary).from_rec709_linear_to_scene_linear() for primary in numpy.identity(3)]
    return numpy.asarray(rec709) @ numpy.array(primaries)


def rgba(rec709: Any) -> tuple[float, ...]:
    return (*in_working_space(rec709), 1)


def choose(owner: Any, setting: str, names: list[str]) -> bool:
    """Takes the first that the OpenColorIO config has, and returns whether there is one."""
    for name in names:
        try:
            setattr(owner, setting, name)
        except TypeError:
            continue
        return True
    return False
