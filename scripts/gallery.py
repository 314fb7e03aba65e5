#!/usr/bin/env python3
"""Bakes and renders the paper's Table 1, and the presets, into docs/gallery.md, with the examples' thumbnails.

Needs a build (scripts/run --version makes one) and ffmpeg. Give examples' names to redo only those.
"""

import argparse
import json
import re
import shutil
import subprocess
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
BRISANCE = ROOT / "build" / "release" / "brisance"
PRESETS = "resources/presets"
PAGE = ROOT / "docs" / "gallery.md"
INTRODUCTION = """# Gallery

The eight rows of the paper's Table 1, each with its voxel size, charge and duration, then five scenes that go past
it, and the presets. `scripts/gallery.py` bakes and renders them, and writes this page.
A time is that of the whole bake, on the machine named under [Performance](performance.md).
The paper's own took from a few hours to a few days.
"""


@dataclass
class Shot:
    scene: str
    title: str
    frames: tuple[int, ...]  # The second is the thumbnail.
    folder: str = "examples"


SHOTS = [
    Shot("projectile", "Projectile", (4, 9, 16, 30)),
    Shot("barrier", "Barrier", (3, 7, 12, 20)),
    Shot("shapes/sphere", "Shapes: sphere", (2, 9, 18, 31)),
    Shot("shapes/cylinder", "Shapes: cylinder", (2, 9, 18, 31)),
    Shot("shapes/torus", "Shapes: torus", (2, 9, 18, 31)),
    Shot("shapes/wedge", "Shapes: wedge", (2, 9, 18, 31)),
    Shot("window", "Fracture: window", (6, 16, 28, 49)),
    Shot("wall", "Fracture: wall", (2, 10, 25, 61)),
    Shot("refraction", "Fireball: refraction", (3, 8, 14, 21)),
    Shot("fireball", "Fireball", (2, 13, 28, 49)),
    Shot("corner", "Corner", (14, 24, 36, 46)),
    Shot("city", "City", (6, 16, 30, 50)),
    Shot("mushroom", "Nuclear", (20, 55, 90, 121)),
    Shot("fuel", "Beyond the paper: burning fuel", (3, 14, 28, 48)),
    Shot("bricks", "Beyond the paper: loose bricks", (12, 24, 36, 49)),
    Shot("hero", "Beyond the paper: refined fire", (6, 14, 24, 37)),
    Shot("van", "Beyond the paper: a van", (8, 18, 30, 56)),
    Shot("house", "Beyond the paper: a house", (5, 20, 50, 84)),
    Shot("sharp-blast", "Preset: sharp blast", (4, 20, 44, 60), PRESETS),
    Shot("fuel-fireball", "Preset: fuel fireball", (8, 44, 62, 84), PRESETS),
    Shot("dusty-ground-burst", "Preset: dusty ground burst", (5, 22, 45, 72), PRESETS),
    Shot("mushroom-cloud", "Preset: mushroom cloud", (20, 60, 90, 121), PRESETS),
    Shot("space", "Preset: space", (12, 42, 50, 60), PRESETS),
    Shot("fuel-barrel", "Preset: fuel barrel", (6, 34, 50, 76), PRESETS),
    Shot("dirt-hit", "Preset: dirt hit", (6, 34, 46, 62), PRESETS),
    Shot("air-burst", "Preset: air burst", (6, 36, 46, 62), PRESETS),
    Shot("strafing-line", "Preset: strafing line", (6, 36, 48, 62), PRESETS),
    Shot("doorway", "Preset: doorway", (8, 30, 42, 62), PRESETS),
]


def run(*command: str | Path) -> None:
    done = subprocess.run(command, capture_output=True, text=True)
    if done.returncode != 0:
        raise SystemExit(f"{' '.join(map(str, command))} failed:\n{done.stderr}")


def picture(sources: list[Path], graph: str, file: Path) -> None:
    file.parent.mkdir(parents=True, exist_ok=True)
    inputs = [word for source in sources for word in ("-i", str(source))]
    run("ffmpeg", "-v", "error", "-y", *inputs, "-filter_complex", graph, "-q:v", "4", "-bitexact", file)


def section(shot: Shot, folder: Path) -> str:
    scene, cache = ROOT / shot.folder / f"{shot.scene}.brisance", folder / "cache"
    shutil.rmtree(cache, ignore_errors=True)
    start = time.perf_counter()
    run(BRISANCE, "bake", scene, "--cache", cache)
    seconds = time.perf_counter() - start
    for frame in shot.frames:
        run(BRISANCE, "render", scene, "--cache", cache, "--out", folder, "--frames", str(frame), "--size", "480x270")
    frames = [folder / f"frame.{frame:04}.png" for frame in shot.frames]
    strip = PAGE.parent / "images" / "gallery" / f"{scene.stem}.jpg"
    picture(frames, f"hstack={len(frames)}", strip)
    picture(frames[1:2], "scale=320:180", ROOT / "examples" / "thumbnails" / strip.name)
    report = json.loads((cache / "report.json").read_text())
    return (f"## {shot.title}\n\n`{shot.folder}/{shot.scene}.brisance`: baked in {seconds:.1f} s, "
            f"{report['steps']} steps. Frames {', '.join(map(str, shot.frames))}.\n\n"
            f"![{shot.title}](images/gallery/{strip.name})\n")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", help="such as wall or shapes/torus")
    names = parser.parse_args().names
    if unknown := set(names) - {shot.scene for shot in SHOTS}:
        parser.error(f"no example is named {', '.join(sorted(unknown))}")
    known = re.findall(r"^## (.*)\n\n(.*\n\n.*\n)", PAGE.read_text() if PAGE.exists() else "", flags=re.M)
    sections = {title: f"## {title}\n\n{body}" for title, body in known}
    with tempfile.TemporaryDirectory() as folder:
        for shot in SHOTS:
            if shot.scene in names or not names:
                print(shot.scene, flush=True)
                sections[shot.title] = section(shot, Path(folder))
                PAGE.write_text("\n".join([INTRODUCTION, *(sections[s.title] for s in SHOTS if s.title in sections)]))


if __name__ == "__main__":
    main()
