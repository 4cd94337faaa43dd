"""Doubles that stand in for exact numbers.

The stages after the rows only compare numbers, change their signs and scale them by powers of two. So
they treat exact data rightly if each number has a double of its own, and these operations carry over.
The one sum, of mirrored entries, is made here.
"""

import math
from collections.abc import Sequence
from fractions import Fraction

import numpy as np
import scipy.sparse as sp
from numpy.typing import NDArray

from sdpcert._algebraic import Algebraic, Precise
from sdpcert._exact import Exact, as_written, double, doubted, is_short, rational

Number = Precise | float
"""A float is one that the checker's rule is to judge."""
Row = dict[int, Number]
"""By column, where −1 is that of the constants."""


def typed(number: float, rule: str) -> Number:
    """A fraction if the rule takes the number for exact."""
    if isinstance(number, Exact | int):
        return rational(number)
    if rule in ("exact", "meant"):
        is_exact = math.isfinite(number) if rule == "exact" else is_short(number)
    else:
        is_exact = (4 * number).is_integer()
    return as_written(number) if is_exact else number


class _Sum(float):
    of_sizes: float


def size(number: Number) -> float:
    """That of its terms together, if it is a rounded sum."""
    return number.of_sizes if isinstance(number, _Sum) else abs(float(number))


def _as_written(number: Number) -> Precise:
    return as_written(number) if isinstance(number, float) else number


def added(first: Number, second: Number) -> Number:
    """A sum that a float has gone into never passes for exact."""
    total = first + second
    if not (first and second):
        return first or second
    if isinstance(total, float):
        if total == 0:
            # An exact number and its own double do not cancel.
            total = float(_as_written(first) + _as_written(second))
        total = _Sum(doubted(total))
        total.of_sizes = size(first) + size(second)
    return total


def combined(first: Row, weight: int, second: Row) -> Row:
    """The first plus a multiple of the second, by a power of two of either sign."""
    sums = {at: added(first.get(at, 0), weight * number) for at, number in second.items()}
    return first | sums


class StandIns:
    def __init__(self) -> None:
        self._owners: dict[float, Precise | None] = {0.5: Fraction(1, 2)}
        """By mantissa. Those of floats have none."""

    def table(self, rows: Sequence[Row], width: int) -> sp.csr_array:
        rows = [{column: number for column, number in row.items() if number} for row in rows]
        data = np.array([self._stand_in(number) for row in rows for number in row.values()])
        columns = np.array([column % width for row in rows for column in row], dtype=np.intp)
        return sp.csr_array((data, columns, np.cumsum([0, *map(len, rows)])), (len(rows), width))

    def number(self, stand_in: float) -> Number:
        mantissa, exponent = math.frexp(abs(stand_in))
        if (owner := self._owners.get(mantissa)) is None:
            return stand_in
        return owner * Fraction(2) ** exponent * (1 if stand_in > 0 else -1)

    def are_exact(self, stand_ins: NDArray[np.float64]) -> NDArray[np.bool_]:
        exact = [mantissa for mantissa, owner in self._owners.items() if owner is not None]
        return np.isin(np.frexp(abs(stand_ins))[0], exact)

    @property
    def has_irrational(self) -> bool:
        return any(isinstance(owner, Algebraic) for owner in self._owners.values())

    def product(self, mixing: sp.csr_array, table: sp.csr_array) -> sp.csr_array:
        rows: list[Row] = [{} for _ in range(mixing.shape[0])]
        terms, columns, data = sp.coo_array(mixing), table.indices.tolist(), table.data.tolist()
        for row, source, weight in zip(terms.row, terms.col, terms.data.tolist(), strict=True):
            for at in range(table.indptr[source], table.indptr[source + 1]):
                earlier = rows[row].get(columns[at], 0)
                rows[row][columns[at]] = added(earlier, self.number(weight * data[at]))
        return self.table(rows, table.shape[1])

    def _stand_in(self, number: Number) -> float:
        """The first double from its own on that no other number has. A float's radius covers that step."""
        found = double(number) if isinstance(number, Precise) else number
        while math.isfinite(found):
            mantissa, exponent = math.frexp(abs(found))
            owner = abs(number) / Fraction(2) ** exponent if isinstance(number, Precise) else None
            if self._owners.setdefault(mantissa, owner) == owner:
                break
            found = doubted(math.nextafter(found, found * math.inf))
        return found
