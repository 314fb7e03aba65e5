"""Runs the tests that scripts/test-releases has built, and compares their failures with corrected.txt."""

import argparse
import os
import re
import subprocess
import threading
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

CORRECTED = Path(__file__).with_name("corrected.txt")
SECONDS_FOR_A_CLASS = 1800
# As QtTest prints them: the verdict, the function and its row of data.
RESULT = re.compile(r"^(PASS|FAIL!|SKIP|XPASS|XFAIL) *: (?:\w+::)+(\w+)\(((?:[^()\n]|\([^()\n]*\))*)\)", flags=re.M)
# Windows would take each other's focus.
DISPLAY = threading.Lock()


@dataclass
class TestClass:
    folder: Path
    program: Path
    name: str
    functions: list[str]

    @property
    def log(self) -> Path:
        return self.folder / "logs" / f"{self.name}.txt"

    def title(self, function: str) -> str:
        return f"{self.folder.name} {self.name}::{function}"


def read_corrected() -> set[str]:
    """Each as `RELEASE Class::function`, or with `(row)` after it."""
    listed = set()
    for paragraph in CORRECTED.read_text(encoding="utf-8").strip().split("\n\n"):
        if not paragraph.startswith("#"):
            raise SystemExit(f"{CORRECTED} gives no reason for:\n{paragraph}")
        for line in paragraph.splitlines():
            if row := re.fullmatch(r"((?:[\d.]+ +)+)(\w+::\w+(?:\(.*\))?)", line):
                listed |= {f"{release} {row[2]}" for release in row[1].split()}
            elif not line.startswith("#"):
                raise SystemExit(f"{CORRECTED} has a line that names no test: {line}")
    return listed


def classes_in(folder: Path) -> list[TestClass]:
    classes = []
    for program in sorted((folder / "bin").iterdir()):
        usage = subprocess.run([program], capture_output=True, text=True, check=False).stderr
        names = re.findall(r"^  (\w+)$", usage, flags=re.M)
        if not names:
            raise SystemExit(f"{program} lists no test classes:\n{usage}")
        for name in names:
            listing = subprocess.check_output([program, name, "-functions"], stderr=subprocess.DEVNULL, text=True)
            classes.append(TestClass(folder, program, name, re.findall(r"^(\w+)\(\)$", listing, flags=re.M)))
    return classes


def run(test: TestClass, functions: list[str]) -> tuple[int, str]:
    """Its exit code, and its output, which is added to its log."""
    has_window = (test.folder / "tests/ui" / f"{test.name}.cpp").exists()
    with DISPLAY if has_window else threading.Lock():
        done = subprocess.run(["timeout", "--foreground", str(SECONDS_FOR_A_CLASS), str(test.program), test.name, *functions],
                              cwd=test.folder, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, errors="replace",
                              check=False)
    with test.log.open("a", encoding="utf-8") as log:
        log.write(done.stdout)
    return done.returncode, done.stdout


def passes_alone(test: TestClass, function: str) -> bool:
    code, output = run(test, [function])
    return code == 0 and all(verdict != "SKIP" for verdict, _, _ in RESULT.findall(output))


def faults_of(test: TestClass, functions: list[str], corrected: set[str]) -> dict[str, str]:
    """What is wrong, for each function of which something is. Only their rows can be listed as corrected."""
    code, output = run(test, functions)
    results = RESULT.findall(output)
    failed = [(function, row) for verdict, function, row in results if verdict in ("FAIL!", "XPASS")]
    skipped = {function for verdict, function, _ in results if verdict == "SKIP"}
    # QtTest's exit code is the number of failures. Any other end is a crash.
    if not re.search(r"^Totals: ", output, flags=re.M) or not 0 <= code <= len(failed):
        return dict.fromkeys(functions, f"is in a class that ended with code {code}")
    if any(function not in functions for function, _ in failed):
        return dict.fromkeys(functions, "is in a class that failed to start or to clean up")

    faults = {}
    for function in functions:
        title = test.title(function)
        listed = {entry for entry in corrected if entry.partition("(")[0] == title}
        failures = {f"{title}({row})" if row else title for name, row in failed if name == function}
        if failures - listed:
            faults[function] = " ".join(["fails", *sorted(entry.removeprefix(title) for entry in failures - listed)]).strip()
        elif listed - failures and not skipped & {function, "initTestCase"}:
            faults[function] = f"passes, so take it out of {CORRECTED.name}: {', '.join(sorted(listed - failures))}"
    print(f"{test.folder.name} {test.name}: {len(functions)} run, {len(skipped)} skipped, {len(faults)} wrong", flush=True)
    return faults


def main() -> None:
    parser = argparse.ArgumentParser(prog="scripts/test-releases")
    parser.add_argument("folders", type=Path, nargs="+", metavar="RELEASE")
    parser.add_argument("-R", "--tests-regex", default="", help="run only those in whose Class::function it is found")
    parser.add_argument("--rerun-failed", action="store_true", help="run only those that were wrong when last run")
    options = parser.parse_args()
    corrected = read_corrected()
    classes = [test for folder in options.folders for test in classes_in(folder)]

    titles = {test.title(function) for test in classes for function in test.functions}
    releases = {folder.name for folder in options.folders}
    faults = [f"{entry} is in {CORRECTED.name}, but is no test" for entry in sorted(corrected)
              if entry.split()[0] in releases and entry.partition("(")[0] not in titles]

    def check(test: TestClass) -> list[str] | None:
        record = test.log.with_suffix(".wrong")
        wrong = set(record.read_text(encoding="utf-8").split()) if record.exists() else set()
        chosen = [function for function in test.functions
                  if re.search(options.tests_regex, f"{test.name}::{function}") and (function in wrong or not options.rerun_failed)]
        if not chosen:
            return None
        test.log.parent.mkdir(exist_ok=True)
        test.log.write_text("", encoding="utf-8")
        # One that is to fail may do so by throwing, which would end its whole class.
        alone = [function for function in chosen if test.title(function) in corrected]
        together = [function for function in chosen if function not in alone]
        found = faults_of(test, together, corrected) if together else {}
        found |= {function: f"passes, so take it out of {CORRECTED.name}" for function in alone if passes_alone(test, function)}
        record.write_text("\n".join(sorted(wrong.difference(chosen).union(found))), encoding="utf-8")
        return [f"{test.title(function)} {fault}. See {test.log}" for function, fault in found.items()]

    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        checked = [found for found in pool.map(check, classes) if found is not None]
    faults += [fault for found in checked for fault in found]
    if faults or not checked:
        raise SystemExit("\n".join(faults) or "No test was chosen.")
    print(f"Those of {len(checked)} classes pass, but for the results that were corrected.")


if __name__ == "__main__":
    main()
