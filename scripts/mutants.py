#!/usr/bin/env python3
"""Runs the kernel's tests on each of its mutants, and fails if they miss one that has no excuse."""

import argparse
import json
import math
import os
import re
import resource
import shutil
import subprocess
import sys
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import tomllib
from mutating.building import KERNEL, build
from mutating.listing import Function, Mutant, list_mutants

ROOT = Path(__file__).resolve().parent.parent
EXCUSES = ROOT / KERNEL / "tests/excused_mutants.toml"
COPY = ROOT / "target/mutants"
OUTCOMES = COPY / "outcomes.json"
# Some mutants allocate without end.
ADDRESS_SPACE = 4 << 30
# Every run of a test draws the same cases.
ENVIRONMENT = {
    "PROPTEST_RNG_SEED": "1",
    "PROPTEST_DISABLE_FAILURE_PERSISTENCE": "1",
    "PROPTEST_MAX_SHRINK_ITERS": "0",
    "RAYON_NUM_THREADS": "1",
    "RUST_BACKTRACE": "0",
}
PASSED, FAILED = 0, 101


class Test(NamedTuple):
    """As it runs with no mutant. A function goes by the number of its first mutant."""

    seconds: float
    name: str
    functions: set[int]


def run(program: Path, test: str, mutant: int, seconds: int) -> tuple[int | None, str]:
    """The status and the errors of a test with so much processor time. A deadlock has no status."""

    def limit() -> None:
        resource.setrlimit(resource.RLIMIT_CPU, (seconds, seconds))
        resource.setrlimit(resource.RLIMIT_AS, (ADDRESS_SPACE, ADDRESS_SPACE))
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))

    try:
        result = subprocess.run(
            [program, "--exact", test],
            cwd=COPY / KERNEL,
            env={**os.environ, **ENVIRONMENT, "SDPCERT_MUTANT": str(mutant)},
            preexec_fn=limit,
            capture_output=True,
            timeout=10 * seconds,
            check=False,
        )
    except subprocess.TimeoutExpired:
        return None, ""
    return result.returncode, result.stderr.decode(errors="replace")


def processor_seconds() -> float:
    times = os.times()
    return times.children_user + times.children_system


def unmutated_tests(program: Path, part_of_name: str) -> Iterator[Test]:
    listing = subprocess.check_output([program, "--list", part_of_name], text=True)
    for name in re.findall(r"^(.*): test$", listing, re.MULTILINE):
        before = processor_seconds()
        status, errors = run(program, name, 0, 600)
        if status != PASSED:
            sys.exit(f"{name} fails with no mutant")
        reached = re.findall(r"^reached (\d+)$", errors, re.MULTILINE)
        yield Test(processor_seconds() - before, name, set(map(int, reached)))


def outcome_of(program: Path, mutant: int, tests: list[Test]) -> str:
    """A test that runs past its limits is weak evidence, so a few more get their chance."""
    runaways = 0
    for test in tests:
        seconds = math.ceil(1 + 5 * test.seconds)
        statuses = (run(program, test.name, mutant, seconds)[0] for _ in range(2))
        # A failure counts only if it repeats.
        if (status := next(statuses)) != PASSED and next(statuses) == status:
            if status == FAILED:
                return "caught"
            if (runaways := runaways + 1) == 3:
                break
    return "ran away" if runaways else "missed"


def excuses(mutants: dict[int, Mutant]) -> dict[int, str]:
    """The kind of each mutant's excuse. A pattern is a place, and a part of the name after it."""
    kinds = {}
    for kind, groups in tomllib.loads(EXCUSES.read_text(encoding="utf-8")).items():
        for pattern in (pattern for group in groups for pattern in group["mutants"]):
            place, _, part = pattern.partition(": ")
            names = ((number, mutant.name.partition(": ")) for number, mutant in mutants.items())
            found = [number for number, (own, _, line) in names if own == place and part in line]
            if not found:
                sys.exit(f"{EXCUSES}: no mutant is `{pattern}`")
            kinds.update(dict.fromkeys(found, f"excused: {kind}"))
    return kinds


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--again", action="store_true", help="try only what the last run missed")
    parser.add_argument(
        "--quicker-than", type=float, default=math.inf, metavar="SECONDS", help="skip slower tests"
    )
    parser.add_argument(
        "--only", default="", metavar="FOLDER", help="a folder of the kernel, with its own tests"
    )
    arguments = parser.parse_args()
    if not shutil.which("cargo-mutants"):
        parser.error("install cargo-mutants first: cargo install --locked cargo-mutants")
    source = ROOT / KERNEL / "src"
    sources = {
        path.relative_to(source).as_posix(): path.read_text(encoding="utf-8")
        for path in source.rglob("*.rs")
    }
    mutants = dict(enumerate(list_mutants(sources), 1))
    excused = excuses(mutants)
    mutants = {n: mutant for n, mutant in mutants.items() if mutant.file.startswith(arguments.only)}
    if not mutants:
        parser.error(f"the kernel has no folder {arguments.only}")
    keys = {number: f"{mutant.name} @{mutant.start}" for number, mutant in mutants.items()}
    known = json.loads(OUTCOMES.read_text()) if arguments.again and OUTCOMES.exists() else {}

    unviable = {number for number in mutants if known.get(keys[number]) == "unviable"}
    program = build(ROOT, COPY, sources, mutants, unviable)
    tests = sorted(unmutated_tests(program, arguments.only))
    tests = [test for test in tests if test.seconds < arguments.quicker_than]

    outcomes = {keys[number]: "unviable" for number in unviable}
    firsts: dict[tuple[str, Function | None], int] = {}
    for number, mutant in mutants.items():
        function = firsts.setdefault((mutant.file, mutant.function), number)
        if number in unviable:
            continue
        if mutant.function is None:
            outcome = "not tried"
        elif number in excused:
            outcome = excused[number]
        elif (outcome := known.get(keys[number], "")) not in ("caught", "ran away"):
            outcome = outcome_of(program, number, [t for t in tests if function in t.functions])
        if outcome in ("missed", "ran away", "not tried"):
            print(f"{outcome}: {mutant.name}", flush=True)
        outcomes[keys[number]] = outcome
        OUTCOMES.write_text(json.dumps(known | outcomes, indent=0))

    counts = Counter(outcomes.values())
    for outcome, count in [("mutants", len(mutants)), *sorted(counts.items())]:
        print(f"{count:5} {outcome}")
    print(f"in {processor_seconds() / 60:.1f} processor minutes")
    sys.exit(counts["missed"] > 0)


if __name__ == "__main__":
    main()
