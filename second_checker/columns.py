"""Columns of symbols, and the variables z that stand for them."""

from collections.abc import Iterable
from functools import cache
from itertools import product

from .certificate import Problem
from .polynomial import variable

Column = tuple[int, ...]


def renamed(problem: Problem, symbols: Iterable[int]) -> Column:
    if problem.w is not None:
        return tuple(symbols)
    names: dict[int, int] = {}
    return tuple(names.setdefault(symbol, len(names)) for symbol in symbols)


@cache
def z_variables(problem: Problem, height: int) -> dict[Column, int]:
    """The variable of each renamed column, numbered from 0 in lexicographic order."""
    symbols = range(min(problem.q, max(height, 2)))
    columns = [c for c in product(symbols, repeat=height) if renamed(problem, c) == c]
    return {column: variable(i) for i, column in enumerate(columns)}
