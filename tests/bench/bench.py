#!/usr/bin/env python3
"""Times whole bakes against each other, and against Athena++ if its executable is given.

Every figure is a ratio of runs made here, in turn, on an otherwise idle machine. docs/performance.md explains them.
"""

import argparse
import json
import math
import os
import re
import resource
import shutil
import statistics
import subprocess
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BUILD = ROOT / "build" / "release"
BURST = ROOT / "tests" / "bench" / "burst.brisance"
UNPRUNED = "solver.prune=false"


@dataclass
class Run:
    seconds: float
    rate: float  # Cell updates a second of solver time.
    peak_bytes: float = 0
    active_cells: float = 0


def timed(command: list[str], folder: Path) -> tuple[float, int, str]:
    """The wall time, the peak memory and the output of a command that must succeed."""
    log = folder / "log"
    with log.open("w") as output:
        start = time.perf_counter()
        process = subprocess.Popen(command, cwd=folder, stdout=output, stderr=subprocess.STDOUT)
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
    if status != 0:
        raise SystemExit(f"{' '.join(command)} failed:\n{log.read_text()}")
    return seconds, usage.ru_maxrss * 1024, log.read_text()


def bake(folder: Path, scene: Path, *settings: str, threads: int = 2, simd: str = "") -> Run:
    cache = folder / "cache"
    shutil.rmtree(cache, ignore_errors=True)
    command = [str(BUILD / "brisance"), "bake", str(scene), "--cache", str(cache), "--threads", str(threads)]
    command += [f"--set={setting}" for setting in settings] + (["--simd", simd] if simd else [])
    seconds, peak, _ = timed(command, folder)
    report = json.loads((cache / "report.json").read_text())
    return Run(seconds, report["cell_updates"] / report["solver_seconds"], peak, report["active_cells"])


def side_by_side(folder: Path) -> Run:
    """Two bakes of one thread each, at once: what the machine gives two threads that share nothing."""
    halves = [folder / "left", folder / "right"]
    for half in halves:
        half.mkdir(exist_ok=True)
    with ThreadPoolExecutor() as pool:
        runs = list(pool.map(lambda half: bake(half, BURST, UNPRUNED, threads=1), halves))
    return Run(max(run.seconds for run in runs), sum(run.rate for run in runs))


def run_peer(folder: Path, builds: list[Path]) -> Run:
    """The same burst, with the build and the block size that are quickest in a short trial."""
    mesh: dict[str, object] = {"num_threads": 2}
    for a in "123":
        mesh.update({f"nx{a}": 100, f"x{a}min": -10, f"x{a}max": 10, f"ix{a}_bc": "outflow", f"ox{a}_bc": "outflow"})

    def run(peer: Path, block: tuple[int, int], steps: int) -> Run:
        sections = {
            "job": {"problem_id": "burst"}.items(),
            "time": {"cfl_number": 0.3, "tlim": 0.025, "nlim": steps, "integrator": "vl2", "xorder": 2}.items(),
            "mesh": mesh.items(),
            "meshblock": {"nx1": 100, "nx2": block[0], "nx3": block[1]}.items(),
            "hydro": {"gamma": 1.4}.items(),
            "problem": {"pamb": 101325, "damb": 1.2172, "prat": 1000, "drat": 100, "radius": 0.5}.items(),
        }
        (folder / "input").write_text("".join(
            f"<{name}>\n" + "".join(f"{key} = {value}\n" for key, value in items) for name, items in sections.items()))
        seconds, _, log = timed([str(peer.resolve()), "-i", "input"], folder)
        return Run(seconds, float(re.findall(r"zone-cycles/omp_wsecond = (\S+)", log)[0]))

    trials = {(peer, block): run(peer, block, 20).rate for peer in builds for block in [(100, 50), (50, 50), (20, 20)]}
    for peer in builds:
        show(f"Peer: {peer.name}'s best trial (million cell updates a second)",
             max(rate for (build, _), rate in trials.items() if build == peer) / 1e6)
    return run(*max(trials, key=trials.__getitem__), -1)


def median(runs: list[Run]) -> Run:
    return Run(statistics.median(run.seconds for run in runs), statistics.median(run.rate for run in runs),
               max(run.peak_bytes for run in runs), runs[0].active_cells)


def show(what: str, value: float, target: str = "") -> None:
    print(f"{what:<62}{value:>10.4g}   {target}", flush=True)


def measure(name: str) -> str:
    return subprocess.run([BUILD / "tests" / "bench" / "brisance_measure", name],
                          check=True, capture_output=True, text=True).stdout


def bench_solver(folder: Path, rounds: int, peer: list[Path]) -> None:
    has_avx2 = "AVX2" in json.loads(timed([str(BUILD / "brisance"), "info", str(BURST), "--json"], folder)[2])["simd"]
    vast = ["domain.min=-51.2,-51.2,-51.2", "domain.max=51.2,51.2,51.2", "time.duration=10 ms"]
    runs: dict[str, list[Run]] = {}
    for _ in range(rounds):
        for name, run in {
            "burst": bake(folder, BURST),
            "barrier": bake(folder, ROOT / "examples" / "barrier.brisance"),
            "dense": bake(folder, BURST, UNPRUNED),
            "large": bake(folder, BURST, UNPRUNED, f"domain.voxel={20 / 216}", "time.duration=10 ms"),
            "vast": bake(folder, BURST, *vast),
            "paper": bake(folder, BURST, UNPRUNED, "solver.scheme=donor-acceptor", "time.duration=2 ms"),
            **({"avx2": bake(folder, BURST, UNPRUNED, simd="AVX2")} if has_avx2 else {}),
        }.items():
            runs.setdefault(name, []).append(run)
    at = {name: median(repeats) for name, repeats in runs.items()}

    show("Free-air burst, whole process (s)", at["burst"].seconds)
    show("Pruning off (million cell updates a second)", at["dense"].rate / 1e6)
    if has_avx2:
        show("  the same with AVX2", at["avx2"].rate / 1e6)
    show("  the same with donor-acceptor", at["paper"].rate / 1e6)
    show("216³ rate over 100³ rate", at["large"].rate / at["dense"].rate, "at least 0.75")
    show("216³ peak memory, whole process (bytes a cell)", at["large"].peak_bytes / at["large"].active_cells, "at most 80")
    show("512³ box after 10 ms, peak memory (MB)", at["vast"].peak_bytes / 1e6)
    show("  share of its cells that are active", at["vast"].active_cells / 512**3)
    show("Barrier over free-air burst", at["barrier"].seconds / at["burst"].seconds, "at most 2")
    limits = json.loads(measure("machine"))
    show("Machine: vector arithmetic (billion lane operations a second)", limits["lane_operations_per_s"] / 1e9)
    show("Machine: memory, read and written in place (GB/s)", limits["read_and_written_bytes_per_s"] / 1e9)
    if peer:
        theirs = run_peer(folder, peer)
        show("Peer: free-air burst, whole process (s)", theirs.seconds)
        show("Peer: million cell updates a second", theirs.rate / 1e6)
        show("Times sooner than the peer", theirs.seconds / at["burst"].seconds, "at least 50")
        show("  the same with pruning off", theirs.seconds / at["dense"].seconds)
        show("Times the peer's cell updates a second", at["dense"].rate / theirs.rate, "at least 8")


def bench_threads(folder: Path, rounds: int) -> None:
    """Each ratio is of runs that follow one another, since the machine's own speed drifts by more than the margin."""
    def ratios() -> tuple[float, float, float]:
        two, one, separate = bake(folder, BURST, UNPRUNED), bake(folder, BURST, UNPRUNED, threads=1), side_by_side(folder)
        return two.rate / one.rate, separate.rate / one.rate, bake(folder, BURST).rate / bake(folder, BURST, threads=1).rate

    dense, separate, pruned = (sorted(column) for column in zip(*(ratios() for _ in range(rounds))))
    show("Two threads over one, pruning off", statistics.median(dense), "at least 1.85")
    show("  the lowest", dense[0])
    show("  the highest", dense[-1])
    show("Two separate bakes over one", statistics.median(separate))
    show("Two threads over one, pruning on", statistics.median(pruned))


def bench_solids(folder: Path, rounds: int) -> None:
    bricks = ROOT / "examples" / "bricks.brisance"
    fixed = [f"objects.{brick}.motion=fixed" for brick in range(200)]
    pairs = [(bake(folder, bricks).seconds, bake(folder, bricks, *fixed).seconds) for _ in range(rounds)]
    show("Loose bricks (s)", statistics.median(loose for loose, _ in pairs))
    show("Loose bricks over fixed bricks", statistics.median(loose / held for loose, held in pairs), "at most 3")
    figures = json.loads(measure("voxelise"))
    for name, value in figures.items():
        show(name, value)
    show("Voxelising over reading alone", figures["voxelise_s"] / figures["read_s"], "at most 2")


def noise(first: Path, second: Path) -> float:
    """Of a picture, in 8-bit steps, from two that differ only in their random numbers."""
    def pixels(file: Path) -> bytes:
        return subprocess.run(["ffmpeg", "-v", "error", "-i", file, "-f", "rawvideo", "-pix_fmt", "rgb24", "-"],
                              check=True, capture_output=True).stdout
    return math.sqrt(statistics.fmean((a - b) ** 2 for a, b in zip(pixels(first), pixels(second))) / 2)


def bench_against_cycles(folder: Path, pictures: Path) -> None:
    scene, frame = ROOT / "examples" / "fireball.brisance", 13
    shot = [str(scene), "--cache", str(folder / "cache"), "--frames", str(frame)]
    bake(folder, scene)

    def render(name: str, samples: int) -> tuple[float, Path]:
        command = [str(BUILD / "brisance"), "render", *shot, "--out", name, f"--set=render.samples={samples}"]
        return timed(command, folder)[0], folder / name / f"frame.{frame:04}.png"

    seconds, ours = min(render("ours", 4) for _ in range(3))
    # Against a converged picture, which has no noise of its own to count.
    our_noise = math.sqrt(2) * noise(ours, render("converged", 64)[1])
    timed([str(BUILD / "brisance"), "export", *shot, "--out", "volumes"], folder)
    authored = json.loads(scene.read_text())

    def cycles(samples: int) -> tuple[float, float]:
        files = [folder / "cycles-0.png", folder / "cycles-1.png"]
        settings = {"volume": str(folder / "volumes" / f"volume.{frame:04}.vdb"), "camera": authored["cameras"][0],
                    "sun": [authored["render"]["sun_elevation"], authored["render"]["sun_azimuth"]],
                    "remap": [0.36, 1.1, 900, 2400], "samples": samples, "pictures": [str(file) for file in files]}
        log = timed(["env", "PATH=/usr/bin:/bin", "blender", "-b", "--python-exit-code", "1", "-P",
                     str(Path(__file__).with_name("cycles.py")), "--", json.dumps(settings)], folder)[2]
        return min(map(float, re.findall(r"CYCLES_SECONDS (\S+)", log))), noise(*files)

    # Noise falls as the root of the samples. The cap keeps the run short, and only flatters Cycles.
    samples = min(24, math.ceil(2 * (cycles(2)[1] / our_noise) ** 2))
    their_seconds, their_noise = cycles(samples)
    show("Our frame at 960x540, whole process (s)", seconds)
    show("  its noise (8-bit steps)", our_noise)
    show(f"Cycles with {samples} samples, rendering alone (s)", their_seconds)
    show("  its noise (8-bit steps)", their_noise)
    show("Times sooner than Cycles", their_seconds / seconds, "at least 5")
    pictures.mkdir(parents=True, exist_ok=True)
    shutil.copy(ours, pictures / "brisance.png")
    shutil.copy(folder / "cycles-0.png", pictures / "cycles.png")


def bench_pictures(folder: Path, rounds: int) -> None:
    for name in ("fireball", "barrier"):
        scene = ROOT / "examples" / f"{name}.brisance"
        ratios = [bake(folder, scene, "fire.tracers=200000").seconds / bake(folder, scene, "fire.tracers=0").seconds
                  for _ in range(rounds)]
        show(f"The {name}'s bake with 200,000 tracers over none", statistics.median(ratios), "at most 1.25")
    figures = json.loads(measure("preview"))
    for name, value in figures.items():
        show(name, value)
    show("First refraction picture over a plain redraw", figures["first_picture_ms"] / figures["plain_redraw_ms"], "at most 3")


def bench_editor() -> None:
    figures = json.loads(measure("editor"))
    for name, value in figures.items():
        show(name, value)
    redraw = figures["plain_redraw_ms"]
    show("Scrubbing to a frame on disk over a plain redraw", figures["scrub_from_disk_ms"] / redraw, "at most 3")
    show("Scrubbing to a frame in memory over a plain redraw", figures["scrub_from_memory_ms"] / redraw, "at most 1.5")


def bench_export(folder: Path, rounds: int) -> None:
    scene = ROOT / "examples" / "barrier.brisance"
    bake(folder, scene)

    def export(*options: str) -> tuple[float, float, float]:
        """Its seconds, the cores that it kept busy, and its peak memory in MB."""
        shutil.rmtree(folder / "volumes", ignore_errors=True)
        before = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
        command = [str(BUILD / "brisance"), "export", str(scene), "--cache=cache", "--out=volumes", *options]
        seconds, peak, _ = timed(command, folder)
        return seconds, (sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before) / seconds, peak / 1e6

    rows = []
    for _ in range(rounds):
        everything, last, ours = export(), export("--formats=vdb", "--frames=26"), export("--formats=vdb")
        alone = json.loads(timed([str(BUILD / "tests" / "bench" / "brisance_measure"), "openvdb"], folder)[2])
        starting = timed([str(BUILD / "brisance"), "--version"], folder)[0]
        rows.append((*ours, starting, last[2], alone["in_turn_s"], ours[0] / alone["in_turn_s"],
                     alone["side_by_side_s"], ours[0] / alone["side_by_side_s"], everything[0]))
    for (what, target), values in zip([
        ("The barrier's 26 volumes, whole process (s)", ""), ("  cores busy", ""), ("  peak memory (MB)", ""),
        ("  starting the program (s)", ""), ("  peak memory for its last frame alone (MB)", ""),
        ("OpenVDB alone, writing those grids from memory (s)", ""), ("Export over OpenVDB alone", "at most 1.5"),
        ("OpenVDB alone, called from every core at once (s)", ""), ("Export over that", ""),
        ("Volumes, points, bodies and USD, whole process (s)", ""),
    ], zip(*rows)):
        show(what, statistics.median(values), target)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("what", choices=["solver", "threads", "solids", "frames", "pictures", "editor", "export", "cycles"])
    parser.add_argument("--peer", type=Path, nargs="+", default=[],
                        help="builds of Athena++: the blast problem, single precision, HLLC, OpenMP")
    parser.add_argument("--rounds", type=int, default=5, help="the median of this many is shown")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        if arguments.what == "solver":
            bench_solver(Path(folder), arguments.rounds, arguments.peer)
        elif arguments.what == "threads":
            bench_threads(Path(folder), arguments.rounds)
        elif arguments.what == "solids":
            bench_solids(Path(folder), arguments.rounds)
        elif arguments.what == "pictures":
            bench_pictures(Path(folder), arguments.rounds)
        elif arguments.what == "editor":
            bench_editor()
        elif arguments.what == "export":
            bench_export(Path(folder), arguments.rounds)
        elif arguments.what == "cycles":
            bench_against_cycles(Path(folder), BUILD / "bench-pictures")
        else:
            for row in json.loads(measure("frames")):
                print("{format:<20}{MB:6.1f} MB{write_ms:7.1f} ms to write{section_ms:7.1f} ms to a section".format(**row))


if __name__ == "__main__":
    main()
