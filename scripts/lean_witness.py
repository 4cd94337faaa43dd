#!/usr/bin/env python3
"""Makes a certificate like lean/A_20_8.json, and checks it. Needs `certify` and `verify` on the PATH.

It solves the level `empty` without its rows at distance 10, which halves the work of Lean's kernel.
Usage: scripts/lean_witness.py CERT
"""

import json
import subprocess
import sys
import tempfile
from fractions import Fraction
from pathlib import Path
from typing import Any

PROGRAM = ["20", "8", "--level", "empty"]
LEFT_OUT = 10
# The grid is far finer than the slack that the export asks of each inequality.
GRID = 2**40

Block = dict[str, Any]


def certify(*arguments: str | Path) -> None:
    subprocess.run(["certify", "--quiet", *arguments], check=True, stdout=subprocess.DEVNULL)


def kept_rows(block: Block) -> list[int]:
    return [p for p, row in enumerate(block["rows"]) if row is None or sum(row) != LEFT_OUT]


def restricted(export: str, blocks: list[Block]) -> str:
    """The program with only the kept rows, and only the variables that those have."""
    _, _, orders, costs, *lines = (line for line in export.splitlines() if line[0] != "*")
    if [len(block["rows"]) for block in blocks] != [int(order) for order in orders.split()[:-1]]:
        sys.exit("the certificate does not have the blocks of the export")
    kept = [(b, rows) for b, rows in enumerate(map(kept_rows, blocks), 1) if rows]
    positions = {
        f"{b} {p + 1} {q + 1}": f"{new} {i} {j}"
        for new, (b, rows) in enumerate(kept, 1)
        for i, p in enumerate(rows, 1)
        for j, q in enumerate(rows, 1)
    }
    variables, entries = {"0": 0}, []
    for line in lines:
        variable, rest = line.split(" ", 1)
        position, value = rest.rsplit(" ", 1)
        if position in positions:
            number = variables.setdefault(variable, len(variables))
            entries.append(f"{number} {positions[position]} {value}")
    count, cost = len(variables) - 1, costs.split()
    return "\n".join(
        [
            f"{count}\n{len(kept) + 1}",
            " ".join(str(len(rows)) for _, rows in kept) + f" -{count}",
            " ".join(cost[int(variable) - 1] for variable in variables if variable != "0"),
            *entries,
            *(f"{k} {len(kept) + 1} {k} {k} 1" for k in range(1, count + 1)),
            "",
        ]
    )


def rounded(block: Block, solved: Block) -> Block:
    """The exponents undo the export's scaling, but for a factor that all blocks share."""
    rows = kept_rows(block)
    lower = [[round(Fraction(x) * GRID) for x in line.split()] for line in solved["lower"]]
    for line in lower:
        # More than rounding takes from any eigenvalue.
        line[-1] += len(rows)
    return block | {
        "rows": [block["rows"][p] for p in rows],
        "exponents": [block["exponents"][p] for p in rows],
        "lower": [" ".join(map(str, line)) for line in lower],
    }


def main() -> None:
    if len(sys.argv) != 2 or sys.argv[1].startswith("-"):
        sys.exit(__doc__)
    sys.set_int_max_str_digits(0)
    with tempfile.TemporaryDirectory() as folder:
        whole, program, solved = (Path(folder, name) for name in ("a.json", "a.dat-s", "b.json"))
        certify("code", *PROGRAM, "-o", whole)
        certify("export", *PROGRAM, "-o", program)
        certificate = json.loads(whole.read_text())
        program.write_text(restricted(program.read_text(), certificate["dual"]))
        certify("solve", program, "--tolerance", "1e-4", "-o", solved)
        blocks = filter(kept_rows, certificate["dual"])
        matrices = json.loads(solved.read_text())["dual"][:-1]
    certificate["dual"] = [rounded(*pair) for pair in zip(blocks, matrices, strict=True)]
    del certificate["primal"]
    Path(sys.argv[1]).write_text(json.dumps(certificate) + "\n")
    sys.exit(subprocess.call(["verify", sys.argv[1], "--claim", "A(20,8) = 256"]))


if __name__ == "__main__":
    main()
