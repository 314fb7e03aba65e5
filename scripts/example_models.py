#!/usr/bin/env python3
"""Writes the meshes of the van and the house into examples/, as OBJ in metres with Z up."""

import itertools
import math
from collections.abc import Callable, Sequence
from pathlib import Path

EXAMPLES = Path(__file__).resolve().parents[1] / "examples"
Point = tuple[float, float, float]
Face = list[Point]
Outline = Sequence[tuple[float, float]]
Opening = tuple[float, float, float, float]  # Its left, right, sill and head.


def prism(outline: Outline, low: float, high: float, place: Callable[[float, float, float], Point]) -> list[Face]:
    """A convex outline, drawn out along the third axis of `place`. Import turns its faces outward."""
    sides = [[place(*a, low), place(*b, low), place(*b, high), place(*a, high)]
             for a, b in zip(outline, [*outline[1:], outline[0]])]
    return [[place(*corner, low) for corner in reversed(outline)], [place(*corner, high) for corner in outline], *sides]


def along_x(u: float, z: float, depth: float) -> Point:
    return u, -depth, z


def along_y(u: float, z: float, depth: float) -> Point:
    return depth, u, z


def box(x: tuple[float, float], y: tuple[float, float], z: tuple[float, float]) -> list[Face]:
    return prism([(y[0], z[0]), (y[1], z[0]), (y[1], z[1]), (y[0], z[1])], *x, along_y)


def wall(half: float, height: float, depth: tuple[float, float], openings: list[Opening],
         place: Callable[[float, float, float], Point]) -> list[Face]:
    """Blocks on the grid that the openings make, less the faces that two of them share."""
    us = sorted({-half, half, *(u for opening in openings for u in opening[:2])})
    zs = sorted({0, height, *(z for opening in openings for z in opening[2:])})
    faces: dict[frozenset[Point], Face] = {}
    for (u0, u1), (z0, z1) in itertools.product(itertools.pairwise(us), itertools.pairwise(zs)):
        if not any(left <= u0 < right and sill <= z0 < head for left, right, sill, head in openings):
            for face in prism([(u0, z0), (u1, z0), (u1, z1), (u0, z1)], *depth, place):
                if faces.pop(frozenset(face), None) is None:
                    faces[frozenset(face)] = face
    return list(faces.values())


def house() -> list[tuple[str, str, list[Face]]]:
    length, width, eaves, ridge, thick = 4.2, 3.0, 5.6, 7.8, 0.24
    windows = {u: [(u - 0.55, u + 0.55, sill, sill + 1.3) for sill in (0.9, 3.6)] for u in (-2.6, 0.0, 2.6)}
    door = (-0.55, 0.55, 0.0, 2.2)
    walls, panes, trim = [], [], []
    for place, half, out, sign, openings in (
            (along_x, length, width, 1, [*windows[-2.6], windows[0][1], *windows[2.6], door]),
            (along_x, length, width, -1, [*windows[-2.6], *windows[2.6]]),
            (along_y, width - thick - 0.002, length, 1, windows[0]), (along_y, width - thick - 0.002, length, -1, windows[0])):
        def slab(left: float, right: float, low: float, high: float, inner: float, outer: float) -> list[Face]:
            near, far = sorted((sign * (out + inner), sign * (out + outer)))
            return prism([(left, low), (right, low), (right, high), (left, high)], near, far, place)

        near, far = sorted((sign * (out - thick), sign * out))
        walls += wall(half, eaves, (near, far), openings, place)
        if place is along_y:
            walls += prism([(-width, eaves + 0.002), (width, eaves + 0.002), (0, ridge)], near, far, place)
        for left, right, sill, head in openings:
            if sill == 0:
                trim += slab(left, right, sill, head, -0.14, -0.09)
                continue
            panes += slab(left, right, sill, head, -0.125, -0.115)
            middle = (left + right) / 2
            trim += slab(left - 0.08, right + 0.08, sill - 0.08, sill + 0.02, -0.11, 0.07)
            trim += slab(middle - 0.03, middle + 0.03, sill + 0.022, head, -0.113, -0.06)
    inside = (-length + thick, length - thick), (-width + thick, width - thick)
    slope = (ridge - eaves) / width
    roof = [face for side in (-1, 1) for face in prism(
        [(side * 0.001, ridge), (side * (width + 0.4), eaves - 0.4 * slope),
         (side * (width + 0.4), eaves - 0.4 * slope + 0.12), (side * 0.001, ridge + 0.12)], -length - 0.3, length + 0.3, along_y)]
    return [("walls", "", walls + box((1.6, 2.3), (0.9, 1.5), (eaves + 0.9, ridge + 0.6))),
            ("floors", "", box(*inside, (2.7, 2.86))), ("panes", "tint", panes), ("joinery", "white", trim),
            ("roof", "slate", roof)]


def van() -> list[tuple[str, str, list[Face]]]:
    half = 0.95
    profile = [(-2.4, 0.42), (2.35, 0.42), (2.45, 0.6), (2.42, 1.0), (2.25, 1.22), (1.4, 2.0), (1.1, 2.12),
               (-2.25, 2.15), (-2.4, 2.0)]
    parts = [("body", "paint", prism(profile, -half, half, along_x)),
             ("windscreen", "tint", prism([(2.16, 1.305), (2.175, 1.32), (1.485, 1.95), (1.47, 1.935)], -0.82, 0.82, along_x)),
             ("bumper", "rubber", box((2.36, 2.56), (-half, half), (0.36, 0.58))),
             ("chassis", "rubber", [face for y in (-0.7, 0.6) for face in box((-2.35, 2.3), (y, y + 0.1), (0.3, 0.42))]
              + [face for x in (-1.55, 1.5) for face in box((x, x + 0.1), (-0.76, 0.76), (0.29, 0.41))]),
             ("step", "rubber", box((-2.54, -2.4), (-half, half), (0.38, 0.54)))]
    for side, name in ((1, "right"), (-1, "left")):
        def panel(outline: Outline, inner: float, outer: float) -> list[Face]:
            near, far = sorted((side * (half + inner), side * (half + outer)))
            return prism(outline, near, far, along_x)

        parts += [(f"{name}_window", "tint", panel([(0.55, 1.32), (1.95, 1.32), (1.3, 1.92), (0.55, 1.92)], 0, 0.012)),
                  (f"{name}_door", "white", panel([(-0.95, 0.55), (0.4, 0.55), (0.4, 1.98), (-0.95, 1.98)], 0, 0.004)),
                  (f"{name}_lamp", "white", box((2.4, 2.46), (side * 0.68 - 0.17, side * 0.68 + 0.17), (0.76, 0.94)))]
        for x, end in ((1.55, "front"), (-1.5, "back")):
            def disc(radius: float) -> Outline:
                return [(x + radius * math.sin(math.tau * i / 24), 0.38 - radius * math.cos(math.tau * i / 24)) for i in range(24)]

            parts += [(f"{name}_{end}_wheel", "rubber", panel(disc(0.38), -0.2, 0.05)),
                      (f"{name}_{end}_wheel", "chrome", panel(disc(0.21), 0.045, 0.065))]
    return parts


# A linear colour, and a shininess.
MATERIALS = {"paint": ((0.03, 0.13, 0.3), 300), "white": ((0.75, 0.74, 0.7), 60), "rubber": ((0.025, 0.025, 0.025), 4),
             "tint": ((0.01, 0.015, 0.02), 900), "chrome": ((0.5, 0.5, 0.52), 200), "slate": ((0.07, 0.075, 0.09), 6)}


def write(name: str, parts: list[tuple[str, str, list[Face]]]) -> None:
    lines = ["# Written by scripts/example_models.py.", "mtllib models.mtl"]
    count, last = 0, ""
    for part, material, faces in parts:
        numbers = {point: count + i + 1 for i, point in enumerate(dict.fromkeys(point for face in faces for point in face))}
        count += len(numbers)
        lines += [f"o {part}"] * (part != last) + [f"usemtl {material or 'DefaultMaterial'}"]
        lines += [f"v {x:.4g} {y:.4g} {z:.4g}" for x, y, z in numbers]
        lines += ["f " + " ".join(str(numbers[point]) for point in face) for face in faces]
        last = part
    (EXAMPLES / f"{name}.obj").write_text("\n".join(lines) + "\n")


if __name__ == "__main__":
    write("house", house())
    write("van", van())
    (EXAMPLES / "models.mtl").write_text("".join(
        f"newmtl {name}\nKd {r} {g} {b}\nNs {shine}\n" for name, ((r, g, b), shine) in MATERIALS.items()))
