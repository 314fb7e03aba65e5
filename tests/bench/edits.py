#!/usr/bin/env python3
"""Times the bake that follows an edit, against a whole bake of the edited scene."""

import argparse
import json
import shutil
import tempfile
from pathlib import Path

from bench import BUILD, show, timed
from film import FUEL

# They act at three quarters of the shot. The blast must go through the shock scheme again, and the fuel need not.
LATE_CHARGES = {
    "fuel": {"name": "late", "kind": "fuel", "position": [3, 0, 2], "delay": 1.5},
    "blast": {"name": "late", "pressure": "20 atm", "position": [3, 0, 2], "delay": 1.5},
}


def bytes_of(folder: Path, pattern: str) -> int:
    return sum(file.stat().st_size for file in folder.glob(pattern))


def bench_edits(folder: Path, common: list[str]) -> None:
    def bake(cache: str, *settings: str) -> float:
        options = [f"--set={setting}" for setting in (*common, *settings)]
        return timed([str(BUILD / "brisance"), "bake", str(FUEL), "--cache", cache, *options], folder)[0]

    show("The take (s)", bake("take"))
    for name, frames in (("frames", folder / "take"), ("refined frames", folder / "take" / "refined")):
        if frames.exists():
            show(f"  checkpoints over its {name}", bytes_of(frames, "checkpoints/*") / bytes_of(frames, "frame.*"), "at most 0.5")
    charges = json.loads(FUEL.read_text())["charges"]
    edits = {"A tenth longer": (["time.frames=53", f"time.duration={2 * 52 / 47}"], "under 0.25")}
    for name, late in LATE_CHARGES.items():
        edits[f"More {name} at three quarters"] = ([f"charges={json.dumps([*charges, late])}"], "under 0.4")
    for name, (settings, target) in edits.items():
        shutil.copytree(folder / "take", folder / "edited")
        show(f"{name}, over a whole bake", bake("edited", *settings) / bake("whole", *settings), target)
        for cache in ("edited", "whole"):
            shutil.rmtree(folder / cache)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--refine", type=int, default=1, help="the factor")
    with tempfile.TemporaryDirectory() as folder:
        bench_edits(Path(folder), [f"refine.factor={parser.parse_args().refine}"])


if __name__ == "__main__":
    main()
