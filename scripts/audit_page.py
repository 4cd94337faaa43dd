#!/usr/bin/env python3
"""Remakes docs/results/audit-results.md and its pictures from certificates/ and tables/."""

import argparse
import json
import math
import os
import re
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path
from typing import Any

from pages import markdown_table

ROOT = Path(__file__).resolve().parent.parent
VERDICTS = ("confirmed", "improved", "refuted", "unproved")
CLAIMS = "certificates/claims.txt"
WIDTH = 1420

Figure = dict[str, Any]


@dataclass(frozen=True)
class Table:
    name: str
    title: str
    # The cell whose proof is open in the picture, if the table has a picture.
    open_cell: str | None = None
    # A table of records has too many bounds from other methods to list those that are unproved.
    lists_unproved: bool = True

    @property
    def path(self) -> str:
        return f"tables/{self.name}.csv"

    @property
    def picture(self) -> str:
        return f"audit-{self.name}.png"


TABLES = (
    Table("gms-table1", "Gijswijt, Mittelmann and Schrijver, Table 1", open_cell="n19-d6"),
    Table("schrijver-2005", "Schrijver, 2005"),
    Table("known-bounds-2026", "Brouwer's table, October 2026", open_cell=""),
    Table("schrijver-2005-constant-weight", "Constant weight: Schrijver, 2005", open_cell=""),
    Table("polak-2019-constant-weight", "Constant weight: Polak, 2019"),
    Table("constant-weight", "Constant weight: Brouwer's table", lists_unproved=False),
    Table("constant-weight-33-64", "Constant weight: lengths 33 to 64", lists_unproved=False),
    Table("gst-2006-q-ary", "Larger alphabets: Gijswijt, Schrijver and Tanaka, 2006"),
    Table("lps-2017-q-ary", "Larger alphabets: Litjens, Polak and Schrijver, 2017"),
    Table("q-ary", "Larger alphabets: Brouwer's tables", lists_unproved=False),
)

INTRODUCTION = """\
# What the audits find

These are the verdicts of [`verify --audit`](../guide/claims.md#auditing-a-table) on the [published tables](../../tables/README.md), \
by the certificates in `certificates/`. *Unproved* says only that no certificate here decides a figure.

`python3 scripts/audit_page.py` writes this page and its pictures; it needs cargo and Chromium. \
To browse one audit, with the proof behind each cell:

```sh
verify certificates --audit tables/gms-table1.csv --html audit.html
```"""

SHORTFALL = """\
Each of these cells has a certificate with a primal point, which shows that the program at that level \
cannot give the figure. The figure may come from another program, and our copy of it is second-hand."""


def run_verify(verify: Sequence[str], *arguments: str) -> list[Figure]:
    command = [*verify, "--json", *arguments]
    run = subprocess.run(command, cwd=ROOT, stdout=subprocess.PIPE, text=True, check=False)
    objects = [json.loads(line) for line in run.stdout.splitlines()]
    failures = [f"{item['file']}: {item['reason']}" for item in objects if "reason" in item]
    # Status 1 with no failed certificate means a refuted figure, which the page is there to show.
    if failures or not objects or run.returncode not in (0, 1):
        sys.exit("\n".join([f"verify {' '.join(arguments)} failed", *failures]))
    return objects


def audit_all(verify: Sequence[str]) -> list[Figure]:
    """Checks each certificate once, for the figures of all tables and for certificates/claims.txt."""
    audits = [word for table in TABLES for word in ("--audit", table.path)]
    objects = run_verify(verify, "certificates", "--claims", CLAIMS, *audits)
    claims = [item for item in objects if "claim" in item]
    failed = [item["claim"] for item in claims if item["status"] != "proved"]
    if failed or not claims:
        sys.exit(f"these claims of {CLAIMS} do not follow: {'; '.join(failed)}")
    figures = [item for item in objects if "claim" not in item]
    require_settled([figure for figure in figures if figure["table"] == TABLES[0].path])
    return figures


def require_settled(table_1: list[Figure]) -> None:
    """The shipped certificates decide every optimum of Table 1, and refute none of its bounds."""
    optima = [figure["verdict"] for figure in table_1 if figure["column"] == "A4"]
    bounds = [figure["verdict"] for figure in table_1 if figure["column"] != "A4"]
    if (len(optima), len(bounds)) != (29, 87) or "unproved" in optima or "refuted" in bounds:
        sys.exit(
            f"{TABLES[0].path} has lost a figure, or has an unproved optimum or a refuted bound"
        )


def counts(heading: str, groups: Iterable[tuple[str, Figure]]) -> str:
    verdicts: dict[str, list[str]] = {}
    for group, figure in groups:
        verdicts.setdefault(group, []).append(figure["verdict"])
    rows = [[group, *map(found.count, VERDICTS)] for group, found in verdicts.items()]
    return markdown_table([heading, *VERDICTS], rows)


def parameters(figure: Figure) -> list[str]:
    return [str(figure[key]) for key in "ndw" if key in figure]


def cell_name(figure: Figure) -> str:
    alphabet = f"A_{figure['q']}" if "q" in figure else ""
    return f"{alphabet}({','.join(parameters(figure))})"


def file_names(files: Iterable[str]) -> str:
    return ", ".join(f"`{file.removeprefix('certificates/')}`" for file in files)


def listing(heading: str, figures: list[Figure]) -> list[str]:
    rows = [
        [
            cell_name(figure),
            f"`{figure['column']}`",
            figure["published"],
            figure["verdict"],
            figure.get("proved", "").replace("<=", "≤").replace(">=", "≥"),
            file_names(figure["certificates"]),
        ]
        for figure in figures
    ]
    header = ["cell", "column", "published", "verdict", "what is proved", "from"]
    return [f"### {heading}", markdown_table(header, rows)] if rows else []


def own_certificates(figure: Figure) -> list[str]:
    """Those of a cell of constant weight or over a larger alphabet."""
    folder, prefix = ("q-ary", [f"q{figure['q']}"]) if "q" in figure else ("constant-weight", [])
    name = "_".join(["cert", *prefix, *parameters(figure)])
    within = ROOT / "certificates" / folder
    paths = [*within.rglob(f"{name}.json"), *within.rglob(f"{name}.json.gz")]
    return sorted(path.relative_to(ROOT).as_posix() for path in paths)


def shortfalls(verify: Sequence[str], unproved: list[Figure]) -> list[str]:
    rows = []
    for figure in unproved:
        files = own_certificates(figure) if figure["column"] == "upper" else []
        for proof in run_verify(verify, *files) if files else []:
            thousandths = math.floor(1000 * Fraction(proof.get("primal_value", 0)))
            if thousandths // 1000 > int(figure["published"]):
                optimum = f"≥ {thousandths // 1000}.{thousandths % 1000:03}"
                level, file = f"`{proof['primal_level']}`", file_names([proof["file"]])
                bound = figure.get("at_most", "")
                rows.append([cell_name(figure), figure["published"], bound, level, optimum, file])
    header = ["cell", "published", "proved", "level", "its optimum", "from"]
    heading = "### Where our program gives a weaker bound"
    return [heading, SHORTFALL, markdown_table(header, rows)] if rows else []


def section(verify: Sequence[str], table: Table, figures: list[Figure]) -> list[str]:
    parts = [
        f"## {table.title}",
        f"`{table.path}` has {len(figures)} figures.",
        counts("column", ((f"`{figure['column']}`", figure) for figure in figures)),
    ]
    if table.open_cell is not None:
        parts.append(f"![The grid of cells, each figure coloured by its verdict]({table.picture})")
    bounds: dict[str, list[Figure]] = {verdict: [] for verdict in VERDICTS}
    for figure in figures:
        if figure["column"] != "A4":
            bounds[figure["verdict"]].append(figure)
    parts += listing("Refuted bounds", bounds["refuted"])
    parts += listing("Improved bounds", bounds["improved"])
    parts += listing(
        "The program's optima",
        [figure for figure in figures if figure["column"] == "A4"],
    )
    if table.lists_unproved and bounds["unproved"]:
        cells: dict[str, list[str]] = {}
        for figure in bounds["unproved"]:
            cells.setdefault(figure["column"], []).append(cell_name(figure))
        parts += [
            "### Unproved bounds",
            "\n".join(f"- `{name}`: {', '.join(at)}" for name, at in cells.items()),
            *shortfalls(verify, bounds["unproved"]),
        ]
    return parts


def photograph(chromium: str, page: Path, cell: str, picture: Path) -> None:
    """Shows the page from its top to the end of the grid."""
    flags = [
        "--headless",
        "--disable-gpu",
        "--disable-quic",
        "--no-first-run",
        "--hide-scrollbars",
    ]
    flags += [
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-sync",
    ]
    flags.append(f"--user-data-dir={page.parent / 'profile'}")
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        flags.append("--no-sandbox")

    def show(file: Path, *more: str) -> str:
        command = [chromium, *flags, *more, f"{file.as_uri()}#{cell}"]
        run = subprocess.run(command, capture_output=True, text=True, check=False)
        if run.returncode != 0:
            sys.exit(f"{chromium} failed with status {run.returncode}:\n{run.stderr[-2000:]}")
        return run.stdout

    # A copy of the page that may run a script tells where the grid ends.
    measure = "document.title = Math.ceil(document.querySelector('.panels').getBoundingClientRect().bottom)"
    html = page.read_text(encoding="utf-8").replace("Content-Security-Policy", "none")
    ruler = page.with_name("ruler.html")
    ruler.write_text(f"{html}<script>onload = () => {measure}</script>", encoding="utf-8")
    height = re.findall(
        r"<title>(\d+)</title>",
        show(ruler, f"--window-size={WIDTH},2000", "--dump-dom"),
    )[0]
    show(page, f"--window-size={WIDTH},{int(height) + 20}", f"--screenshot={picture}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--verify", type=Path, help="the program to run (default: cargo run --release)"
    )
    parser.add_argument("--chromium", default=os.environ.get("CHROMIUM", "chromium"))
    parser.add_argument(
        "--check",
        action="store_true",
        help="write nothing; fail if the page's text is out of date",
    )
    arguments = parser.parse_args()
    cargo = ["cargo", "run", "--quiet", "--release", "--bin", "verify", "--"]
    verify = [str(arguments.verify.resolve())] if arguments.verify else cargo
    if not shutil.which(verify[0]):
        parser.error(f"{verify[0]} is not a program; name a built verify with --verify")
    if not arguments.check and not shutil.which(arguments.chromium):
        parser.error(
            f"the pictures need Chromium, and '{arguments.chromium}' is not a program here. "
            "Install it, or name it or Chrome with --chromium or the variable CHROMIUM."
        )

    everything = audit_all(verify)
    parts = [INTRODUCTION, counts("table", ((f"`{item['table']}`", item) for item in everything))]
    with tempfile.TemporaryDirectory() as scratch:
        for table in TABLES:
            figures = [figure for figure in everything if figure["table"] == table.path]
            parts += section(verify, table, figures)
            if table.open_cell is not None and not arguments.check:
                page = Path(scratch) / f"{table.name}.html"
                used = sorted({file for figure in figures for file in figure["certificates"]})
                run_verify(verify, *used, "--audit", table.path, "--html", str(page))
                photograph(
                    arguments.chromium,
                    page,
                    table.open_cell,
                    ROOT / "docs" / "results" / table.picture,
                )

    text, results = "\n\n".join(parts) + "\n", ROOT / "docs" / "results" / "audit-results.md"
    if not arguments.check:
        results.write_text(text, encoding="utf-8")
    elif results.read_text(encoding="utf-8") != text:
        sys.exit("docs/results/audit-results.md is out of date; run scripts/audit_page.py")


if __name__ == "__main__":
    main()
