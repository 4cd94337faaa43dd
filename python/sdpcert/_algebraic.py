"""Irrational constants: real algebraic numbers, as sums of SymPy's products with rational weights.

Each product becomes one irrational part of the problem. They need not be linearly independent, since the
checker adds the parts up exactly. So one number may have two forms, which count as different numbers here.
"""

from __future__ import annotations

import math
from collections.abc import Iterable
from fractions import Fraction
from functools import lru_cache, total_ordering
from typing import Any

from sdpcert._numbers import to_text
from sdpcert.errors import Unsupported

_DIGITS = 200
_DOUBT = Fraction(1, 10 ** (_DIGITS - 20))
"""The share of its size by which a product's value may be off."""

Product = Any
"""A SymPy number with no rational factor, or None for 1."""
Root = tuple[list[str], tuple[str, str]]
"""A polynomial's coefficients, the constant first, and an interval."""


def from_sympy(number: Any) -> Fraction | Algebraic:
    import sympy

    if number.free_symbols or number.has(sympy.oo, -sympy.oo, sympy.zoo, sympy.nan):
        raise Unsupported(f"{number} is not rational, nor an algebraic number")
    if number.has(sympy.Float):
        raise Unsupported(f"{number} has a rounded number; give that as a sympy.Rational")
    terms = sympy.expand(number).as_coefficients_dict().items()
    return _sum((None if key == 1 else key, Fraction(value.p, value.q)) for key, value in terms)


@lru_cache(maxsize=4096)
def _described(product: Product) -> tuple[Fraction, tuple[Fraction, ...]]:
    """Its value, and its minimal polynomial."""
    import sympy

    if product is None:
        return Fraction(1), (Fraction(-1), Fraction(1))
    try:
        polynomial = sympy.minimal_polynomial(product, sympy.Dummy(), polys=True)
        value = product.evalf(_DIGITS, maxn=10 * _DIGITS, strict=True)
    except (sympy.polys.polyerrors.BasePolynomialError, ArithmeticError, NotImplementedError):
        raise Unsupported(
            f"{product} is not rational, nor an algebraic number that SymPy can describe"
        ) from None
    if not value.is_Float:
        raise Unsupported(
            f"{product} is not real as it is written; give its real part in another form"
        )
    value, *coefficients = (
        Fraction(each.p, each.q) for each in (sympy.Rational(value), *polynomial.all_coeffs())
    )
    return value, tuple(reversed(coefficients))


@lru_cache(maxsize=4096)
def _times(first: Product, second: Product) -> Fraction | Algebraic:
    if first is None or second is None:
        return _sum([(second if first is None else first, Fraction(1))])
    return from_sympy(first * second)


def root(product: Product) -> Root:
    value, coefficients = _described(product)
    doubt = abs(value) * _DOUBT
    return list(map(to_text, coefficients)), (to_text(value - doubt), to_text(value + doubt))


def _terms(number: Fraction | int | Algebraic) -> Iterable[tuple[Product, Fraction]]:
    return number.terms.items() if isinstance(number, Algebraic) else [(None, Fraction(number))]


def _sum(terms: Iterable[tuple[Product, Fraction]]) -> Fraction | Algebraic:
    sums: dict[Product, Fraction] = {}
    for product, weight in terms:
        sums[product] = sums.get(product, 0) + weight
    sums = {product: weight for product, weight in sums.items() if weight}
    if sums.keys() <= {None}:
        return sums.get(None, Fraction(0))
    values = [weight * _described(product)[0] for product, weight in sums.items()]
    number = Algebraic(sums, sum(values, Fraction(0)))
    if abs(number.near) > 10**40 * _DOUBT * max(map(abs, values)):
        return number
    import sympy

    if not sympy.minimal_polynomial(number.to_sympy(), sympy.Dummy(), polys=True).is_monomial:
        raise Unsupported(f"the terms of {number} cancel in too many digits")
    return Fraction(0)


@total_ordering
class Algebraic:
    """It is never 0, and `near` has at least 40 of its digits. With a float, its arithmetic gives a float."""

    imag = 0

    def __init__(self, terms: dict[Product, Fraction], near: Fraction) -> None:
        self.terms, self.near = terms, near

    def to_sympy(self) -> Any:
        import sympy

        return sympy.Add(
            *(sympy.Rational(weight) * (product or 1) for product, weight in self.terms.items())
        )

    @property
    def real(self) -> Algebraic:
        return self

    def conjugate(self) -> Algebraic:
        return self

    def __repr__(self) -> str:
        return str(self.to_sympy())

    def __float__(self) -> float:
        return float(self.near)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Algebraic) and self.terms == other.terms

    def __hash__(self) -> int:
        return hash(frozenset(self.terms.items()))

    def __lt__(self, other: Any) -> bool:
        difference = self - other
        return bool(getattr(difference, "near", difference) < 0)

    def __neg__(self) -> Any:
        return self * -1

    def __abs__(self) -> Any:
        return -self if self.near < 0 else self

    def __add__(self, other: Any) -> Any:
        if isinstance(other, Fraction | int | Algebraic):
            return _sum([*_terms(self), *_terms(other)])
        return float(self) + other if isinstance(other, float) else NotImplemented

    def __mul__(self, other: Any) -> Any:
        if isinstance(other, Fraction | int | Algebraic):
            return _sum(
                (product, left * right * weight)
                for first, left in _terms(self)
                for second, right in _terms(other)
                for product, weight in _terms(_times(first, second))
            )
        return float(self) * other if isinstance(other, float) else NotImplemented

    __radd__, __rmul__ = __add__, __mul__

    def __sub__(self, other: Any) -> Any:
        return self + -other

    def __rsub__(self, other: Any) -> Any:
        return -self + other

    def __truediv__(self, other: Any) -> Any:
        return self * (Fraction(1) / other)

    def __rtruediv__(self, other: Any) -> Any:
        import sympy

        return from_sympy(sympy.radsimp(1 / self.to_sympy())) * other

    def __pow__(self, exponent: Any) -> Any:
        if not isinstance(exponent, Fraction | int) or exponent.denominator != 1:
            return NotImplemented
        base = self if exponent >= 0 else 1 / self
        return math.prod([base] * abs(exponent.numerator), start=Fraction(1))


Precise = Fraction | Algebraic
"""The numbers that are exact."""
