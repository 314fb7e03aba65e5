#!/usr/bin/env python3
"""What a note costs: a frame between two, ten copies of a cache, and eight forces."""

import argparse
import json
import shutil
import statistics
import tempfile
from pathlib import Path
from typing import Any

from bench import BUILD, show, timed
from film import FUEL

PROGRAM = str(BUILD / "brisance")
FORCE_TYPES = ("steer", "path", "vortex", "attract", "drag", "stir", "contain", "fade")


def run(folder: Path, command: str, scene: Path, *settings: str, more: tuple[str, ...] = ()) -> tuple[float, int]:
    seconds, memory, _ = timed([PROGRAM, command, str(scene), *more, *(f"--set={setting}" for setting in settings)], folder)
    return seconds, memory


def bench_retiming(folder: Path, scene: Path) -> None:
    def frames(command: str, first: int, *more: str) -> float:
        return sum(run(folder, command, scene, "playback.speed=0.5", more=("--out", "out", "--frames", str(frame), *more))[0]
                   for frame in range(first, 70, 20))

    for name, job in (("render at 1920 x 1080", ("render", "--size", "1920x1080")), ("export", ("export",))):
        show(f"A frame between two, over a stored one: {name}", frames(job[0], 16, *job[1:]) / frames(job[0], 15, *job[1:]),
             "at most 1.5")
        shutil.rmtree(folder / "out")


def bench_copies(folder: Path, scene: Path) -> None:
    def memory(copies: int, stagger: int) -> int:
        shot = folder / "shot.brisance"
        shot.write_text(json.dumps({
            "format": 1, "time": {"duration": 2, "frames": 48},
            "effects": [{"scene": scene.name, "position": [18 * (i % 2) - 9, 16 * (i // 2), 0], "start": 1 + stagger * i}
                        for i in range(copies)],
            "cameras": [{"position": [25, -45, 2.5], "target": [0, 10, 12]}]}))
        return run(folder, "render", shot, more=("--out", "out", "--frames", "36", "--size", "1920x1080"))[1]

    one = memory(1, 0)
    show("The memory of ten copies over one's: at one time", memory(10, 0) / one, "under 2")
    show("  each two frames after the last", memory(10, 2) / one, "under 2")


def bench_forces(folder: Path, rounds: int) -> None:
    def bake(strength: float) -> float:
        # Each is one and a half fireballs wide, and all lie in the smoke's way.
        forces: list[dict[str, Any]] = [
            {"type": kind, "strength": strength, "shape": {"radius": 9}, "position": [3 * (i % 3 - 1), 0, 4 + i]}
            for i, kind in enumerate(FORCE_TYPES)]
        forces[1]["points"] = [{"position": [0, 0, -4]}, {"position": [1, 0, 2]}, {"position": [6, 0, 6]}]
        seconds = run(folder, "bake", FUEL, f"forces={json.dumps(forces if strength else [])}", more=("--cache", "forced"))[0]
        shutil.rmtree(folder / "forced")
        return seconds

    none, faint, usual = (statistics.median(times) for times in zip(*([bake(s) for s in (0, 1e-6, 1)] for _ in range(rounds))))
    show("A bake with eight forces, over one with none: too faint to change the flow", faint / none, "under 1.15")
    show("  at a strength of 1", usual / none, "under 1.15")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--refine", type=int, default=1, help="the factor")
    parser.add_argument("--rounds", type=int, default=3, help="of the bakes with forces")
    parser.add_argument("--only", choices=("frames", "forces"))
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        if arguments.only != "forces":
            scene = folder / "fuel.brisance"
            scene.write_text(json.dumps(json.loads(FUEL.read_text()) | {"refine": {"factor": arguments.refine}}))
            run(folder, "bake", scene)
            bench_retiming(folder, scene)
            bench_copies(folder, scene)
        if arguments.only != "frames":
            bench_forces(folder, arguments.rounds)


if __name__ == "__main__":
    main()
