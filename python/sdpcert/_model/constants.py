"""Exact constants in a CVXPY model.

Each is a parameter, so that no reduction multiplies it out. The affine expressions that are left at the end are then
evaluated here, by CVXPY's own rule for each atom, on arrays of exact affine functions.
"""

from __future__ import annotations

import inspect
import math
from collections.abc import Sequence
from fractions import Fraction
from functools import cache
from typing import Any

import cvxpy as cp
import numpy as np
import scipy.sparse as sp
from cvxpy.atoms.affine.affine_atom import AffAtom
from cvxpy.atoms.affine.binary_operators import MulExpression
from numpy.typing import NDArray

from sdpcert._algebraic import Precise
from sdpcert._exact import double, doubted, precise, rational
from sdpcert._model.standins import Row, StandIns, typed
from sdpcert._model.tables import dense
from sdpcert._numbers import ComplexFraction
from sdpcert.errors import Unsupported

POWER = getattr(cp, "Power", cp.power)
"""In older versions of CVXPY, `power` is the class itself."""


def _each(function: Any, array: Any) -> NDArray[Any]:
    return np.asarray(np.frompyfunc(function, 1, 1)(array), dtype=object)


class ExactParameter(cp.Parameter):  # type: ignore[misc]
    """Its signs and symmetries are those of its value."""

    def __init__(self, fractions: NDArray[Any]) -> None:
        self.held = cp.Constant(_each(double, fractions).astype(float))
        self.held.fractions = fractions
        super().__init__(fractions.shape, value=self.held.value)


for _name in ("is_nonneg", "is_nonpos", "is_symmetric", "is_hermitian", "is_psd", "is_nsd"):
    setattr(ExactParameter, _name, lambda self, name=_name: getattr(self.held, name)())


def expression(value: Any) -> Any:
    def part(entry: Any, index: int) -> Precise:
        if hasattr(entry, "as_real_imag"):
            return precise(entry.as_real_imag()[index])
        if isinstance(entry, complex | ComplexFraction):
            return rational((entry.real, entry.imag)[index])
        return Fraction(0) if index else rational(entry)

    entries = np.asarray(dense(value) if sp.issparse(value) else value, dtype=object)
    real, imag = (_each(lambda entry, n=n: part(entry, n), entries) for n in (0, 1))
    return (
        ExactParameter(real) + 1j * ExactParameter(imag)
        if np.any(imag != 0)
        else ExactParameter(real)
    )


def is_exact(node: Any) -> bool:
    return any(isinstance(each, ExactParameter) for each in node.parameters())


def held(node: Any) -> Any:
    """With a constant for each parameter. That of an exact one keeps its fractions."""
    if isinstance(node, cp.Parameter):
        return node.held if isinstance(node, ExactParameter) else cp.Constant(node.value)
    return node.copy(list(map(held, node.args))) if node.parameters() else node


class _Affine:
    """A coefficient is NaN once a rounded number has gone into it."""

    def __init__(self, terms: Row) -> None:
        self.terms = terms

    def __add__(self, other: Any) -> Any:
        if isinstance(other, np.ndarray):
            return NotImplemented
        terms = dict(self.terms)
        for column, number in _lifted(other).terms.items():
            terms[column] = terms.get(column, 0) + number
        return _Affine(terms)

    def __mul__(self, other: Any) -> Any:
        if isinstance(other, np.ndarray):
            return NotImplemented
        factor, terms = sorted(
            (self.terms, _lifted(other).terms), key=lambda row: max(row, default=-1)
        )
        scale = factor.get(-1)
        return _Affine(
            {at: scale * number for at, number in terms.items() if number} if scale else {}
        )

    def __truediv__(self, other: Any) -> Any:
        return self * _Affine({-1: 1 / _lifted(other).terms.get(-1, Fraction(0))})

    def __neg__(self) -> Any:
        return self * -1

    __radd__, __rmul__ = __add__, __mul__


def _lifted(entry: Any, rule: str = "meant") -> _Affine:
    if isinstance(entry, _Affine):
        return entry
    number = entry if isinstance(entry, Precise) else typed(entry, rule)
    return _Affine({-1: number if isinstance(number, Precise) else math.nan} if number else {})


class _Evaluator:
    def __init__(self, rule: str, columns: dict[int, int]) -> None:
        self._rule, self._columns = rule, columns

    def __call__(self, node: Any) -> NDArray[Any]:
        try:
            value = _each(lambda entry: _lifted(entry, self._rule), self._value(node))
        except (TypeError, ValueError, AttributeError, ArithmeticError) as error:
            raise _inexact(node) from error
        return value.reshape(node.shape)

    def fractions(self, node: Any) -> NDArray[Any]:
        values = _each(lambda entry: entry.terms.get(-1, Fraction(0)), self(node))
        if not all(isinstance(value, Precise) for value in values.flat):
            raise _inexact(node)
        return values

    def _value(self, node: Any) -> Any:
        if isinstance(node, cp.Variable):
            columns = self._columns[node.id] + np.arange(node.size).reshape(node.shape, order="F")
            return _each(lambda column: _Affine({int(column): Fraction(1)}), columns)
        if isinstance(node, cp.Constant):
            return node.fractions if hasattr(node, "fractions") else dense(node.value)
        if type(node) is MulExpression and sp.issparse(getattr(node.args[0], "_value", None)):
            terms, right = sp.coo_array(node.args[0].value), self(node.args[1])
            product = np.zeros((terms.shape[0], *right.shape[1:]), dtype=object)
            for row, column, number in zip(terms.row, terms.col, terms.data.tolist(), strict=True):
                product[row] += right[column] * _lifted(number, self._rule)
            return product
        if isinstance(node, AffAtom):
            return _numeric(node, list(map(self, node.args)))
        arguments = list(map(self.fractions, node.args))
        if isinstance(node, POWER):
            result = arguments[0] ** rational(float(getattr(node.p, "value", node.p)))
        else:
            result = _numeric(node, arguments)
        if not all(isinstance(value, Precise | int) for value in np.ravel(result).tolist()):
            raise _inexact(node)
        return result


def _numeric(atom: Any, arguments: list[NDArray[Any]]) -> Any:
    """CVXPY's rule, without the decorator that casts the arguments to doubles."""
    rule = type(atom).numeric
    return inspect.getclosurevars(rule).nonlocals.get("numeric_func", rule)(atom, arguments)


def _inexact(node: Any) -> Unsupported:
    return Unsupported(
        f"the atom {type(node).__name__} has no exact value here; give its result to sdpcert.constant, or use floats"
    )


def fractions_of(node: Any, rule: str) -> NDArray[Any]:
    """The value of a real expression without variables."""
    return _Evaluator(rule, {}).fractions(held(node))


def exact_table(
    parts: Sequence[Any], columns: dict[int, int], rounded: sp.csr_array, rule: str
) -> tuple[sp.csr_array, StandIns]:
    """The rows of these expressions. Where a rounded number has gone in, CVXPY's own entry stands."""
    floats, stand_ins = sp.dok_array(rounded), StandIns()

    @cache
    def rows(rule: str) -> list[Row]:
        evaluate = _Evaluator(rule, columns)
        return [entry.terms for part in parts for entry in evaluate(part).ravel(order="F")]

    def inexact(row: int, at: int) -> float:
        found = float(floats[row, at])
        # As for √2 less its double, a whole number may hide all that rounding has lost.
        if found.is_integer() and isinstance(written := rows("exact")[row].get(at, 0), Precise):
            found = float(written)
        return doubted(found)

    listed = [
        {at: own if isinstance(own, Precise) else inexact(row, at) for at, own in terms.items()}
        for row, terms in enumerate(rows(rule))
    ]
    return stand_ins.table(listed, rounded.shape[1]), stand_ins
