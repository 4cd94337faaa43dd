#!/usr/bin/env python3
"""Times Lean's compiled checker against `verify`, in processor seconds, on every record.

Run `lake build check` in lean/ first. Other certificates can be given as arguments.
"""

import csv
import gzip
import resource
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).parents[1]


def timed(program: Path | str, certificate: str) -> tuple[float, str]:
    """The processor time, and the first line printed."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    printed = subprocess.check_output([program, certificate], text=True)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return sum(after[:2]) - sum(before[:2]), printed.splitlines()[0]


def main() -> None:
    rows = csv.DictReader((ROOT / "certificates/records.csv").read_text().splitlines())
    records = [row["certificate"] for row in rows if row["certificate"]]
    ratios = []
    for path in [*map(Path, sys.argv[1:])] or [ROOT / name for name in records]:
        with tempfile.NamedTemporaryFile() as plain:
            data = path.read_bytes()
            plain.write(gzip.decompress(data) if path.suffix == ".gz" else data)
            plain.flush()
            rust, expected = timed("verify", plain.name)
            lean, statement = timed(ROOT / "lean/.lake/build/bin/check", plain.name)
        if statement != expected:
            sys.exit(f"{path}: verify says {expected}, and Lean {statement}")
        ratios.append(lean / rust)
        print(f"{statement:45} {rust:6.2f} s {lean:7.2f} s {ratios[-1]:5.0f}", flush=True)
    print(f"ratios: {min(ratios):.0f}, median {statistics.median(ratios):.0f}, {max(ratios):.0f}")


if __name__ == "__main__":
    main()
