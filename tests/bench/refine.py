#!/usr/bin/env python3
"""Times refining against Blender's Mantaflow and against itself, and a growing domain as its smoke travels."""

import argparse
import json
import shutil
import statistics
import tempfile
from pathlib import Path

from bench import BUILD, bake, show, timed
from film import FUEL, mantaflow_seconds

GIGABYTE = 1e9


def refine(folder: Path, factor: int, frames: int) -> float:
    """The whole process's seconds, for a cache that is baked already."""
    shutil.rmtree(folder / "cache" / "refined", ignore_errors=True)
    seconds, peak, _ = timed([str(BUILD / "brisance"), "bake", str(FUEL), "--cache=cache", f"--set=refine.factor={factor}",
                              *[f"--set={setting}" for setting in first_frames(frames)]], folder)
    largest = max(file.stat().st_size for file in (folder / "cache" / "refined").glob("*.bvolume"))
    show(f"Refining {frames} frames {factor} times, whole process (s)", seconds)
    show("  peak memory (GB)", peak / GIGABYTE, {4: "at most 3", 8: "at most 16"}[factor])
    show("  the largest frame (MB)", largest / 1e6, "at most 60" if factor == 4 else "")
    return seconds


def first_frames(count: int) -> list[str]:
    return [f"time.frames={count}", f"time.duration={2 * (count - 1) / 47}"]


def bench_refine(folder: Path, frames: int, peer: bool, eight: bool) -> None:
    coarse = bake(folder, FUEL, *first_frames(frames)).seconds
    show("The bake (s)", coarse)
    four = refine(folder, 4, frames)
    if peer:
        theirs = mantaflow_seconds(folder)
        show("Mantaflow's 48 frames, baking alone (s)", theirs)
        show("The bake and 4 times, over Mantaflow", (coarse + four) / theirs, "under 1; aim 0.5")
    if eight:
        show("8 times over 4 times", refine(folder, 8, frames) / four, "at most 16")


def bench_grow(folder: Path, rounds: int) -> None:
    """In a wind of 13 m/s the smoke crosses the 26 m box in 2 s. Bakes of three lengths give each stretch's cost."""
    def cost(duration: float) -> tuple[float, float]:
        bake(folder, FUEL, "domain.grow=true", "domain.quality=draft", "air.wind=13", f"time.duration={duration}",
             f"time.frames={round(4 * duration) + 1}")
        report = json.loads((folder / "cache" / "report.json").read_text())
        return report["solver_seconds"], report["cell_updates"]

    def steps() -> tuple[float, float]:
        start, early, late = cost(0.5), cost(2.5), cost(10.5)
        return (early[0] - start[0]) / (early[1] - start[1]), (late[0] - early[0]) / (late[1] - early[1])

    pairs = [steps() for _ in range(rounds)]
    show("A voxel's step over the first box width (ns)", 1e9 * statistics.median(first for first, _ in pairs))
    show("  over the next four, against that", statistics.median(later / first for first, later in pairs), "at most 1.3")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("what", choices=["refine", "grow"])
    parser.add_argument("--peer", action="store_true", help="also run Blender, which takes minutes")
    parser.add_argument("--eight", action="store_true", help="also refine 8 times, which takes far longer")
    parser.add_argument("--frames", type=int, default=48, help="only the first of the shot's frames")
    parser.add_argument("--rounds", type=int, default=3, help="for grow: the median of this many is shown")
    arguments = parser.parse_args()
    if arguments.peer and arguments.frames != 48:
        parser.error("Mantaflow bakes all 48 frames")
    with tempfile.TemporaryDirectory() as folder:
        if arguments.what == "refine":
            bench_refine(Path(folder), arguments.frames, arguments.peer, arguments.eight)
        else:
            bench_grow(Path(folder), arguments.rounds)


if __name__ == "__main__":
    main()
