"""Whether a symmetric integer matrix, given by its lower triangle, is positive semidefinite."""

from math import isqrt
from operator import mul

Triangle = list[list[int]]

SPARE_BITS = 128


def is_psd(lower: Triangle) -> bool:
    return has_dominant_residual(lower) or passes_elimination(lower)


def has_dominant_residual(lower: Triangle) -> bool:
    """A quick sufficient test: scaled, the matrix is L L^T plus a diagonally dominant one."""
    # Scaling rows and columns alike brings every diagonal entry near 4^bits.
    halves = [row[-1].bit_length() // 2 for row in lower]
    bits = max(halves, default=0) + SPARE_BITS
    scaled = [
        [x << 2 * bits - halves[i] - halves[j] for j, x in enumerate(row)]
        for i, row in enumerate(lower)
    ]
    factor = approximate_cholesky(scaled, margin=len(lower) << bits + 2)
    if factor is None:
        return False
    slack = [0] * len(lower)
    for i, row in enumerate(scaled):
        for j, x in enumerate(row):
            residual = x - sum(map(mul, factor[i], factor[j]))
            if i == j:
                slack[i] += residual
            else:
                slack[i] -= abs(residual)
                slack[j] -= abs(residual)
    return all(x >= 0 for x in slack)


def approximate_cholesky(lower: Triangle, margin: int) -> Triangle | None:
    """A guess at the factor of the matrix less `margin` on its diagonal. No verdict trusts it."""
    factor: Triangle = []
    for row in lower:
        new: list[int] = []
        for x, earlier in zip(row, factor, strict=False):
            new.append((x - sum(map(mul, new, earlier))) // earlier[-1])
        square = row[-1] - margin - sum(map(mul, new, new))
        if square <= 0:
            return None
        factor.append([*new, isqrt(square)])
    return factor


def passes_elimination(lower: Triangle) -> bool:
    """Decides by Bareiss's elimination, whose divisions are exact. The last row goes first."""
    previous = 1
    while lower:
        *lower, (*edge, pivot) = lower
        if pivot < 0 or (pivot == 0 and any(edge)):
            return False
        if pivot > 0:
            lower = [
                [(pivot * x - edge[i] * edge[j]) // previous for j, x in enumerate(row)]
                for i, row in enumerate(lower)
            ]
            previous = pivot
    return True
