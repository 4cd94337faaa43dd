#!/usr/bin/env python3
"""Remakes docs/records.md and certificates/records.csv from certificates/ and tables/.

It reads what the certificates claim and checks none of them: `verify certificates` does that.
"""

import argparse
import csv
import io
import sys
from collections import Counter
from collections.abc import Sequence
from pathlib import Path

from pages import markdown_table
from surveying import ladder
from surveying.cells import Cell
from surveying.files import ROOT, Refusal, write
from surveying.published import CLAIMS, Figure, Published, read_figures
from surveying.results import Result, read_results
from surveying.shipped import Shipped, read_shipped, records

PAGE = """\
# New bounds

The certificates prove {count} new upper bounds on the size of codes: {families}. This command checks them all:

```sh
verify certificates --claims certificates/claims.txt
```

A bound is *new* if it is below the [published tables](../tables/README.md), below the unrefereed claims in `tables/recent-claims.csv`, and below
what [classical inferences](guide/survey.md#when-a-bound-is-new) give from both. **The tables are second-hand copies, of the dates shown.** A copy may have
faults, a table may have changed since, and the list of claims need not be complete.

## The largest gains

Many new bounds gain less than a percent. These gain the largest shares in each family:

{table}

[`certificates/records.csv`](../certificates/records.csv) lists them all, each with its source, its file and its program, as [the survey](guide/survey.md) names it.
It also has {consequences} more cells that they improve by the same inferences.

## The recent claims

Of the {claims} unrefereed claims of length at most 32, the certificates prove {reached}, and {beaten} of those with a smaller bound. Of the {longer} longer ones they prove {longer_reached}, and improve {longer_beaten}.
That checks those claims independently of their authors. No certificate here reaches the following, which says nothing against them:

{unreached}

`python3 scripts/records.py` writes this page and that list. `certificates/survey.csv` also has the programs that fall short.
"""

FAMILIES = {
    "binary": "binary",
    "constant-weight": "of constant weight",
    "q-ary": "over larger alphabets",
}
# How many bounds of each family the page shows.
SHOWN = 4
LONGEST_SHORT = 32


def result_of(record: Shipped, results: Sequence[Result]) -> Result | None:
    """Where a certificate names no program, the survey ships the smallest that gives its bound."""
    cell, program = record.job
    own = [row for row in results if row.job.cell == cell and row.at_most == record.at_most]
    if program:
        own = [row for row in own if row.job.program == program]
    else:
        own = [
            row
            for row in own
            if ladder.addition(row.job.program) or ladder.is_best(row.job.program)
        ]
    return min(own, key=lambda row: row.variables, default=None)


def consequences(
    found: Sequence[Shipped], published: Published
) -> list[tuple[Cell, int, Cell | None]]:
    """The other cells that get a new bound, each with the cell that it comes from."""
    own = {record.job.cell: record.at_most for record in found}
    best = sorted(published.with_ours(own.items()).items(), key=lambda item: item[0].table_order())
    return [
        (cell, bound.value, bound.origin)
        for cell, bound in best
        if cell not in own and published.is_new(cell, bound.value)
    ]


def listing(
    root: Path, found: Sequence[Shipped], published: Published, results: Sequence[Result]
) -> str:
    def before(cell: Cell) -> list[object]:
        return [published.bounds[cell].value, published.source(cell)]

    rows: list[Sequence[object]] = [
        ["cell", "at_most", "before", "source_of_before", "certificate", "program", "follows_from"]
    ]
    for record in found:
        cell, program = result.job if (result := result_of(record, results)) else record.job
        path = record.path.relative_to(root).as_posix()
        rows.append([cell, record.at_most, *before(cell), path, program, ""])
    for cell, value, origin in consequences(found, published):
        rows.append([cell, value, *before(cell), "", "", origin])
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(rows)
    return text.getvalue()


def largest_gains(found: Sequence[Shipped], published: Published) -> str:
    def share(record: Shipped) -> float:
        return 1 - record.at_most / published.bounds[record.job.cell].value

    rows = []
    for family in FAMILIES:
        own = [record for record in found if record.job.cell.family == family]
        for record in sorted(own, key=share, reverse=True)[:SHOWN]:
            cell = record.job.cell
            figures = f"**{record.at_most}**", published.bounds[cell].value, f"{share(record):.1%}"
            rows.append([cell, *figures, published.source(cell)])
    return markdown_table(["cell", "at most", "before", "gain", "the source of that"], rows)


def page(shipped: Sequence[Shipped], published: Published, claims: Sequence[Figure]) -> str:
    found = records(shipped, published)
    ours = {item.job.cell: item.at_most for item in sorted(shipped, key=lambda one: -one.at_most)}
    tally, unreached = Counter[str](), []
    for claim in claims:
        prefix, own = "longer_" * (claim.cell.n > LONGEST_SHORT), ours.get(claim.cell)
        tally[prefix.rstrip("_") or "claims"] += 1
        if own is None or own > (claim.upper or 0):
            unreached.append([claim.cell, claim.upper, own or "none", claim.source.split(",")[0]])
        else:
            tally[f"{prefix}reached"] += 1
            tally[f"{prefix}beaten"] += own != claim.upper
    counts = Counter(record.job.cell.family for record in found)
    names = "claims", "reached", "beaten", "longer", "longer_reached", "longer_beaten"
    return PAGE.format(
        count=len(found),
        families=", ".join(f"{counts[family]} {words}" for family, words in FAMILIES.items()),
        table=largest_gains(found, published),
        consequences=len(consequences(found, published)),
        unreached=markdown_table(
            ["cell", "claimed", "our certificate", "the claim's source"], unreached
        ),
        **{name: tally[name] for name in names},
    )


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--check", action="store_true", help="write nothing; fail if a file is out of date"
    )
    arguments = parser.parse_args()
    folder = ROOT / "certificates"
    try:
        published, shipped = Published.read(ROOT / "tables"), read_shipped(folder)
        found, results = records(shipped, published), read_results(folder / "survey.csv")
        claimed = (folder / "claims.txt").read_text(encoding="utf-8").splitlines()
        for record in found:
            if (claim := f"{record.job.cell} <= {record.at_most}") not in claimed:
                raise Refusal(f"certificates/claims.txt lacks the line {claim}")
        claims = read_figures(ROOT / "tables" / CLAIMS, None)
        for name, text in {
            "docs/records.md": page(shipped, published, claims),
            "certificates/records.csv": listing(ROOT, found, published, results),
        }.items():
            if not arguments.check:
                write(ROOT / name, text)
            elif not (ROOT / name).exists() or (ROOT / name).read_bytes() != text.encode():
                print(f"{name} is out of date; run scripts/records.py", file=sys.stderr)
                return 1
    except (Refusal, OSError) as failure:
        print(f"error: {failure}", file=sys.stderr)
        return 2
    return 0


if __name__ == "__main__":
    sys.exit(main())
