#!/usr/bin/env python3
"""Times the wall beside a build of release 0.1, and a wall of glued parts against the same fixed."""

import argparse
import itertools
import json
import shutil
import statistics
import tempfile
from pathlib import Path

from bench import ROOT, bake, show, timed

FACES = ((1, 3, 4, 2), (5, 6, 8, 7), (1, 2, 6, 5), (3, 7, 8, 4), (1, 5, 7, 3), (2, 4, 8, 6))


def bench_wall(folder: Path, release: Path, scene: Path, rounds: int) -> None:
    def before() -> float:
        shutil.rmtree(folder / "before", ignore_errors=True)
        return timed([str(release), "bake", str(scene), "--cache", "before"], folder)[0]

    pairs = [(before(), bake(folder, ROOT / "examples" / "wall.brisance").seconds) for _ in range(rounds)]
    show("The wall (s)", statistics.median(now for _, now in pairs))
    show("  times sooner than in release 0.1", statistics.median(old / now for old, now in pairs), "at least 3")


def glued_wall(folder: Path, counts: tuple[int, int, int]) -> Path:
    """The wall example, with its wall made of that many blocks along each axis."""
    scene = json.loads((ROOT / "examples" / "wall.brisance").read_text())
    wall = scene["objects"][0]
    size = wall["shape"]["size"]
    lines = []
    for number, block in enumerate(itertools.product(*map(range, counts))):
        lines.append(f"o block{number}")
        for z, y, x in itertools.product((0, 1), repeat=3):
            corner = [((block[axis] + end) / counts[axis] - 0.5) * size[axis] for axis, end in enumerate((x, y, z))]
            lines.append("v {:.6f} {:.6f} {:.6f}".format(*corner))
        lines += ["f " + " ".join(str(8 * number + corner) for corner in face) for face in FACES]
    (folder / "blocks.obj").write_text("\n".join(lines) + "\n")
    scene["objects"] = [{"name": "wall", "shape": {"type": "mesh", "file": "blocks.obj", "up": "z"}, "position": wall["position"],
                         "motion": "rigid", "material": "brick", "parts": "separate", "glue": 1}]
    (folder / "blocks.brisance").write_text(json.dumps(scene))
    return folder / "blocks.brisance"


def bench_parts(folder: Path, rounds: int) -> None:
    def figures() -> tuple[float, float, float]:
        few = bake(folder, glued_wall(folder, (1, 25, 20))).seconds
        scene = glued_wall(folder, (2, 50, 50))
        many, fixed = bake(folder, scene).seconds, bake(folder, scene, "objects.0.motion=fixed").seconds
        return many, many / fixed, many / few

    seconds, over_fixed, over_few = (statistics.median(column) for column in zip(*(figures() for _ in range(rounds))))
    show("5,000 glued parts (s)", seconds)
    show("  over the same fixed", over_fixed, "at most 4")
    show("  over 500 parts", over_few, "at most 12")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("what", choices=["wall", "parts"])
    parser.add_argument("--release", type=Path, help="for wall: the program of release 0.1")
    parser.add_argument("--scene", type=Path, help="for wall: that release's examples/wall.brisance")
    parser.add_argument("--rounds", type=int, default=3, help="the median of this many is shown")
    arguments = parser.parse_args()
    if arguments.what == "wall" and not (arguments.release and arguments.scene):
        parser.error("wall needs --release and --scene")
    with tempfile.TemporaryDirectory() as folder:
        if arguments.what == "wall":
            bench_wall(Path(folder), arguments.release.resolve(), arguments.scene.resolve(), arguments.rounds)
        else:
            bench_parts(Path(folder), arguments.rounds)


if __name__ == "__main__":
    main()
