#!/usr/bin/env python3
"""Times the film fireball against Blender's Mantaflow, slow flow against hllc, and fracture against fixed objects."""

import argparse
import json
import re
import shutil
import statistics
import tempfile
from pathlib import Path

from bench import BUILD, ROOT, bake, measure, show, timed

FUEL = ROOT / "examples" / "fuel.brisance"


def mantaflow_seconds(folder: Path) -> float:
    log = timed(["env", "PATH=/usr/bin:/bin", "blender", "-b", "--python-exit-code", "1", "-P",
                 str(Path(__file__).with_name("mantaflow.py")), "--", str(folder / "manta")], folder)[2]
    return float(re.findall(r"MANTAFLOW_SECONDS (\S+)", log)[0])


def whole_job_seconds(folder: Path) -> float:
    """A new scene, its bake, and a preview movie of 48 frames."""
    settings = ["--set=time.frames=48", "--set=refine.factor=1"]
    commands = [["new", "--preset", "fuel-fireball", "--size", "12", "--out", "job.brisance"],
                ["bake", "job.brisance", *settings],
                ["render", "job.brisance", *settings, "--set=render.quality=preview", "--size", "960x540",
                 "--out", "movie", "--mp4"]]
    return sum(timed([str(BUILD / "brisance"), *command], folder)[0] for command in commands)


def compare_with_mantaflow(folder: Path, fuel: float | None, job: float) -> None:
    """Takes the seconds of the fuel example's bake, if it was run, and of the whole job."""
    theirs = mantaflow_seconds(folder)
    show("Mantaflow's 48 frames, baking alone (s)", theirs)
    if fuel is not None:
        show("Times sooner than Mantaflow", theirs / fuel, "at least 30")
    show("The whole job over Mantaflow's bake", job / theirs, "at most 0.25")


def bench_fireball(folder: Path, peer: bool) -> None:
    def solver_seconds(duration: float, slow: bool) -> float:
        bake(folder, FUEL, f"time.duration={duration}", f"time.frames={round(24 * duration) + 1}",
             f"solver.slow_flow={str(slow).lower()}")
        return float(json.loads((folder / "cache" / "report.json").read_text())["solver_seconds"])

    # The blast has gone by a quarter of a second. The gas is at its fastest just after, so slow flow at its dearest.
    slow, shocks = (4 * (solver_seconds(0.5, slow) - solver_seconds(0.25, slow)) for slow in (True, False))
    show("A simulated second of slow flow (s)", slow)
    show("  over the same under hllc", slow / shocks, "at most 0.25")
    ours = bake(folder, FUEL).seconds
    show("48 frames of fire and smoke, whole process (s)", ours)
    job = whole_job_seconds(folder)
    show("The whole job (s)", job)
    if peer:
        compare_with_mantaflow(folder, ours, job)
        (BUILD / "bench-pictures").mkdir(exist_ok=True)
        for picture in (folder / "manta").glob("*.png"):
            shutil.copy(picture, BUILD / "bench-pictures")


def bench_fracture(folder: Path, rounds: int) -> None:
    for name in ("window", "wall"):
        scene = ROOT / "examples" / f"{name}.brisance"
        elements = ("objects.0.fracture=elements", "objects.0.elements=20000")
        pairs = [(bake(folder, scene, *elements).seconds, bake(folder, scene, "objects.0.motion=fixed").seconds)
                 for _ in range(rounds)]
        show(f"The {name} (s)", statistics.median(broken for broken, _ in pairs))
        show("  over the same with it fixed", statistics.median(broken / fixed for broken, fixed in pairs), "at most 5")
    for row in json.loads(measure("elements")):
        print("{elements:>8} elements:{mesh_us:6.1f} µs each to mesh,{step_ns:6.1f} ns each a step with cracking,"
              "{bytes:5.0f} bytes each".format(**row))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("what", choices=["fireball", "fracture"])
    parser.add_argument("--peer", action="store_true", help="also run Blender, which takes minutes")
    parser.add_argument("--rounds", type=int, default=3, help="the median of this many is shown")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        if arguments.what == "fireball":
            bench_fireball(Path(folder), arguments.peer)
        else:
            bench_fracture(Path(folder), arguments.rounds)


if __name__ == "__main__":
    main()
