"""What was known before: the tables, the recent claims, and what follows from them."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path

from .cells import Cell
from .files import read_rows
from .inference import Bound, infer

TABLES = {
    "known-bounds-2026.csv": "Brouwer's table, 2026-10-21",
    "constant-weight.csv": "Brouwer's table, 2026-11-09",
    "constant-weight-33-64.csv": "Brouwer's table, 2026-11-05",
    "q-ary.csv": "Brouwer's table, November 2026",
}
CLAIMS = "recent-claims.csv"


@dataclass(frozen=True)
class Figure:
    cell: Cell
    lower: int
    upper: int | None
    source: str


def read_figures(path: Path, source: str | None) -> list[Figure]:
    def parse(row: dict[str, str]) -> Figure:
        cell = Cell(int(row["n"]), int(row["d"]), int(row.get("w") or 0), int(row.get("q") or 2))
        upper = int(row["upper"]) if row["upper"] else None
        credit = source or f"{row['source']}, unrefereed"
        return Figure(cell.normal(), int(row.get("lower") or 1), upper, credit)

    return read_rows(path, parse)


class Published:
    def __init__(self, figures: Iterable[Figure]) -> None:
        """The tables' figures come before the claims."""
        self.lower: dict[Cell, int] = {}
        self.printed: dict[Cell, tuple[int, str]] = {}
        self.tabled: dict[Cell, int | None] = {}
        for figure in figures:
            cell, upper = figure.cell, figure.upper
            self.lower[cell] = max(figure.lower, self.lower.get(cell, 1))
            self.tabled.setdefault(cell, upper)
            if upper is not None and (cell not in self.printed or upper < self.printed[cell][0]):
                self.printed[cell] = upper, figure.source
        self.bounds = infer({cell: upper for cell, (upper, _) in self.printed.items()})

    @staticmethod
    def read(folder: Path) -> "Published":
        sources = [*TABLES.items(), (CLAIMS, None)]
        return Published(f for name, by in sources for f in read_figures(folder / name, by))

    def is_new(self, cell: Cell, at_most: int) -> bool:
        """Where no upper bound is printed we cannot tell what is known, and claim nothing."""
        return cell in self.printed and cell in self.bounds and at_most < self.bounds[cell].value

    def source(self, cell: Cell) -> str:
        origin = self.bounds[cell].origin
        if origin is None:
            return "counting"
        upper, source = self.printed[origin]
        source = source if origin == cell else f"from {origin} ≤ {upper} in {source}"
        tabled = self.tabled[cell]
        is_tabled = tabled == self.bounds[cell].value
        return source if is_tabled else f"{source}; the table has {tabled or 'none'}"

    def with_ours(self, ours: Iterable[tuple[Cell, int]]) -> dict[Cell, Bound]:
        return infer(dict(sorted(ours, reverse=True)), self.bounds)

    def targets(self, best: Mapping[Cell, Bound]) -> dict[Cell, int]:
        """The open cells, each with the bound to beat."""
        cells = (cell for cell in self.printed if cell in best)
        return {cell: best[cell].value for cell in cells if self.lower[cell] < best[cell].value}
