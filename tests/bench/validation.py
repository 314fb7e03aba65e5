#!/usr/bin/python3
"""Runs the cases with known answers, and rewrites the plots and tables of docs/validation.md.

Needs a build with the tests, and Debian's python3-matplotlib.
"""

import json
import math
import re
import subprocess
from collections.abc import Callable
from pathlib import Path
from typing import Any

from matplotlib.figure import Figure

ROOT = Path(__file__).resolve().parents[2]
SCHEMES = {"hllc": "#d95f1e", "donor-acceptor": "#3a6296"}
Results = dict[str, Any]
Row = tuple[str, Callable[[Results], str]]


def off(ratio: float) -> str:
    return f"{100 * (ratio - 1):+.2f}%".replace("-", "−")


def order(r: Results) -> str:
    (coarse, coarse_error), (fine, fine_error) = r["sound"][0], r["sound"][-1]
    return f"{math.log(coarse_error / fine_error) / math.log(fine / coarse):.2f}"


def each(values: list[float], show: Callable[[float], str] = off) -> str:
    return ", ".join(show(value) for value in values)


def free_air(r: Results, which: int) -> list[float]:
    return [probe["ratios"][which] for probe in r["free_air"]]


TABLES: dict[str, list[Row]] = {
    "shocks": [
        ("Toro's four tubes: error of the density", lambda r: each([t["error"] for t in r["tubes"]], "{:.1%}".format)),
        ("Sound wave: order of convergence", order),
        ("Sedov: radius along an axis, the diagonal",
         lambda r: each([r["sedov"][way] / r["sedov"]["exact"] for way in ("axis", "diagonal")])),
        ("Sedov: between those two, in voxels",
         lambda r: f"{abs(r['sedov']['axis'] - r['sedov']['diagonal']) / r['sedov']['voxel']:.1f}"),
        ("Mach 2 shock on a wall: pressure", lambda r: off(r["reflection"])),
        ("Free air at 3.5, 5 and 7 m: arrival", lambda r: each(free_air(r, 0))),
        ("Free air: impulse", lambda r: each(free_air(r, 2))),
        ("Free air: share of the peak", lambda r: each(free_air(r, 1), "{:.3f}".format)),
    ],
    "model": [
        ("Closed box: change of mass, of energy", lambda r: each(r["closed_box"], "{:.1e}".format)),
        ("Shear: rate of decay", lambda r: off(r["shear"])),
        ("Heat: rate of decay", lambda r: off(r["heat"])),
        ("Hot bubble: acceleration", lambda r: off(r["bubble"])),
        ("Pruning: largest change of a probe's peak", lambda r: f"{r['pruning']:.3%}"),
        ("Free sides: pressure off ambient after 10 s", lambda r: f"{r['ten_seconds']:.1e}"),
    ],
    "solids": [
        ("Heavy piston: speed, in the domain's bore and in four walls", lambda r: each(r["heavy_piston"])),
        ("Driven piston: the shock's overpressure, its speed", lambda r: each(r["driven_piston"])),
        ("Sphere at Mach 2: pressure at the nose", lambda r: off(r["bow_shock"][0])),
        ("Sphere at Mach 2: stand-off, in radii", lambda r: f"{r['bow_shock'][1]:.2f}"),
        ("Closed box with moving bodies: change of mass", lambda r: f"{r['moving_mass']:.1e}"),
        ("Sealed thin box: overpressure outside, over ambient", lambda r: f"{r['leak']:.0e}"),
    ],
}


LATER: list[Row] = [
    ("Hot bubble: rise, against `hllc` throughout", lambda r: off(r["rise"])),
    ("Fireball: mass of smoke, against `hllc` throughout", lambda r: off(r["smoke"])),
    ("Vortex: energy kept by slow flow, by `hllc`", lambda r: each(r["vortex"], "{:.1%}".format)),
    ("Bar: speed of a stress wave", lambda r: off(r["wave"])),
    ("Bar: stretch under a steady pull", lambda r: off(r["stretch"])),
]


def table(rows: list[Row], results: Results) -> str:
    lines = ["| Case | " + " | ".join(f"`{scheme}`" for scheme in SCHEMES) + " |", "|---|---|---|"]
    lines += [f"| {name} | " + " | ".join(show(results[scheme]) for scheme in SCHEMES) + " |" for name, show in rows]
    return "\n".join(lines)


def save(figure: Figure, name: str) -> None:
    figure.axes[0].legend(frameon=False)
    figure.savefig(ROOT / "docs" / "images" / name, dpi=90, metadata={"Software": None})


def plot_tubes(results: Results) -> None:
    figure = Figure(figsize=(12, 3), layout="constrained")
    for i, axes in enumerate(figure.subplots(1, 4)):
        for scheme, colour in reversed(SCHEMES.items()):
            tube = results[scheme]["tubes"][i]
            axes.plot(tube["x"], tube["density"], color=colour, label=scheme)
        axes.plot(tube["x"], tube["exact"], "k", linewidth=0.6, label="exact")
        axes.set(title=tube["name"], xlabel="x", ylabel="density" if i == 0 else "")
    save(figure, "tubes.png")


def plot_blasts(results: Results) -> None:
    figure = Figure(figsize=(12, 3.3), layout="constrained")
    pulses, sedov, sound = figure.subplots(1, 3)
    for scheme, colour in SCHEMES.items():
        for i, probe in enumerate(results[scheme]["free_air"]):
            pulses.plot([1e3 * t for t, _ in probe["history"]], [p / 1e3 for _, p in probe["history"]],
                        color=colour, label=None if i else scheme)
        radius, along_axis, along_diagonal = zip(*results[scheme]["sedov"]["profile"])
        sedov.plot(radius, along_axis, radius, along_diagonal, "--", color=colour)
        sound.loglog(*zip(*results[scheme]["sound"]), "o-", color=colour)
    arrivals, peaks = zip(*(probe["reference"] for probe in results["hllc"]["free_air"]))
    pulses.plot([1e3 * t for t in arrivals], [p / 1e3 for p in peaks], "kx", label="reference arrival and peak")
    pulses.set(title="Free air at 3.5, 5 and 7 m", xlabel="ms", ylabel="overpressure (kPa)")
    sedov.axvline(results["hllc"]["sedov"]["exact"], color="k", linewidth=0.6)
    sedov.set(title="Sedov: axis, diagonal (dashed), exact radius", xlabel="m", ylabel="density over the air's")
    cells, error = results["hllc"]["sound"][0]
    sound.loglog([cells, 4 * cells], [error, error / 16], "k", linewidth=0.6)
    sound.set(title="Sound wave, and second order", xlabel="voxels a wavelength", ylabel="error")
    sound.set_xticks([], minor=True)
    sound.set_xticks([cells, 2 * cells, 4 * cells], [str(cells * n) for n in (1, 2, 4)])
    save(figure, "blasts.png")


def main() -> None:
    measure = ROOT / "build" / "release" / "tests" / "bench" / "brisance_measure"
    results = json.loads(subprocess.run([measure, "validation"], check=True, capture_output=True).stdout)
    plot_tubes(results)
    plot_blasts(results)
    page = ROOT / "docs" / "validation.md"
    text = page.read_text()
    tables = {name: table(rows, results) for name, rows in TABLES.items()}
    later = [f"| {name} | {show(results['later'])} |" for name, show in LATER]
    tables["later"] = "\n".join(["| Case | Result |", "|---|---|", *later])
    for name, rows in tables.items():
        text = re.sub(f"(<!-- {name} -->\n).*?(<!-- end -->)", f"\\1{rows}\n\\2", text, flags=re.S)
    page.write_text(text)


if __name__ == "__main__":
    main()
