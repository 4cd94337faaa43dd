#!/usr/bin/env python3
"""Times `certify solve`, and `certify round` on CSDP's answer, against CSDP's own solve.

Both commands read their files, check the certificate exactly and write it. All programs run on one
thread, and times are processor seconds. A problem counts if it takes CSDP from 0.1 s to 2 minutes.
Exits 1 if one lacks a bound, or if a geometric mean or the worst ratio misses its target.
"""

import argparse
import gzip
import json
import os
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

ONE_THREAD = dict.fromkeys(["OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "RAYON_NUM_THREADS"], "1")
COUNTED_SECONDS = (0.1, 120.0)
# Of our time to CSDP's.
MOST_MEAN = {"solve": 0.7, "round": 1.0}
MOST_RATIO = 2.0
# A run is repeated until it has taken this long in all, and the quickest counts.
STEADY_SECONDS = 0.6


def run(*command: str | Path) -> float:
    """Runs a command to its end, whatever its exit status."""
    times: list[float] = []
    while sum(times) < STEADY_SECONDS and len(times) < 5:
        with subprocess.Popen(
            command, env=os.environ | ONE_THREAD, stdout=subprocess.DEVNULL
        ) as process:
            usage = os.wait4(process.pid, 0)[2]
        times.append(usage.ru_utime + usage.ru_stime)
    return min(times)


def has_both_bounds(certificate: Path) -> bool:
    """`certify` writes nothing that the checker has not accepted."""
    return certificate.exists() and len(json.loads(certificate.read_text())["claim"]) == 2


def measure(source: Path, certify: Path, folder: Path) -> tuple[float, dict[str, float]]:
    """CSDP's time, and those of our commands that gave both bounds, if the problem counts."""
    problem, answer = folder / "p.dat-s", folder / "p.sol"
    content = source.read_bytes()
    problem.write_bytes(gzip.decompress(content) if source.suffix == ".gz" else content)
    peer, ours = run("csdp", problem, answer), {}
    if counts(peer):
        for command, inputs in (("solve", [problem]), ("round", [problem, answer])):
            certificate = folder / f"{command}.json"
            seconds = run(certify, command, *inputs, "--quiet", "-o", certificate)
            if has_both_bounds(certificate):
                ours[command] = seconds
    return peer, ours


def counts(seconds: float) -> bool:
    return COUNTED_SECONDS[0] <= seconds <= COUNTED_SECONDS[1]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("problems", nargs="+", type=Path, help="SDPA sparse files, plain or gzip")
    parser.add_argument("--programs", type=Path, default=Path("target/release"))
    arguments = parser.parse_args()

    print("| problem | CSDP, s | `solve` over CSDP | `round` over CSDP |")
    print("| --- | ---: | ---: | ---: |")
    ratios: dict[str, list[float]] = {command: [] for command in MOST_MEAN}
    faults: list[str] = []
    for source in arguments.problems:
        name = source.name.split(".")[0]
        with tempfile.TemporaryDirectory() as folder:
            peer, ours = measure(source, arguments.programs / "certify", Path(folder))
        if not counts(peer):
            continue
        cells = [f"{ours[command] / peer:.2f}" if command in ours else "" for command in ratios]
        print(f"| {name} | {peer:.2f} | {' | '.join(cells)} |", flush=True)
        for command, found in ratios.items():
            if command not in ours:
                faults.append(f"`{command}` lacks a bound for {name}")
                continue
            found.append(ours[command] / peer)
            if found[-1] > MOST_RATIO:
                faults.append(f"`{command}` takes {found[-1]:.1f} times as long as CSDP on {name}")
    print()
    for command, found in ratios.items():
        if not found:
            sys.exit("no problem counts")
        mean = statistics.geometric_mean(found)
        print(f"`{command}`: geometric mean {mean:.2f}, over {len(found)} problems")
        if mean > MOST_MEAN[command]:
            faults.append(f"the mean for `{command}` is above {MOST_MEAN[command]}")
    for fault in faults:
        print(f"failed: {fault}", file=sys.stderr)
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
