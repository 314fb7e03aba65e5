#!/usr/bin/env python3
"""Fails, naming the includes, if any folders of the product include each other in a circle."""

import graphlib
import itertools
import re
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
TARGETS = ("core", "render", "ui", "app")


def includes_between_folders() -> dict[Path, dict[Path, str]]:
    """For each folder, the other folders that it includes, each with one place where it does."""
    used: dict[Path, dict[Path, str]] = {}
    for file in sorted(file for target in TARGETS for file in (ROOT / target).rglob("*") if file.suffix in (".cpp", ".h")):
        name = file.relative_to(ROOT)
        for header in re.findall(r'^#include "(.+)"', file.read_text(encoding="utf-8"), flags=re.M):
            if Path(header).parent != name.parent:
                used.setdefault(name.parent, {}).setdefault(Path(header).parent, f"{name} includes {header}")
    return used


def main() -> None:
    used = includes_between_folders()
    try:
        graphlib.TopologicalSorter(used).prepare()
    except graphlib.CycleError as error:
        places = [used[user][folder] for folder, user in itertools.pairwise(error.args[1])]
        raise SystemExit("\n  ".join(["Folders must depend one way, but:", *places])) from None


if __name__ == "__main__":
    main()
