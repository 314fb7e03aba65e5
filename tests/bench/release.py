#!/usr/bin/env python3
"""Times whole bakes beside a build of release 0.1, on that release's own scenes, and the whole job beside Mantaflow."""

import argparse
import shutil
import statistics
import tempfile
from pathlib import Path

from bench import BUILD, BURST, show, timed
from film import compare_with_mantaflow, whole_job_seconds

OURS = BUILD / "brisance"
# How many times sooner each must bake.
TARGETS = {"fuel": 2, "corner": 2, "city": 2}


def bake_with(program: Path, scene: Path, folder: Path, *settings: str) -> tuple[float, int]:
    """The wall time, and the bytes of the cache."""
    cache = folder / "cache"
    shutil.rmtree(cache, ignore_errors=True)
    seconds = timed([str(program), "bake", str(scene), "--cache", str(cache), *(f"--set={s}" for s in settings)], folder)[0]
    return seconds, sum(file.stat().st_size for file in cache.iterdir())


def compare(release: Path, scene: Path, folder: Path, rounds: int, *settings: str) -> float:
    """Prints the two, and returns our time."""
    pairs = [(bake_with(release, scene, folder, *settings), bake_with(OURS, scene, folder, *settings)) for _ in range(rounds)]
    ours = statistics.median(now[0] for _, now in pairs)
    show(f"{' '.join((scene.stem, *settings))} (s)", ours)
    show("  times sooner than release 0.1", statistics.median(old[0] / now[0] for old, now in pairs),
         f"at least {1 if settings else TARGETS.get(scene.stem, 1)}")
    show("  its cache (MB)", pairs[0][1][1] / 1e6)
    show("  over the release's", pairs[0][1][1] / pairs[0][0][1], "at most 0.5" if scene.stem == "fuel" else "")
    return ours


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", help="of the release's examples, or burst; all if none is given")
    parser.add_argument("--release", type=Path, required=True, help="the program of release 0.1")
    parser.add_argument("--examples", type=Path, required=True, help="that release's examples folder")
    parser.add_argument("--rounds", type=int, default=3, help="the median of this many is shown")
    parser.add_argument("--large", action="store_true", help="also bake fuel at 200³, which takes minutes")
    parser.add_argument("--peer", action="store_true", help="also run Mantaflow, which takes minutes")
    arguments = parser.parse_args()
    scenes = {scene.stem: scene for scene in [BURST, *sorted(arguments.examples.resolve().rglob("*.brisance"))]}
    if unknown := set(arguments.names) - set(scenes):
        parser.error(f"no example is named {', '.join(sorted(unknown))}")
    release = arguments.release.resolve()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        seconds = {name: compare(release, scenes[name], folder, arguments.rounds) for name in arguments.names or scenes}
        if arguments.large:
            compare(release, scenes["fuel"], folder, 1, "domain.voxel=0.13")
        if arguments.peer:
            job = whole_job_seconds(folder)
            show("The whole job (s)", job)
            compare_with_mantaflow(folder, seconds.get("fuel"), job)


if __name__ == "__main__":
    main()
