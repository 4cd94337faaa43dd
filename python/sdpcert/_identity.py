"""A question about SymPy's polynomials, and the identity that answers it."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import sympy

from sdpcert import _native
from sdpcert._polynomial import PolynomialBound
from sdpcert._progress import Listener
from sdpcert._request import order, result, run
from sdpcert._result import Result
from sdpcert._symbolic import (
    Constraint,
    Expression,
    Reader,
    adjoint,
    constraint,
    exact,
    from_sympy,
    names_of,
    spelled,
)
from sdpcert.errors import NotFound

Square = tuple[Expression, Expression]


@dataclass(frozen=True)
class Question:
    p: Expression
    constraints: list[Constraint]
    names: dict[Expression, str]
    parties: list[list[Expression]] | None
    """None for real variables."""
    maximize: bool

    @staticmethod
    def of(
        p: Expression,
        constraints: list[Expression],
        parties: list[list[Expression]] | None,
        maximize: bool = False,
    ) -> Question:
        p = exact(p, "the polynomial")
        given = [constraint(own, f"constraints[{n}]") for n, own in enumerate(constraints)]
        parts = [p, *(own.polynomial for own in given)]
        symbols = set().union(*(sympy.expand(own).free_symbols for own in parts))
        # A problem has at least one name.
        symbols = symbols or {sympy.Symbol("x", commutative=parties is None)}
        names = names_of(sorted(symbols, key=sympy.default_sort_key))
        return Question(p, given, names, parties, maximize)

    @cached_property
    def _spelled(self) -> list[tuple[str, int]]:
        rest = [
            spelled(own.polynomial, self.names, f"constraints[{n}]")
            for n, own in enumerate(self.constraints)
        ]
        return [spelled(self.p, self.names, "the polynomial"), *rest]

    @property
    def degree(self) -> int:
        return max(degree for _, degree in self._spelled)

    def _text(self) -> str:
        groups = ([self.names[a] for a in party if a in self.names] for party in self.parties or [])
        names = " | ".join(" ".join(own) for own in groups if own) or " ".join(self.names.values())
        objective, *rest = (text for text, _ in self._spelled)
        relations = ("=" if own.is_equation else ">=" for own in self.constraints)
        return "\n".join(
            [
                f"{'variables' if self.parties is None else 'operators'} {names}",
                f"{'maximize' if self.maximize else 'minimize'} {objective}",
                *(f"subject to {g} {sign} 0" for g, sign in zip(rest, relations, strict=True)),
            ]
        )

    def answer(self, progress: bool | Listener, **options: Any) -> PolynomialBound:
        problem = _native.Problem.from_text(self._text())
        try:
            proof = result(run(order("solve", problem, **options), progress))
        except NotFound:
            raise self._failure(options.get("degree")) from None
        if proof.status != "bounds":
            kind = "real " * (self.parties is None)
            raise NotFound(f"the constraints have no {kind}solution, so there is no best bound")
        shown = proof.points()
        if "gamma" not in shown:
            raise self._failure(options.get("degree"))
        return self._read(proof, shown)

    def _failure(self, degree: int | None) -> NotFound:
        advice = "raise the degree" if self.constraints else "add a constraint, such as a ball"
        advice += ", or allow denominator=True" * (self.parties is None and degree is not None)
        which = "" if degree is None else f" of degree {degree}"
        return NotFound(f"no bound has such an identity{which}, or none was found; {advice}")

    @staticmethod
    def has_roots(found: PolynomialBound) -> bool:
        """Whether the identity has an irrational number."""
        shown = found.proof.points()
        grams = [(own["basis"], own["lower"]) for own in shown["squares"]]
        terms = [f for basis, _ in grams for f in basis] + [
            own["left"] for own in shown["multiples"]
        ]
        numbers = [x for f in terms for _, x in f] + [x for _, z in grams for row in z for x in row]
        return any(isinstance(number, list) for number in [shown["gamma"], *numbers])

    def _square(self, f: Expression, g: Expression = 1) -> Expression:
        if self.parties is None or (g == 1 and adjoint(f) == f):
            return f**2 * g
        return adjoint(f) * g * f

    def _read(self, proof: Result, shown: dict[str, Any]) -> PolynomialBound:
        reader = Reader(shown, self.names)
        # By what they multiply: 0 stands for 1, and -1 for the objective.
        squares: dict[int, list[Square]] = {k: [] for k in range(-1, len(self.constraints) + 1)}
        for gram in shown["squares"]:
            times = -1 if gram["times"] == "objective" else gram["times"] or 0
            squares[times] += _weighted_squares(gram, reader)
        multiples: dict[int, list[Any]] = {k: [] for k in squares}
        for own in shown["multiples"]:
            multiples[own["constraint"]].append(own)

        def total(k: int, g: Expression = 1) -> Expression:
            return sympy.Add(*(self._square(f, g) * weight for weight, f in squares[k]))

        multipliers, products = [], []
        for k, g in enumerate((own.polynomial for own in self.constraints), 1):
            parts = [(reader.polynomial(own["left"]), own) for own in multiples[k]]
            if self.parties is None:
                multipliers.append(sympy.Add(total(k), *(left for left, _ in parts)))
                products.append(sympy.Mul(multipliers[-1], g, evaluate=False))
            else:
                terms = (
                    left * (adjoint(g) if own["adjoint"] else g) * reader.word(own["right"])
                    for left, own in parts
                )
                multipliers.append(sympy.Add(total(k, g), *terms))
                products.append(multipliers[-1])
        products = [own for own, factor in zip(products, multipliers, strict=True) if factor != 0]
        bound, denominator = reader.number(shown["gamma"]), 1 + total(-1)
        left = bound - self.p if self.maximize else self.p - bound
        if denominator != 1:
            left = sympy.Mul(denominator, left, evaluate=False)
        terms = (self._square(f) * weight for weight, f in squares[0])
        return PolynomialBound(
            bound=_plain(bound),
            squares=[(_plain(weight), f) for weight, f in squares[0]],
            multipliers=multipliers,
            proof=proof,
            _sides=(left, sympy.Add(*terms, *products, evaluate=False)),
            denominator=denominator,
            _is_upper=self.maximize,
            _latex=shown["identity_latex"]
            if any(len(own["basis"]) > 1 for own in shown["squares"])
            else None,
        )


def _plain(number: Expression) -> Any:
    return from_sympy(number) if number.is_Rational else number


def _weighted_squares(gram: dict[str, Any], reader: Reader) -> Iterator[Square]:
    basis, rows = [reader.polynomial(own) for own in gram["basis"]], gram["lower"]
    if len(rows) > 1:
        rows = _native.ldl(rows)
    for j, row in enumerate(rows):
        if (weight := reader.number(row[j])) != 0:
            later = (reader.number(rows[i][j]) * basis[i] for i in range(j + 1, len(rows)))
            yield weight, sympy.Add(basis[j], *later)
