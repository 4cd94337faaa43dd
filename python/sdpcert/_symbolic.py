"""From SymPy's polynomials to the text of a problem, and from the numbers of a proof back to SymPy."""

from __future__ import annotations

import itertools
import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import sympy

from sdpcert._numbers import from_text, to_text
from sdpcert.errors import Unreadable, Unsupported

Expression = Any

_TYPED_DIGITS = 7
"""As in the rule `meant`. The double of √(1 − 10⁻⁸) is that of a decimal with nine."""
_HEADINGS = r"var(iable)?s?|operators?|m(in|ax)(imi[sz]e)?|sqrt|subject|such"
_LETTERS = "A-Za-zα-ωΑ-ΡΣ-Ω"
_LONGEST_STEM = 90
"""In bytes, which leaves room for a number."""
_RADICAND_BITS = 32


@dataclass(frozen=True)
class Constraint:
    polynomial: Expression
    is_equation: bool


def constraint(given: Expression, name: str) -> Constraint:
    """A strict inequality is closed, which loses no point."""
    if isinstance(given, bool | sympy.logic.boolalg.BooleanAtom):
        raise Unreadable(
            f"{name} is {given}; write an equation as Eq(a, b), and use symbols without assumptions"
        )
    if isinstance(given, sympy.Eq):
        return Constraint(exact(given.lhs, name) - exact(given.rhs, name), True)
    if isinstance(given, sympy.Ge | sympy.Gt | sympy.Le | sympy.Lt):
        return Constraint(exact(given.gts, name) - exact(given.lts, name), False)
    return Constraint(exact(given, name), False)


def exact(given: Expression, name: str) -> Expression:
    """A float stands for its decimal, if that is short enough to have been typed."""
    try:
        expression = (
            given.as_expr() if isinstance(given, sympy.Poly) else sympy.sympify(given, strict=True)
        )
    except sympy.SympifyError:
        expression = None
    if not isinstance(expression, sympy.Expr) or expression.is_Matrix:
        raise TypeError(f"{name} must be a SymPy expression, not {type(given).__name__}")
    decimals = {
        number: f"{float(number):.{_TYPED_DIGITS}g}" for number in expression.atoms(sympy.Float)
    }
    for number, decimal in decimals.items():
        if sympy.Float(decimal, precision=max(number._prec, 53))._mpf_ != number._mpf_:
            raise Unsupported(
                f"{name} has the rounded number {number}; give it as a sympy.Rational"
            )
    return expression.xreplace(
        {number: sympy.Rational(decimal) for number, decimal in decimals.items()}
    )


def names_of(symbols: list[Expression]) -> dict[Expression, str]:
    """Each keeps its name if a problem's file can have that. Any other gets a like one that none has."""
    owners: dict[str, Expression] = {}
    for symbol in sorted(symbols, key=lambda own: _plain_name(str(own)) != str(own)):
        stem = _plain_name(str(symbol))
        numbered = (f"{stem}_{number}" for number in itertools.count(2))
        free = (name for name in itertools.chain([stem], numbered) if name not in owners)
        owners[next(free)] = symbol
    names = {symbol: name for name, symbol in owners.items()}
    return {symbol: names[symbol] for symbol in symbols}


def _plain_name(name: str) -> str:
    """`x_{1}` gives `x_1`, `\\mu` gives `mu`, and `X[0, 1]` gives `X_0_1`."""
    if not re.fullmatch(f"[{_LETTERS}][{_LETTERS}0-9_']*", name):
        name = "_".join(re.findall(f"[{_LETTERS}0-9']+", unicodedata.normalize("NFKD", name)))
    name = name.encode()[:_LONGEST_STEM].decode(errors="ignore")
    is_fit = name[:1].isalpha() and not re.fullmatch(_HEADINGS, name, re.IGNORECASE)
    return name if is_fit else f"x_{name}"


def spelled(expression: Expression, names: dict[Expression, str], name: str) -> tuple[str, int]:
    """Its text, and its degree."""

    def spell(part: Expression) -> tuple[str, int]:
        if part in names:
            return names[part], 1
        if part.is_Rational:
            return f"({to_text(from_sympy(part))})", 0
        if part.is_Add or part.is_Mul:
            texts, degrees = zip(*map(spell, part.args), strict=True)
            joined = (" + " if part.is_Add else "*").join(texts)
            return f"({joined})", max(degrees) if part.is_Add else sum(degrees)
        if part.is_Pow and part.exp.is_Integer and (part.exp > 0 or part.base.is_number):
            base, degree = spell(part.base)
            power = f"{base}^{abs(part.exp)}"
            return power if part.exp > 0 else f"(1/{power})", degree * int(part.exp)
        if part.is_Pow and part.exp == sympy.S.Half and part.base.is_Rational and part.base > 0:
            if (part.base.p * part.base.q).bit_length() > _RADICAND_BITS:
                raise Unsupported(
                    f"{name} has {part}, whose radicand is not below 2^{_RADICAND_BITS}"
                )
            return f"sqrt({part.base})", 0
        if part.free_symbols:
            raise Unsupported(f"{name} is not a polynomial")
        raise Unsupported(
            f"{name} has the coefficient {part}, which is not rational, nor a square root"
        )

    return spell(sympy.expand(expression))


def from_sympy(number: Expression) -> Fraction:
    return Fraction(number.p, number.q)


class Reader:
    """Of the numbers and polynomials that `certify show --json` prints."""

    def __init__(self, shown: dict[str, Any], names: dict[Expression, str]) -> None:
        self._symbols = {name: symbol for symbol, name in names.items()}
        self._alpha = root(shown["field"]) if "field" in shown else sympy.S.Zero

    def number(self, given: str | list[str]) -> Expression:
        if isinstance(given, str):
            return sympy.Rational(from_text(given))
        terms = (self.number(value) * self._alpha**power for power, value in enumerate(given))
        return sympy.expand(sympy.Add(*terms))

    def word(self, names: Iterable[str]) -> Expression:
        return sympy.Mul(*(self._symbols[name] for name in names))

    def polynomial(self, terms: Iterable[tuple[list[str], str | list[str]]]) -> Expression:
        return sympy.Add(*(self.number(value) * self.word(word) for word, value in terms))


def root(given: dict[str, list[str]]) -> Expression:
    """Roots are counted, since SymPy compares them with a fraction only to about 100 digits."""
    high = sympy.Rational(from_text(given["between"][1]))
    coefficients = [sympy.Rational(from_text(value)) for value in reversed(given["root_of"])]
    polynomial = sympy.Poly(coefficients, sympy.Symbol("t")).sqf_part()
    return polynomial.real_roots()[polynomial.count_roots(sup=high) - 1]


def adjoint(expression: Expression) -> Expression:
    """Of a polynomial in self-adjoint symbols with real coefficients."""
    if expression.is_commutative or not expression.args:
        return expression
    parts = map(adjoint, expression.args)
    return expression.func(*(reversed(list(parts)) if expression.is_Mul else parts))
