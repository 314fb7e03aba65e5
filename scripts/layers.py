#!/usr/bin/env python3
"""Fails if a folder of the product includes one that comes after it, the solver a look, or a header is unmarked."""

import functools
import re
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
TARGETS = ("core", "render", "ui", "app")

# Each may include only those before it.
ORDER = """
    core/support core/scene core/geometry core/import core/import/assimp core/import/reader core/stage core/volume core/forces
    core/gas/walls core/gas core/gas/stencil core/gas/hllc core/gas/slow
    core/solids/elements core/solids/cells core/solids/bodies core/solids/contact core/solids/coupling
    core/solids/breaking core/solids/elements/method core/solids/cells/method core/solids
    core/fire core/particles core/particles/debris core/cache core/shot core/refine/detail core/refine core/simulation
    render/optics render/camera render/contents render/images/oiio render/images render/volume
    render/raytracer/surfaces render/raytracer/air render/raytracer/lights render/raytracer
    render/viewport render/export render/flipbook
    ui/common ui/document ui/inspector ui/timeline ui/panels ui/view ui/tools ui/dialogs ui/window
    app/farm app app/api app/released
""".split()
SOLVER = ("core/gas", "core/solids", "core/fire", "core/particles")
OFFERED = ("app/api", "app/released")
MARK = "// Internal: see app/api."
LOOKS = "core/scene/Looks.h"


@functools.cache
def includes(file: str) -> list[str]:
    path = ROOT / file
    return re.findall(r'^#include "(.+)"', path.read_text(encoding="utf-8"), flags=re.M) if path.exists() else []


def first_line(file: str) -> str:
    return (ROOT / file).read_text(encoding="utf-8").partition("\n")[0]


def reaches(file: str, header: str) -> bool:
    seen, waiting = {file}, [file]
    while waiting:
        found = set(includes(waiting.pop())) - seen
        seen |= found
        waiting += found
    return header in seen


def faults_of(file: str) -> list[str]:
    folder = str(Path(file).parent)
    if folder not in ORDER:
        return [f"{folder} has no place in the order"]
    allowed = ORDER[:ORDER.index(folder) + 1]
    faults = [f"{file} includes {header}" for header in includes(file) if str(Path(header).parent) not in allowed]
    if file.endswith(".h") and not folder.startswith(OFFERED) and MARK not in first_line(file):
        faults.append(f'{file} lacks "{MARK}" in its first line')
    if folder.startswith(SOLVER) and reaches(file, LOOKS):
        faults.append(f"{file} is part of the solver, and reaches {LOOKS}")
    return faults


def main() -> None:
    files = sorted(str(file.relative_to(ROOT)) for target in TARGETS for file in (ROOT / target).rglob("*")
                   if file.suffix in (".cpp", ".h"))
    if faults := [fault for file in files for fault in faults_of(file)]:
        raise SystemExit("\n  ".join(["The rules of scripts/layers.py are broken:", *faults]))


if __name__ == "__main__":
    main()
