#!/usr/bin/env python3
"""Bakes and renders the paper's Table 1, and the presets, into docs/gallery.md, with the thumbnails and the reel.

Needs a build (scripts/run --version makes one) and ffmpeg. Give examples' names to redo only those.
"""

import argparse
import re
import shutil
import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
BRISANCE = ROOT / "build" / "release" / "brisance"
PRESETS = "resources/presets"
PAGE = ROOT / "docs" / "gallery.md"
IMAGES = PAGE.parent / "images"
# The reel's clips are kept here, so that redoing one shot does not bake the others.
CLIPS = ROOT / "build" / "reel"
INTRODUCTION = """# Gallery

The reel's six shots, refined and at final quality; the rows of the paper's Table 1, each with its voxel size, charge and
duration; and the other examples and presets. `scripts/gallery.py` bakes and renders them, and writes this page.

![The six shots, in motion](images/reel.webp)
"""


@dataclass
class Shot:
    scene: str
    title: str
    frames: tuple[int, ...]  # The second is the thumbnail.
    folder: str = "examples"
    clip: str = ""  # Its frames in the reel, as for --frames. The second of `frames` is then shown at full size too.


SHOTS = [
    Shot("hero", "The reel: a fireball", (6, 14, 24, 37), clip="1-37"),
    Shot("shock", "The reel: a shock", (8, 20, 32, 44), clip="2-37"),
    Shot("van", "The reel: a van", (11, 18, 26, 40), clip="5-40"),
    Shot("house", "The reel: a house", (14, 34, 44, 56), clip="9-56"),
    Shot("dirt-hit", "The reel: a dirt hit", (6, 36, 46, 62), PRESETS, clip="4-47"),
    Shot("air-burst", "The reel: an air burst", (22, 36, 46, 62), PRESETS, clip="6-47"),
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
    Shot("sharp-blast", "Preset: sharp blast", (4, 20, 44, 60), PRESETS),
    Shot("fuel-fireball", "Preset: fuel fireball", (8, 44, 62, 84), PRESETS),
    Shot("dusty-ground-burst", "Preset: dusty ground burst", (5, 22, 45, 72), PRESETS),
    Shot("mushroom-cloud", "Preset: mushroom cloud", (20, 60, 90, 121), PRESETS),
    Shot("space", "Preset: space", (12, 42, 50, 60), PRESETS),
    Shot("fuel-barrel", "Preset: fuel barrel", (6, 34, 50, 76), PRESETS),
    Shot("strafing-line", "Preset: strafing line", (6, 36, 48, 62), PRESETS),
    Shot("doorway", "Preset: doorway", (8, 30, 42, 62), PRESETS),
]


def run(*command: str | Path) -> None:
    done = subprocess.run(command, capture_output=True, text=True)
    if done.returncode != 0:
        raise SystemExit(f"{' '.join(map(str, command))} failed:\n{done.stderr}")


def picture(sources: list[Path], graph: str, file: Path, quantiser: int = 3) -> None:
    file.parent.mkdir(parents=True, exist_ok=True)
    inputs = [word for source in sources for word in ("-i", str(source))]
    run("ffmpeg", "-v", "error", "-y", *inputs, "-filter_complex", graph, "-qmin", "1", "-q:v", str(quantiser),
        "-bitexact", file)


def render(scene: Path, cache: Path, out: Path, frames: str, size: str) -> list[Path]:
    shutil.rmtree(out, ignore_errors=True)
    run(BRISANCE, "render", scene, "--cache", cache, "--out", out, "--frames", frames, "--size", size)
    return sorted(out.glob("*.png"))


def section(shot: Shot, folder: Path, caches: Path) -> str:
    scene = ROOT / shot.folder / f"{shot.scene}.brisance"
    cache = caches / scene.stem
    run(BRISANCE, "bake", scene, "--cache", cache)
    frames = [render(scene, cache, folder / str(frame), str(frame), "800x450")[0] for frame in shot.frames]
    sheet = IMAGES / "gallery" / f"{scene.stem}.jpg"
    picture(frames, "xstack=inputs=4:layout=0_0|w0_0|0_h0|w0_h0", sheet)
    picture(frames[1:2], "scale=320:180", ROOT / "examples" / "thumbnails" / sheet.name)
    shown = [sheet]
    if shot.clip:
        shown.insert(0, IMAGES / sheet.name)
        # Any coarser, and the sky shows bands.
        picture(render(scene, cache, folder / "still", str(shot.frames[1]), "1920x1080"), "null", shown[0], quantiser=1)
        render(scene, cache, CLIPS / scene.stem, shot.clip, "640x360")
    return (f"## {shot.title}\n\n`{shot.folder}/{shot.scene}.brisance`, frames {', '.join(map(str, shot.frames))}.\n\n"
            + " ".join(f"![{shot.title}]({file.relative_to(PAGE.parent)})" for file in shown) + "\n")


def cut_reel() -> None:
    clips = [CLIPS / Path(shot.scene).name for shot in SHOTS if shot.clip]
    if missing := [clip.name for clip in clips if not clip.is_dir()]:
        print(f"The reel is left as it was. It needs {', '.join(missing)} too.")
        return
    inputs = [word for clip in clips for word in ("-framerate", "24", "-pattern_type", "glob", "-i", f"{clip.name}/*.png")]
    # Each frame is coded whole. libwebp_anim keeps blocks that barely change, which leaves ghosts in the sky.
    run("env", "-C", CLIPS, "ffmpeg", "-v", "error", "-y", *inputs, "-filter_complex", f"concat=n={len(clips)}",
        "-c:v", "libwebp", "-quality", "80", "-loop", "0", "-bitexact", IMAGES / "reel.webp")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", help="such as wall or shapes/torus")
    parser.add_argument("--caches", type=Path, help="keeps the bakes there, so that a new look or camera needs none")
    arguments = parser.parse_args()
    names = arguments.names
    if unknown := set(names) - {shot.scene for shot in SHOTS}:
        parser.error(f"no example is named {', '.join(sorted(unknown))}")
    known = re.findall(r"^## (.*)\n\n(.*\n\n.*\n)", PAGE.read_text() if PAGE.exists() else "", flags=re.M)
    sections = {title: f"## {title}\n\n{body}" for title, body in known}
    for shot in SHOTS:
        if shot.scene in names or not names:
            print(shot.scene, flush=True)
            with tempfile.TemporaryDirectory() as folder:
                sections[shot.title] = section(shot, Path(folder), arguments.caches or Path(folder))
            PAGE.write_text("\n".join([INTRODUCTION, *(sections[s.title] for s in SHOTS if s.title in sections)]))
    cut_reel()


if __name__ == "__main__":
    main()
