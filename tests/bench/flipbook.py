#!/usr/bin/env python3
"""Times a flipbook's four 2048-pixel sheets of 64 tiles beside eight final 1920x1080 frames of the same shot.

docs/flipbooks.md explains the figures. Wall times need an otherwise idle machine.
"""

import argparse
import json
import resource
import tempfile
from pathlib import Path

from bench import BUILD, ROOT, show, timed

SHOTS = [ROOT / "examples" / "fuel.brisance", ROOT / "examples" / "hero.brisance"]
FINAL_FRAMES = 8


def run(folder: Path, command: str, shot: list[str], *more: str) -> tuple[float, float]:
    """The wall time and the processor time."""
    def spent() -> float:
        usage = resource.getrusage(resource.RUSAGE_CHILDREN)
        return usage.ru_utime + usage.ru_stime

    before = spent()
    seconds = timed([str(BUILD / "brisance"), command, *shot, *more], folder)[0]
    return seconds, spent() - before


def bench_shot(folder: Path, scene: Path, cache: Path, settings: list[str]) -> None:
    shot = [str(scene), "--cache", str(cache), *(f"--set={setting}" for setting in settings)]
    run(folder, "bake", shot)
    sheets = run(folder, "flipbook", shot, "--out", "sheets", "--grid", "8x8", "--size", "2048")
    # The middle frame of each eighth of the shot, since frames cost more as the smoke grows.
    first, last = json.loads((folder / "sheets" / "flipbook.json").read_text())["frames"]
    numbers = [first + int((part + 0.5) * (last - first + 1) / FINAL_FRAMES) for part in range(FINAL_FRAMES)]
    renders = [run(folder, "render", shot, "--out", "frames", "--size", "1920x1080", "--frames", str(number),
                   "--set=render.quality=final") for number in numbers]
    for kind, ours, frames in zip(("wall", "processor"), sheets, map(sum, zip(*renders))):
        show(f"{scene.stem}: the sheets, {kind} time (s)", ours)
        show("  eight frames (s)", frames)
        show("  the ratio", ours / frames, "at most 1")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--scene", type=Path, help="in place of a plain shot and a refined one")
    parser.add_argument("--cache", type=Path, help="that scene's, to save baking it")
    parser.add_argument("--set", action="append", default=[], metavar="KEY=VALUE")
    arguments = parser.parse_args()
    if arguments.cache and not arguments.scene:
        parser.error("--cache needs --scene")
    for scene in [arguments.scene] if arguments.scene else SHOTS:
        with tempfile.TemporaryDirectory() as folder:
            cache = arguments.cache or Path(folder) / "cache"
            bench_shot(Path(folder), scene.resolve(), cache.resolve(), arguments.set)


if __name__ == "__main__":
    main()
