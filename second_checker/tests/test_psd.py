"""The PSD test, against the signs of all principal minors."""

from itertools import combinations
from random import Random

from second_checker.psd import Triangle, has_dominant_residual, is_psd, passes_elimination


def determinant(matrix: list[list[int]]) -> int:
    if not matrix:
        return 1
    return sum(
        (-x if j % 2 else x) * determinant([row[:j] + row[j + 1 :] for row in matrix[1:]])
        for j, x in enumerate(matrix[0])
    )


def minors_are_nonnegative(lower: Triangle) -> bool:
    n = len(lower)
    return all(
        determinant([[lower[max(i, j)][min(i, j)] for j in subset] for i in subset]) >= 0
        for size in range(1, n + 1)
        for subset in combinations(range(n), size)
    )


def test_matrices_on_and_near_the_boundary() -> None:
    random = Random(0)
    verdicts = set()
    for _ in range(1000):
        n, rank, size = random.randint(1, 5), random.randint(0, 5), random.choice([1, 10**60])
        v = [[random.randint(-size, size) for _ in range(rank)] for _ in range(n)]
        lower = [
            [sum(a * b for a, b in zip(v[i], v[j], strict=True)) for j in range(i + 1)]
            for i in range(n)
        ]
        i = random.randrange(n)
        lower[i][random.randint(0, i)] += random.randint(-1, 1)
        expected, quick = minors_are_nonnegative(lower), has_dominant_residual(lower)
        assert is_psd(lower) == passes_elimination(lower) == expected, lower
        verdicts.add((expected, quick))
    assert verdicts == {(True, True), (True, False), (False, False)}
