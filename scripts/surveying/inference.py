"""The upper bounds that classical arguments give from others.

These are the rules of `verify --claim`, with Plotkin's and Johnson's bounds and changes of
alphabet. A rule too many can only make us claim less, so none of this has to be trusted.
"""

import heapq
from collections.abc import Iterator, Mapping
from functools import cache
from math import comb
from typing import NamedTuple

from .cells import Cell

# The tables end before these lengths, so no chain gains by going further.
LONGEST = {2: 65, 3: 17, 4: 13, 5: 12}


class Bound(NamedTuple):
    value: int
    # The cell whose given bound starts the chain; None if no table is needed.
    origin: Cell | None


def is_in_range(cell: Cell) -> bool:
    n, d, w, q = cell
    return n <= LONGEST.get(q, 0) and 1 <= d <= (2 * min(w, n - w) if w else n)


def all_cells() -> Iterator[Cell]:
    for q, longest in LONGEST.items():
        for n in range(1, longest + 1):
            for d in range(1, n + 1):
                cells = (Cell(n, d, w, q) for w in range(n // 2 + 1 if q == 2 else 1))
                yield from (cell for cell in cells if is_in_range(cell) and cell == cell.normal())


def evident(cell: Cell) -> int:
    """Singleton's bound and Plotkin's; in constant weight, the two of Johnson."""
    n, d, w, q = cell
    if w:
        shared = w - d // 2
        packing = comb(n, shared + 1) // comb(w, shared + 1)
        excess = w * w - shared * n
        return min(packing, d // 2 * n // excess) if excess > 0 else packing
    singleton: int = q ** (n - d + 1)
    excess = q * d - (q - 1) * n
    return min(singleton, q * d // excess) if excess > 0 else singleton


def rules(cell: Cell) -> Iterator[tuple[Cell, int, int]]:
    """Each (other, a, b) such that A(other) <= a/b * A(cell)."""
    n, d, w, q = cell
    if w:
        for v in {w, n - w}:
            yield Cell(n - 1, d, v), 1, 1
            yield Cell(n, d + 2, v), 1, 1
            yield Cell(n + 1, d, v), n + 1, n + 1 - v  # Johnson; on the complement, his other
            yield Cell(n + 1, d + 2, v + 1), 1, 1  # puncturing
        yield Cell(n, d), 2 ** (n - 1), comb(n, w)  # Bassalygo and Elias
        if n % w == 0 and n > 2 * w:
            yield Cell(w, d // 2, q=n // w), 1, 1  # a symbol as a word of weight one
        return
    yield Cell(n - 1, d, q=q), 1, 1
    yield Cell(n + 1, d, q=q), q, 1  # shortening
    yield Cell(n + 1, d + 1, q=q), 1, 1  # puncturing
    yield Cell(n, d + 1, q=q), 1, 1
    # Some renaming of the symbols leaves this share of the words without the last symbol.
    yield Cell(n, d, q=q + 1), (q + 1) ** n, q**n
    if q > 2:
        yield Cell(n, d, q=q - 1), 1, 1
        return
    yield Cell(n - 1, d - 1, q=3), 3 ** (n - 1), 2 ** (n - 1)
    yield from ((Cell(n, d, v), 1, 1) for v in range(1, n // 2 + 1))
    if n % 3 == 0:
        yield Cell(n // 3, d // 2, q=4), 1, 1  # a symbol as an even word of length 3


@cache
def links(cell: Cell) -> list[tuple[Cell, int, int]]:
    normal = ((other.normal(), a, b) for other, a, b in rules(cell))
    return [link for link in normal if is_in_range(link[0])]


def infer(
    given: Mapping[Cell, int], known: Mapping[Cell, Bound] | None = None
) -> dict[Cell, Bound]:
    """The best bound on each normal cell. `known` is an earlier answer to build on."""
    bounds = dict(known or {cell: Bound(evident(cell), None) for cell in all_cells()})
    queue = [] if known else [(bound.value, cell) for cell, bound in bounds.items()]
    for cell, value in given.items():
        cell = cell.normal()
        # On a tie with a bound that needs no table, the table gets the credit.
        if cell in bounds and value < bounds[cell].value + (known is None):
            bounds[cell] = Bound(value, cell)
            queue.append((value, cell))
    heapq.heapify(queue)
    while queue:
        value, cell = heapq.heappop(queue)
        if value == bounds[cell].value:
            for other, a, b in links(cell):
                if (carried := value * a // b) < bounds[other].value:
                    bounds[other] = Bound(carried, bounds[cell].origin)
                    heapq.heappush(queue, (carried, other))
    return bounds
