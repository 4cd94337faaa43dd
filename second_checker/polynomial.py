"""Sparse polynomials with integer coefficients.

A monomial is an integer whose byte i is the exponent of variable i, so monomials multiply by
adding. No degree exceeds the length of a word, at most 65, so no byte carries.
"""

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from functools import cache
from typing import TypeVar

Polynomial = dict[int, int]
Key = TypeVar("Key")


def variable(index: int) -> int:
    return 1 << 8 * index


def exponent(monomial: int, index: int) -> int:
    return monomial >> 8 * index & 255


def shifted(f: Polynomial, by: int) -> Polynomial:
    """f with variable i + by in place of variable i."""
    return {monomial << 8 * by: c for monomial, c in f.items()}


def add_term(total: Polynomial, monomial: int, coefficient: int) -> None:
    total[monomial] = total.get(monomial, 0) + coefficient


def add_product(total: Polynomial, f: Polynomial, g: Polynomial) -> None:
    for m, a in f.items():
        if a:
            for n, b in g.items():
                total[m + n] = total.get(m + n, 0) + a * b


def product(f: Polynomial, g: Polynomial) -> Polynomial:
    total: Polynomial = {}
    add_product(total, f, g)
    return {monomial: c for monomial, c in total.items() if c}


def add_products(
    total: Polynomial,
    weights: Mapping[tuple[Key, ...], int],
    factors: Sequence[Callable[[Key], Polynomial]],
) -> None:
    """Adds the sum of weights[keys] * factors[0](keys[0]) * factors[1](keys[1]) * ...

    Terms whose remaining factors agree are added up before they are multiplied by those.
    """
    sums = {keys: {0: weight} for keys, weight in weights.items()}
    for factor in map(cache, reversed(factors)):
        shorter: dict[tuple[Key, ...], Polynomial] = defaultdict(dict)
        for keys, f in sums.items():
            add_product(shorter[keys[:-1]] if len(keys) > 1 else total, factor(keys[-1]), f)
        sums = shorter


def substitute(f: Polynomial, forms: Mapping[int, Polynomial]) -> Polynomial:
    """Puts forms[i] for each variable i. The forms must not hold any of those variables."""

    @cache
    def image(monomial: int) -> Polynomial:
        if monomial == 0:
            return {0: 1}
        last = (monomial.bit_length() - 1) // 8
        return product(image(monomial - variable(last)), forms[last])

    for mask in overlapping(forms):
        result: Polynomial = {}
        for monomial, a in f.items():
            if a:
                part = monomial & mask
                rest = monomial - part
                for m, b in image(part).items():
                    result[rest + m] = result.get(rest + m, 0) + a * b
        f = result
    return f


def overlapping(forms: Mapping[int, Polynomial]) -> list[int]:
    """Parts the variables, as masks, into groups whose forms share terms.

    Any partition gives the same result. This one keeps the steps in between small.
    """
    groups: dict[int, set[int]] = {}
    for index, form in forms.items():
        mask, terms = 255 * variable(index), set(form)
        for other in [other for other in groups if groups[other] & terms]:
            mask |= other
            terms |= groups.pop(other)
        groups[mask] = terms
    return list(groups)
