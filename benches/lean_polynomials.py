#!/usr/bin/env python3
"""Times Lean's kernel on both bounds for some polynomials, in processor seconds.

Run `lake build` in lean/ first. Needs `certify` and `lake` on the PATH.
"""

import os
import random
import subprocess
import sys
import tempfile
from itertools import combinations_with_replacement
from pathlib import Path

PACKAGE = Path(__file__).parents[1] / "lean"


def problem(count: int, terms: list[str]) -> str:
    names = " ".join(f"x{i}" for i in range(count))
    return f"variables {names}\nminimize {' + '.join(terms)}\n"


def dense(count: int, degree: int) -> str:
    """The highest power of each variable, and every monomial of a lower degree."""
    choice, names = random.Random(1), [f"x{i}" for i in range(count)]
    lower = (word for k in range(1, degree) for word in combinations_with_replacement(names, k))
    terms = [f"({choice.choice([-1, 1]) * choice.randint(1, 9)}/10)*{'*'.join(w)}" for w in lower]
    return problem(count, [f"{name}^{degree}" for name in names] + terms)


def rosenbrock(count: int) -> str:
    valleys = [f"100*(x{i} - x{i - 1}^2)^2" for i in range(1, count)]
    return problem(count, valleys + [f"(1 - x{i})^2" for i in range(count)])


def main() -> None:
    problems = {f"degree {d} in {n} variables": dense(n, d) for n, d in [(4, 4), (4, 6), (5, 6)]}
    for name, text in (problems | {"Rosenbrock's in 60 variables": rosenbrock(60)}).items():
        with tempfile.TemporaryDirectory() as folder:
            typed, proof, source = (Path(folder, file) for file in ("p.poly", "p.json", "P.lean"))
            typed.write_text(text)
            subprocess.check_output(["certify", "solve", typed, "--quiet", "-o", proof])
            source.write_bytes(subprocess.check_output(["certify", "show", proof, "--lean"]))
            command = ["lake", "--dir", str(PACKAGE), "env", "lean", str(source)]
            _, status, usage = os.wait4(os.posix_spawnp("lake", command, os.environ), 0)
        if status != 0:
            sys.exit(f"{name}: Lean failed")
        print(f"{name:30} {sum(usage[:2]):5.1f} s {usage.ru_maxrss / 1e6:4.1f} GB", flush=True)


if __name__ == "__main__":
    main()
