#!/usr/bin/env python3
"""Times large sparse problems, each against a peer in the same run, in processor seconds.

The peer is Clarabel's floating solve, the same problem in another format, or a smaller one of its kind.
Each time is the least of three, so that neither side pays for its imports.
Set RAYON_NUM_THREADS=1 and OPENBLAS_NUM_THREADS=1, since waiting threads count too.
"""

import tempfile
import time
from collections.abc import Callable, Iterable
from functools import partial
from pathlib import Path

import cvxpy as cp
import numpy as np

import sdpcert

REPEATS = 3


def seconds(work: Callable[[], object]) -> float:
    start = time.process_time()
    work()
    return time.process_time() - start


def prove(problem: cp.Problem | Path) -> None:
    result = sdpcert.certify(problem, progress=False)
    low, high = result.at_least, result.at_most
    if low is None or high is None or high - low > 1e-6 * abs(high):
        raise SystemExit(f"the enclosure is too wide:\n{result}")


def solve(problem: cp.Problem) -> None:
    problem.solve(solver=cp.CLARABEL)


def on_new(
    work: Callable[[cp.Problem], None], model: Callable[[], cp.Problem]
) -> Callable[[], None]:
    """CVXPY keeps the translation of a model, so each repeat has its own."""
    models = [model() for _ in range(REPEATS)]
    return lambda: work(models.pop())


def cart(steps: int) -> cp.Problem:
    """Brings a mass to rest with a bounded force."""
    place, speed, force = cp.Variable(steps + 1), cp.Variable(steps + 1), cp.Variable(steps)
    motion = [cp.diff(place) == 0.2 * speed[:-1], cp.diff(speed) == 0.2 * force]
    limits = [place[0] == 3, speed[0] == 0, force <= 1, force >= -1]
    effort = cp.sum_squares(place) + cp.sum_squares(speed) + cp.sum_squares(force)
    return cp.Problem(cp.Minimize(effort), motion + limits)


def transport(side: int) -> cp.Problem:
    """The cheapest flow on a grid, where each node pays the norm of what leaves it."""
    across, down = cp.Variable((side, side)), cp.Variable((side, side))
    supply = np.random.default_rng(side).integers(-3, 4, (side - 1, side - 1))
    leaving = cp.diff(across, axis=0)[:, 1:] + cp.diff(down, axis=1)[1:, :]
    flows = cp.vstack([cp.vec(across, order="C"), cp.vec(down, order="C")])
    return cp.Problem(cp.Minimize(cp.sum(cp.norm(flows, axis=0))), [leaving == supply])


def write(path: Path, lines: Iterable[object]) -> Path:
    path.write_text("".join(f"{line}\n" for line in lines), encoding="utf-8")
    return path


def assignment(folder: Path, size: int) -> tuple[Path, Path]:
    """In CBF, and in SDPA's form."""
    costs = list(enumerate(np.random.default_rng(size).integers(1, 100, size * size)))
    terms = [(row, k) for k, _ in costs for row in (k // size, size + k % size)]
    cbf = ["VER", 3, "OBJSENSE", "MAX", "VAR", f"{size**2} 1", f"L+ {size**2}"]
    cbf += ["CON", f"{2 * size} 1", f"L= {2 * size}", "OBJACOORD", len(costs)]
    cbf += [*(f"{k} {cost}" for k, cost in costs), "ACOORD", len(terms)]
    cbf += [*(f"{row} {k} 1" for row, k in terms), "BCOORD", 2 * size]
    cbf += [f"{row} -1" for row in range(2 * size)]
    sdpa = [2 * size, 1, -(size**2), "1 " * 2 * size]
    sdpa += [f"0 1 {k + 1} {k + 1} {cost}" for k, cost in costs]
    sdpa += [f"{row + 1} 1 {k + 1} {k + 1} 1" for row, k in terms]
    return write(folder / "a.cbf", cbf), write(folder / "a.dat-s", sdpa)


def band(folder: Path, order: int) -> Path:
    """One block with a unit diagonal, a band of weights, and a zero in every third row of that band."""
    zeros = range(1, order - 1, 3)
    lines = [order + len(zeros), 1, order, "1 " * order + "0 " * len(zeros)]
    lines += [
        f"0 1 {i} {i + k} {(i * k) % 5 - 2.5}" for k in (1, 2) for i in range(1, order - k + 1)
    ]
    lines += [f"{i} 1 {i} {i} 1" for i in range(1, order + 1)]
    lines += [f"{order + 1 + k} 1 {i} {i + 2} 1" for k, i in enumerate(zeros)]
    return write(folder / f"band{order}.dat-s", lines)


def many(folder: Path, count: int) -> None:
    """Proves so many tiny problems, and audits a table of their optima."""
    folder = Path(tempfile.mkdtemp(dir=folder))
    for k in range(count):
        write(folder / f"p{k}.dat-s", [1, 1, 1, 1, f"0 1 1 1 {k + 1}", "1 1 1 1 1"])
    sdpcert.certify_all(folder, output=folder / "proofs", progress=False)
    table = write(folder / "t.csv", ["problem,optimum", *(f"p{k},{k + 1}" for k in range(count))])
    if not sdpcert.audit(table, folder / "proofs").passes:
        raise SystemExit("the audit fails")


def main() -> None:
    def row(name: str, work: Callable[[], object], peer: str, other: Callable[[], object]) -> None:
        times = [(seconds(work), seconds(other)) for _ in range(REPEATS)]
        ours, theirs = map(min, zip(*times, strict=True))
        print(f"| {name} | {ours:.2f} | {peer} | {ours / theirs:.1f} |", flush=True)

    print("| problem | seconds | peer | ratio |\n| --- | ---: | --- | ---: |")
    for model, size in [(cart, 1500), (cart, 6000), (transport, 50), (transport, 100)]:
        ours, theirs = (on_new(work, partial(model, size)) for work in (prove, solve))
        row(f"`{model.__name__}({size})`", ours, "Clarabel", theirs)
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        for size in (100, 300):
            cbf, sdpa = (partial(prove, file) for file in assignment(folder, size))
            row(f"`assignment({size})` in CBF", cbf, "in SDPA's form", sdpa)
        large, small = (partial(prove, band(folder, order)) for order in (20_000, 2000))
        row("`band(20000)`", large, "`band(2000)`", small)
        row("`many(5000)`", partial(many, folder, 5000), "`many(500)`", partial(many, folder, 500))


if __name__ == "__main__":
    main()
