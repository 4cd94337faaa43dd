"""What has been solved: one row for each cell and program."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path
from typing import Any, NamedTuple

from . import ladder
from .cells import Cell
from .files import read_rows, write_rows

HEADER = ("cell", "program", "variables", "optimum_from", "optimum_to", "at_most", "seconds")


class Job(NamedTuple):
    cell: Cell
    program: str

    def __str__(self) -> str:
        return f"{self.cell} at {self.program}"

    @property
    def name(self) -> str:
        return f"{self.cell.stem}.{ladder.file_name(self.program)}"


@dataclass(frozen=True)
class Result:
    job: Job
    variables: int
    # The optimum lies between these thousandths. Without a primal point, the low end is 0.
    low: float
    high: float
    at_most: int
    # Processor time, if known. The file marks an estimate with ~.
    seconds: float | None = None
    is_estimate: bool = False

    @staticmethod
    def of_proof(
        job: Job, variables: int, proof: dict[str, Any], seconds: float | None
    ) -> "Result":
        """From an object of `verify --json`."""
        low = math.floor(1000 * Fraction(proof.get("primal_value", 0))) / 1000
        # With further inequalities, the optimum for a size that is ruled out may be 0.
        bound = proof["bound"] if ladder.is_best(job.program) else proof.get("ruled_out_bound")
        high = math.ceil(1000 * Fraction(bound or proof["bound"])) / 1000
        return Result(job, variables, low, high, int(proof["at_most"]), seconds)

    @staticmethod
    def parse(row: dict[str, str]) -> "Result":
        cell, program, variables, low, high, at_most, time = (row[name] for name in HEADER)
        try:
            ladder.words(program)
        except ValueError:
            raise ValueError(
                f"'{program}' is not a level or a list of stems, alone or with +CUT or =SIZE"
            ) from None
        if not 0 <= float(low) <= float(high) < math.inf or min(float(high), int(at_most)) < 1:
            raise ValueError(f"no optimum lies in [{low}, {high}] and gives the bound {at_most}")
        seconds = float(time.removeprefix("~")) if time else None
        figures = int(variables), float(low), float(high), int(at_most), seconds
        return Result(Job(Cell.parse(cell), program), *figures, time.startswith("~"))

    @property
    def optimum(self) -> str:
        return f"[{self.low:.3f}, {self.high:.3f}]" if self.low else f"at most {self.high:.3f}"

    def row(self) -> list[object]:
        time = "" if self.seconds is None else f"{'~' * self.is_estimate}{self.seconds:.1f}"
        interval = f"{self.low:.3f}", f"{self.high:.3f}"
        return [*self.job, self.variables, *interval, self.at_most, time.removesuffix(".0")]


def read_results(path: Path) -> list[Result]:
    return read_rows(path, Result.parse) if path.exists() else []


def write_results(path: Path, results: Iterable[Result]) -> None:
    def order(result: Result) -> tuple[object, ...]:
        cell, program = result.job
        return cell.table_order(), len(ladder.below(cell.family, program)), program

    write_rows(path, HEADER, (result.row() for result in sorted(results, key=order)))
