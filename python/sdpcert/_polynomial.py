"""Bounds on polynomials in real or noncommuting symbols, by an identity that anyone can expand."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from fractions import Fraction
from os import PathLike
from typing import Any

from sdpcert._arguments import listed
from sdpcert._progress import Listener
from sdpcert._result import Result
from sdpcert.errors import Unreadable, Unsupported

Expression = Any
"""One of SymPy's, which is imported only when it is needed."""


@dataclass(frozen=True, repr=False)
class PolynomialBound:
    """The polynomial is at least `bound`, or at most if it was maximised, wherever the constraints hold.

    A number is a Fraction, or one of SymPy's if it is irrational.
    """

    bound: Fraction | Expression
    squares: list[tuple[Fraction | Expression, Expression]]
    """The positive weight w and the polynomial q of each term w·q², or w·q*·q for operators."""
    multipliers: list[Expression]
    """That of each constraint: a weighted sum of squares, or any polynomial for an equation.

    For operators it is the sum of the constraint's whole terms, which have it in their middle.
    """
    proof: Result = field(compare=False)
    """The theorem. Its other bound, if it has one, is the value at a feasible point."""
    _sides: tuple[Expression, Expression]
    denominator: Expression = 1
    """What multiplies p − bound in the identity: 1 plus a sum of squares."""
    exact: PolynomialBound | None = None
    """The best bound of this degree, if it was found and its identity has irrational numbers."""
    _is_upper: bool = False
    _latex: str | None = field(default=None, compare=False)

    @property
    def identity(self) -> Expression:
        """An unevaluated `Eq`: p − bound, and a sum of terms that the constraints make at least 0."""
        import sympy

        return sympy.Eq(*self._sides, evaluate=False)

    @property
    def at_least(self) -> Fraction | None:
        return self.proof.at_least

    def latex(self) -> str:
        """The identity, to paste into a paper. Long squares are given by their Gram matrix."""
        import sympy

        return f"\\[ {self._latex or sympy.latex(self.identity)} \\]"

    def save(self, path: str | PathLike[str]) -> None:
        """Writes the certificate, which is about the polynomials themselves."""
        self.proof.save(path)

    def __str__(self) -> str:
        return f"{self.identity.lhs} = {self.identity.rhs}"

    def __repr__(self) -> str:
        return f"<sdpcert.PolynomialBound: at {'most' if self._is_upper else 'least'} {self.bound}>"

    def _repr_latex_(self) -> str:
        return self.latex()


def lower_bound(
    p: Expression,
    constraints: Iterable[Expression] = (),
    degree: int | None = None,
    *,
    sharp: bool = True,
    denominator: bool = False,
    progress: bool | Listener = True,
) -> PolynomialBound:
    """Bounds a real polynomial from below, by p − bound = Σ squares + Σ multiplier·constraint.

    constraints: relations such as `x >= 0` and `Eq(x*y, 1)`, or expressions that are at least 0.
    degree: that of each term of the identity. The default is the least even one that holds the input.
    sharp: try for the best bound of this degree exactly. If it is irrational, it goes into `exact`.
    denominator: let 1 plus a sum of squares multiply p − bound, and by default raise the degree as needed.
    """
    from sdpcert._identity import Question

    question = Question.of(p, _listed(constraints), None)
    for symbol in question.names:
        if not symbol.is_commutative or symbol.is_real is False:
            advice = "" if symbol.is_commutative else "; use operator_bound"
            raise Unsupported(f"the symbol {symbol} does not stand for a real number{advice}")
    if degree is None and not denominator:
        degree = question.degree + question.degree % 2
    options = {"degree": degree, "no_denominator": not denominator}
    found = question.answer(progress, sharp=sharp, **options)
    if not sharp or not question.has_roots(found):
        return found
    plain = question.answer(progress, **options)
    return plain if plain.bound == found.bound else replace(plain, exact=found)


def operator_bound(
    p: Expression,
    constraints: Iterable[Expression] = (),
    degree: int | None = None,
    *,
    parties: Iterable[Iterable[Expression]] = (),
    maximize: bool = False,
    sharp: bool = True,
    progress: bool | Listener = True,
) -> PolynomialBound:
    """Bounds a polynomial in noncommuting symbols, which stand for bounded self-adjoint operators.

    constraints: equations such as `Eq(A**2, 1)`, or expressions that are PSD.
    degree: that of each term of the identity. By default it is raised as far as seems worthwhile.
    parties: lists of symbols, such that those of different lists commute. They must hold each symbol once.
    maximize: bound it from above, by an identity for bound − p.
    sharp: try for the optimum itself, which may be irrational.
    """
    from sdpcert._identity import Question

    groups = [list(party) for party in parties]
    question = Question.of(p, _listed(constraints), groups, maximize)
    for symbol in question.names:
        if symbol.is_commutative:
            raise Unsupported(f"the symbol {symbol} commutes; make it with commutative=False")
        if groups and sum(party.count(symbol) for party in groups) != 1:
            raise Unreadable(f"the symbol {symbol} must be in exactly one of the parties")
    return question.answer(progress, sharp=sharp, degree=degree)


def _listed(constraints: Iterable[Expression]) -> list[Expression]:
    if isinstance(constraints, int) and not isinstance(constraints, bool):
        raise TypeError(f"constraints must be relations; for a degree, write degree={constraints}")
    return list(listed(constraints))
