#!/usr/bin/env python3
"""Measures `verify` on small certificates that are made to cost much, with default budgets.

docs/spec/limits.md quotes the worst. Seconds are user and system time of all threads, in one run.
"""

import argparse
import gzip
import json
import os
import random
import subprocess
import tempfile
from collections.abc import Callable, Iterable
from pathlib import Path

Entry = tuple[int, int, int | str]
# A piece of a file, and how often it is repeated.
Pieces = list[tuple[bytes, int]]


def slack(block: int | dict[str, int], entries: Iterable[Entry], x: str = "1") -> Pieces:
    """A point x for one block, whose slack matrix is x times the entries."""
    lines = [f"1 1 {i} {j} {value}" for i, j, value in entries]
    problem = {"kind": "sdp", "blocks": [block], "cost": ["0"], "entries": lines}
    proof = {"claim": {"at_most": "0"}, "primal": {"x": [x]}}
    return [(json.dumps({"format": "sdpcert/1", "problem": problem, **proof}).encode(), 1)]


def repeated(start: str, item: str, thousands: int, end: str) -> Pieces:
    """A certificate with one item many times over, in what follows its problem."""
    problem = '{"kind":"sdp","blocks":[1],"cost":[],"entries":[]}'
    head = f'{{"format":"sdpcert/1","claim":{{"at_most":"0"}},"problem":{problem},{start}'
    body = f"{item},".encode() * 1000
    return [(head.encode(), 1), (body, thousands), (f"{item}{end}}}".encode(), 1)]


def in_x(number: str, thousands: int) -> Pieces:
    return repeated('"primal":{"x":[', f'"{number}"', thousands, "]}")


def path(order: int) -> Pieces:
    steps: list[Entry] = [(i - 1, i, -1) for i in range(2, order + 1)]
    return slack(order, [*steps, *((i, i, 2) for i in range(1, order + 1))])


def expander(order: int) -> Pieces:
    generator = random.Random(1)
    edges = {(generator.randrange(1, j), j) for j in range(2, order + 1) for _ in range(4)}
    diagonal = [(i, i, 1000) for i in range(1, order + 1)]
    return slack(order, [*diagonal, *((i, j, 1) for i, j in sorted(edges))])


def singular(order: int, digits: int) -> Pieces:
    """Dense and definite but for two equal rows, so that only exact elimination decides it."""

    def entry(i: int, j: int) -> int:
        i, j = min(i, order - 1), min(j, order - 1)
        extra = order * 10**digits if i == j else 0
        return int(random.Random(i * order + j).randrange(10**digits) + extra)

    return slack(order, ((i, j, entry(i, j)) for i in range(1, order + 1) for j in range(1, i + 1)))


def cone(length: int, entry: Callable[[int], str]) -> Pieces:
    rest = ((i, i, entry(i)) for i in range(2, length + 1))
    return slack({"quadratic": length}, [(1, 1, length), *rest])


def named_ray(rows: int, megabytes: int) -> Pieces:
    problem = f'"kind":"sdp","blocks":[-{rows}],"cost":[],"entries":["0 1 1 1 1"]'
    head = '{"format":"sdpcert/1","claim":{"infeasible":"primal"},"dual":'
    head += json.dumps([{"diagonal": ["1"] * rows}])
    head += f',"problem":{{{problem},"names":[{{"block":1,"constraint":"'
    return [(head.encode(), 1), (b"a" * 2**20, megabytes), (b'"}]}}', 1)]


def splits(n: int, d: int, terms: Iterable[tuple[int, str]]) -> Pieces:
    """A split for each m and multiplier, to show that no code has three words."""
    block = {"family": "empty", "w": 0, "k": 0, "l": 0, "rows": [None, [0, 0]]}
    listed = [{"m": m, "checks": [[1, 0]], "multiplier": value} for m, value in terms]
    certificate = {
        "format": "sdpcert/1",
        "problem": {"kind": "binary-code", "n": n, "d": d},
        "claim": {"at_most": 2},
        "dual": [{**block, "lower": ["1", "-1 1"]}],
        "splits": {"size": 3, "terms": listed},
    }
    return [(json.dumps(certificate).encode(), 1)]


def polynomial(problem: dict[str, object], **proof: object) -> Pieces:
    """By default, that 0 is at least 0."""
    fields = {"claim": {"at_least": "0"}, "problem": {"kind": "polynomial", **problem}, **proof}
    return [(json.dumps({"format": "sdpcert/1", **fields}).encode(), 1)]


def one_square(terms: int, word: str) -> Pieces:
    """The square of so many terms, each the word times a letter, times a constraint that is 0."""
    names = [f"x{i}" for i in range(terms)]
    basis = " ".join(f"{word}*{name}:1" for name in names)
    square = {"constraint": 1, "basis": [basis], "lower": ["1"]}
    problem: dict[str, object] = {"operators": [names], "constraints": [{"nonnegative": ""}]}
    return polynomial(problem, identity={"squares": [square]})


def in_field(first: str, between: list[str], bound: str, objective: str) -> Pieces:
    """A bound by the value at α, whose polynomial starts with these two coefficients and ends in α³²."""
    return polynomial(
        {"variables": ["x"], "minimize": objective},
        claim={"at_most": bound},
        field={"polynomial": f"({first},{'0,' * 30}1)", "between": between},
        point={"values": ["(0,1)"]},
    )


def dense_matrix(order: int, terms: int) -> Pieces:
    rows = [" ".join(["1/3"] * order)] * order
    return polynomial(
        {"operators": [["A"]], "minimize": " ".join(f"A^{256 - k}:1" for k in range(terms))},
        claim={"at_most": "1e999"},
        point={"weights": ["1"] * order, "matrices": [rows]},
    )


CASES: dict[str, Callable[[], Pieces]] = {
    "a block of order 10¹² with one entry": lambda: slack(10**12, [(1, 1, 1)]),
    "a cone of dimension 10,000": lambda: cone(10_000, lambda i: f"0.{i**4}"),
    "a tridiagonal block of order 100,000": lambda: path(100_000),
    "a sparse block of order 1500 with a dense factor": lambda: expander(1500),
    "the same of order 20,000": lambda: expander(20_000),
    "a singular block of order 100, with 100 digits": lambda: singular(100, 100),
    "a cone with 30,000 unlike denominators": lambda: cone(30_000, lambda i: f"1/{10**30 + i}"),
    "x = 10¹⁰⁰⁰⁰ in 300,000 entries": lambda: slack(
        -300_000, ((i, i, 1) for i in range(1, 300_001)), "1e10000"
    ),
    "`0e10000`, 5 million times": lambda: in_x("0e10000", 5000),
    "1000 fractions of 200,000 digits": lambda: in_x(f"{'7' * 99_999}/{'13' * 50_000}", 1),
    "splits around every pair of length 64": lambda: splits(
        64, 2, ((m, "1") for m in range(1, 65))
    ),
    "splits with 5000 unlike denominators": lambda: splits(
        9, 8, [(8, "9"), *((8, f"1/{10**18 + i}") for i in range(5000))]
    ),
    "a polynomial's square with 10,000² long words": lambda: one_square(10_000, "x0^255"),
    "a polynomial of degree 256 in a matrix of order 30": lambda: dense_matrix(30, 20),
    "an algebraic bound near 10⁻¹⁰⁰⁰⁰": lambda: in_field(
        "-1e-10000,1", ["0", "1/4"], "(0,1)", "x:1"
    ),
    "an algebraic bound of degree 32 with 300 digits": lambda: in_field(
        "-1,-1", ["1.02", "1.03"], f"({','.join(str(7**k % 10**300) for k in range(400, 432))})", ""
    ),
    "algebraic numbers with a long common denominator": lambda: polynomial(
        {"variables": ["x"]}, constants=[f"(1e-10000{',1' * 32})"] * 50_000
    ),
    "7 million numbers": lambda: in_x("1", 7000),
    "2 million blocks": lambda: repeated('"dual":[', '{"lower":["1"]}', 2000, "]"),
    "a ray over 500,000 rows with a name of 100 MB": lambda: named_ray(500_000, 100),
    "250 MB of Windows-1252": lambda: [(b"\x80" * (2**20 - 1) + b"\r", 250)],
    "10 GB of spaces": lambda: [(b" " * 2**20, 10_000)],
}


def measure(command: list[str | Path]) -> str:
    """The outcome, the seconds and the megabytes."""
    with tempfile.NamedTemporaryFile("r", encoding="utf-8") as usage:
        timed = ["/usr/bin/time", "-q", "-o", usage.name, "-f", "%U %S %M", *command]
        output = subprocess.run(timed, capture_output=True, check=False).stdout
        user, system, kilobytes = map(float, usage.read().split())
    result = json.loads(output.splitlines()[0])
    limit = result.get("reason", "").partition("past the limit on ")[2].partition(",")[0]
    outcome = f"limit on {limit.split()[0]}" if limit else result["status"]
    return f"{outcome}, {user + system:.1f} s, {kilobytes / 1024:.0f} MB"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--programs", type=Path, default=Path("target/release"))
    parser.add_argument("--only", default="", help="a word of the cases to run")
    arguments = parser.parse_args()
    print("| certificate | gzipped | `verify` | with `--cross-check` |")
    print("| --- | ---: | --- | --- |")
    with tempfile.TemporaryDirectory() as scratch:
        file = Path(scratch) / "costly.json.gz"
        for name in (name for name in CASES if arguments.only in name):
            file.write_bytes(b"".join(gzip.compress(text, 6) * n for text, n in CASES[name]()))
            command: list[str | Path] = [arguments.programs / "verify", "--json", file]
            plain = measure(command)
            crossed = measure([*command, "--cross-check"]) if plain.startswith("proved") else ""
            size = os.path.getsize(file) / 1000
            print(f"| {name} | {size:.1f} kB | {plain} | {crossed} |", flush=True)


if __name__ == "__main__":
    main()
