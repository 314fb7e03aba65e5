#!/usr/bin/env python3
"""Times the renderer, measures its noise, and checks its scattering against Cycles.

docs/rendering.md explains the figures. Timings need an otherwise idle machine.
"""

import argparse
import array
import json
import math
import statistics
import subprocess
import tempfile
from pathlib import Path

from bench import BUILD, ROOT, noise, show, timed

FUEL = ROOT / "examples" / "fuel.brisance"
OURS = BUILD / "brisance"
REFINED = ["refine.factor=4"]
# Each has a name, a cache, a size and settings.
PICTURES: list[tuple[str, str, str, list[str]]] = [
    ("Plain", "plain", "1920x1080", []),
    ("Refined and blurred", "refined", "1920x1080", REFINED + ["render.shutter=0.5"]),
    ("Preview", "plain", "960x540", ["render.quality=preview"]),
]


def run(program: Path, folder: Path, command: str, scene: Path, cache: str, settings: list[str], *more: str) -> float:
    return timed([str(program), command, str(scene), "--cache", cache, *more, *(f"--set={s}" for s in settings)], folder)[0]


def bench_pictures(folder: Path, program: Path, scene: Path, frame: int, rounds: int, speed: bool, grain: bool) -> None:
    """Noise is the difference from the same program's final picture of 32 samples, at 960x540."""
    run(program, folder, "bake", scene, "plain", [])
    run(program, folder, "bake", scene, "refined", REFINED)

    def render(out: str, cache: str, size: str, settings: list[str]) -> float:
        return run(program, folder, "render", scene, cache, settings, "--out", out, "--size", size, "--frames", str(frame))

    for name, cache, size, settings in PICTURES:
        if speed:
            show(f"{name} at {size} (s)", statistics.median(render("timed", cache, size, settings) for _ in range(rounds)))
        if grain:
            outs = {name: settings, f"{name}, converged": settings + ["render.samples=32", "render.quality=final"]}
            for out, chosen in outs.items():
                render(out, cache, "960x540", chosen)
            show(f"{name}: noise (8-bit steps)", math.sqrt(2) * noise(*(folder / out / f"frame.{frame:04}.png" for out in outs)))
    if speed:
        show("The whole shot's preview movie (s)",
             run(program, folder, "render", scene, "plain", ["render.quality=preview"], "--out", "movie", "--mp4"), "under 60")


def greens(exr: Path) -> list[float]:
    planes = subprocess.run(["ffmpeg", "-v", "error", "-i", exr, "-f", "rawvideo", "-pix_fmt", "gbrapf32le", "-"],
                            check=True, capture_output=True).stdout
    return list(array.array("f", planes[:len(planes) // 4]))


def check_scattering(folder: Path, samples: int) -> None:
    """Smoke with no fire, under the sun alone and under an even sky alone, from one exported volume."""
    size, block, voxel, opacity, albedo, anisotropy = 48, 4, 0.125, 1, 0.8, 0.3
    camera = {"name": "side", "position": [0, -24, 0.1], "target": [0, 0, 0.1], "lens": 200}
    # The colour of a thick medium of that albedo, by van de Hulst's relation, in sRGB.
    s = math.sqrt((1 - albedo) / (1 - albedo * anisotropy))
    colour = 1.055 * ((1 - s) * (1 - 0.139 * s) / (1 + 1.17 * s)) ** (1 / 2.4) - 0.055
    scene = folder / "puff.brisance"
    scene.write_text(json.dumps({
        "format": 1, "domain": {"min": [-4, -4, -4], "max": [4, 4, 4], "voxel": voxel, "boundaries": {"z_min": "free"}},
        "time": {"duration": "6 ms", "frames": 2}, "turbulence": {"irregularity": 1.5},
        "fire": {"tracers": 0, "shading": "scattering", "opacity": opacity, "exposure": -20, "flash": 0,
                 "smoke_colour": [colour] * 3, "forward_scattering": anisotropy},
        "render": {"width": size, "height": size, "samples": 32, "refraction": 0, "sun_elevation": 40, "sun_azimuth": -10},
        "charges": [{"name": name, "position": place, "shape": {"type": "sphere", "radius": 0.3}, "pressure": "120 atm"}
                    for name, place in (("left", [-0.6, 0, -0.3]), ("right", [0.6, 0.3, 0.6]))],
        "cameras": [camera]}))
    (folder / "white.hdr").write_bytes(b"#?RADIANCE\nFORMAT=32-bit_rle_rgbe\n\n-Y 2 +X 4\n" + bytes([128, 128, 128, 129]) * 8)
    run(OURS, folder, "bake", scene, "puff", [])
    run(OURS, folder, "export", scene, "puff", [], "--out", "volumes", "--frames", "2", "--formats", "vdb")

    def blocks(exr: Path) -> list[float]:
        values = greens(exr)
        return [statistics.fmean(values[(y + v) * size + x + u] for v in range(block) for u in range(block))
                for y in range(0, size, block) for x in range(0, size, block)]

    green_sunlight = 3.4 * math.exp(-0.11 / (math.sin(math.radians(40)) + 0.08))
    for name, settings, sun, sky in (("sun", ["render.sky=0"], green_sunlight, 0),
                                     ("sky", [f"render.environment={folder / 'white.hdr'}"], 0, 1)):
        run(OURS, folder, "render", scene, "puff", settings, "--out", name, "--frames", "2", "--exr")
        job = {"volume": str(folder / "volumes" / "volume.0002.vdb"), "camera": camera, "size": size, "samples": samples,
               "voxel": voxel, "extinction": 14 * opacity, "albedo": albedo, "anisotropy": anisotropy, "sun": sun, "sky": sky,
               "sun_angles": [40, -10], "picture": str(folder / f"{name}.exr")}
        timed(["env", "PATH=/usr/bin:/bin", "blender", "-b", "--python-exit-code", "1", "-P",
               str(Path(__file__).with_name("cycles_smoke.py")), "--", json.dumps(job)], folder)
        ours, theirs = blocks(folder / name / "frame.0002.exr"), blocks(folder / f"{name}.exr")
        show(f"Under the {name}: all our light over Cycles's", sum(ours) / sum(theirs), "0.9 to 1.1")
        show("  root mean square difference of 4x4 blocks, as a share", math.dist(ours, theirs) / math.hypot(*theirs))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("what", choices=["pictures", "speed", "noise", "scattering"],
                        help="pictures is both speed and noise")
    parser.add_argument("--release", type=Path, help="the program of release 0.2 or later, to measure after ours")
    parser.add_argument("--scene", type=Path, default=FUEL, help="one that both programs read")
    parser.add_argument("--frame", type=int, default=20)
    parser.add_argument("--rounds", type=int, default=3, help="the median of this many is shown")
    parser.add_argument("--samples", type=int, default=256, help="for scattering: those of Cycles")
    arguments = parser.parse_args()
    if arguments.what == "scattering":
        with tempfile.TemporaryDirectory() as folder:
            check_scattering(Path(folder), arguments.samples)
        return
    for program in filter(None, (OURS, arguments.release)):
        print(program)
        with tempfile.TemporaryDirectory() as folder:
            bench_pictures(Path(folder), program.resolve(), arguments.scene.resolve(), arguments.frame, arguments.rounds,
                           speed=arguments.what != "noise", grain=arguments.what != "speed")


if __name__ == "__main__":
    main()
