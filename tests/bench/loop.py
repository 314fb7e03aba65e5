#!/usr/bin/env python3
"""Times the builds that a developer waits for, in fresh copies of a release and of HEAD, one after the other."""

import argparse
import resource
import subprocess
import tempfile
from pathlib import Path

from bench import ROOT, show, timed

# A field before this line is a new parameter of the solver, as far as the build can tell.
PARAMETERS, LAST_LINE = "core/scene/Physics.h", "    bool operator==(const Debris&) const = default;\n"


def run_seconds(copy: Path) -> tuple[float, float]:
    """The wall time and the processor time of scripts/run, whose compiler cache starts empty."""
    def used() -> float:
        return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])

    before = used()
    seconds = timed(["env", f"CCACHE_DIR={copy}/ccache", "scripts/run", "--version"], copy)[0]
    return seconds, used() - before


def builds_of(commit: str, copy: Path) -> dict[str, tuple[float, float]]:
    copy.mkdir()
    archive = subprocess.run(["git", "archive", commit], cwd=ROOT, check=True, capture_output=True).stdout
    subprocess.run(["tar", "x"], cwd=copy, input=archive, check=True)
    text = (copy / PARAMETERS).read_text()
    if LAST_LINE not in text:
        raise SystemExit(f"{commit} has no place for the new parameter in {PARAMETERS}")
    clean = run_seconds(copy)
    (copy / PARAMETERS).write_text(text.replace(LAST_LINE, "    double added = 1;\n" + LAST_LINE))
    return {"A clean build": clean, "After a new parameter": run_seconds(copy)}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--release", default="fdb2498", help="the commit to compare with; release 0.2's if not given")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        ours, theirs = builds_of("HEAD", Path(folder, "ours")), builds_of(arguments.release, Path(folder, "theirs"))
    for name, (seconds, used) in ours.items():
        show(f"{name} (s)", seconds)
        show("  over the release's", seconds / theirs[name][0], "at most 0.7")
        show("  the same in processor time", used / theirs[name][1])


if __name__ == "__main__":
    main()
