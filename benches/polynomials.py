#!/usr/bin/env python3
"""Times `certify solve` on two problems about polynomials, from the text to the checked theorem, on one thread.

I3322 at the third level is compared with CSDP's floating solve of the relaxation that `certify convert` writes.
"""

import argparse
import os
import subprocess
import tempfile
from pathlib import Path

I3322 = """operators A1 A2 A3 | B1 B2 B3
maximize -A1 - 2 B1 - B2 + A1 (B1 + B2 + B3) + A2 (B1 + B2 - B3) + A3 (B1 - B2)
subject to A1^2 = A1; A2^2 = A2; A3^2 = A3; B1^2 = B1; B2^2 = B2; B3^2 = B3
"""
ONE_THREAD = dict.fromkeys(["RAYON_NUM_THREADS", "OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS"], "1")


def rosenbrock(count: int) -> str:
    names = " ".join(f"x{i}" for i in range(count))
    terms = "".join(f" + 100 (x{i + 1} - x{i}^2)^2 + (1 - x{i})^2" for i in range(count - 1))
    return f"variables {names}\nminimize 1{terms}\n"


def measure(command: list[str | Path], folder: Path, runs: int) -> tuple[float, float]:
    """The least processor seconds of the runs, and the megabytes of that one."""
    found = []
    for _ in range(runs):
        environment = os.environ | ONE_THREAD
        child = subprocess.Popen(command, cwd=folder, env=environment, stdout=subprocess.DEVNULL)
        _, status, usage = os.wait4(child.pid, 0)
        if status:
            raise SystemExit(f"{command} failed")
        found.append((usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1000))
    return min(found)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--programs", type=Path, default=Path("target/release"))
    certify = parser.parse_args().programs.resolve() / "certify"
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        (folder / "bell.poly").write_text(I3322, encoding="utf-8")
        (folder / "chain.poly").write_text(rosenbrock(1000), encoding="utf-8")
        measure([certify, "convert", "bell.poly", "--degree", "6", "-o", "bell.dat-s"], folder, 1)
        peer, _ = measure(["csdp", "bell.dat-s"], folder, 3)
        ours, _ = measure([certify, "solve", "bell.poly", "--degree", "6", "-q"], folder, 3)
        print(f"I3322: {ours:.2f} s, CSDP {peer:.2f} s, ratio {ours / peer:.2f}")
        seconds, megabytes = measure([certify, "solve", "chain.poly", "-q"], folder, 1)
        print(f"Rosenbrock's chain of 1,000: {seconds:.1f} s, {megabytes:.0f} MB")


if __name__ == "__main__":
    main()
