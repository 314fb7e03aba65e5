#!/usr/bin/env python3
"""Fails, naming the includes, if a folder of the product includes one that comes after it, or the solver a look."""

import functools
import re
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
TARGETS = ("core", "render", "ui", "app")

# Each may include only those before it.
ORDER = """
    core/support core/scene core/materials core/geometry core/meshreader core/collect core/volume
    core/flow/walls core/flow core/flow/stencil core/flow/hllc core/flow/slow
    core/fracture core/cells core/solids core/particles core/billows core/debris core/cache core/effect core/smoke
    core/refine core/simulation
    render render/images/oiio render/images render/volume render/raytracer render/viewport render/export
    render/flipbook
    ui/common ui/document ui/panels ui/view ui/tools ui/window
    app/farm app
""".split()
# Release 0.1's include paths. They hold only headers that forward, and nothing of ours includes them.
FORWARDING = ("core/detail", "core/export", "render/tracer")
SOLVER = ("core/flow", "core/fracture", "core/cells", "core/solids", "core/particles", "core/billows", "core/debris")
LOOKS = "core/scene/Looks.h"


@functools.cache
def includes(file: str) -> list[str]:
    path = ROOT / file
    return re.findall(r'^#include "(.+)"', path.read_text(encoding="utf-8"), flags=re.M) if path.exists() else []


def reaches(file: str, header: str) -> bool:
    seen, waiting = {file}, [file]
    while waiting:
        found = set(includes(waiting.pop())) - seen
        seen |= found
        waiting += found
    return header in seen


def faults_of(file: str) -> list[str]:
    folder = str(Path(file).parent)
    if folder in FORWARDING:
        return [] if file.endswith(".h") else [f"{file} is in a folder of forwarding headers"]
    if folder not in ORDER:
        return [f"{folder} has no place in the order"]
    allowed = ORDER[:ORDER.index(folder) + 1]
    faults = [f"{file} includes {header}" for header in includes(file) if str(Path(header).parent) not in allowed]
    if folder.startswith(SOLVER) and reaches(file, LOOKS):
        faults.append(f"{file} is part of the solver, and reaches {LOOKS}")
    return faults


def main() -> None:
    files = sorted(str(file.relative_to(ROOT)) for target in TARGETS for file in (ROOT / target).rglob("*")
                   if file.suffix in (".cpp", ".h"))
    if faults := [fault for file in files for fault in faults_of(file)]:
        raise SystemExit("\n  ".join(["Folders must depend one way, in the order of scripts/layers.py, but:", *faults]))


if __name__ == "__main__":
    main()
