"""Between the lists of a proof and the variables and constraints of its model."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import TYPE_CHECKING, Any

import numpy as np
import scipy.sparse as sp
from numpy.typing import NDArray

from sdpcert._model.identity import recognised
from sdpcert._model.tables import Cones, Form, Item, Key, Rows, dense
from sdpcert._numbers import ComplexFraction, from_text
from sdpcert.errors import Unreadable

if TYPE_CHECKING:
    import cvxpy

Floats = list[float] | None
Numbers = Sequence[Any]
"""Fractions in strings, or else SymPy's numbers."""


@dataclass
class Readout:
    """Its matrices hold only powers of two, so what they make of a list is exact."""

    variables: dict[Key, Item]
    constraints: dict[Key, Item]
    probes: sp.csr_array
    """The rows that are entries of variables, in the unknowns and 1. Other rows are empty."""
    mixing: sp.csr_array
    form: Form
    listed: tuple[Item, ...] = ()
    """All constraints, with those that the library has added."""
    known: frozenset[tuple[int, str]] = frozenset()
    """The marks of the objects that these items are known to stand for, if they are CVXPY's."""
    check_proof: Callable[[list[str] | None, bool], None] | None = None
    """Tests the translation at a proof's values, which may be a ray."""
    is_guessed: bool = False
    """Whether the translation took any number for another."""
    is_meant: bool = False
    """Whether its rule leaves only those long numbers exact that the user gave as exact."""
    is_irrational: bool = False
    """Whether the model has an irrational constant."""

    @staticmethod
    def of(rows: Rows, cones: Cones, form: Form) -> Readout:
        is_probe = np.zeros(rows.table.shape[0], dtype=bool)
        for item in rows.variables:
            is_probe[np.array(item.parts)] = True
        terms = sp.coo_array(rows.table)
        kept = is_probe[terms.row]
        probes = sp.csr_array(
            (terms.data[kept], (terms.row[kept], terms.col[kept])), shape=terms.shape
        )
        variables = {item.id: item for item in rows.variables}
        constraints = {item.id: item for item in rows.constraints}
        return Readout(variables, constraints, probes, cones.mixing, form, tuple(rows.constraints))

    def value(self, thing: object, values: Numbers, is_ray: bool) -> NDArray[Any]:
        if item := self._find(thing, self.variables):
            point = [*values[: self.form.unknowns.shape[1] - 1], "0" if is_ray else "1"]
            return _entries(item, self.probes @ self.form.unknowns, point)
        if item := self._find(thing, self.constraints):
            means = sp.diags_array(1 / _or_one(self._uses())) @ self._to_rows()
            return _entries(item, item.sign * sp.csr_array(means), values)
        raise Unreadable("give a variable or a constraint of the model that was certified")

    def dual(self, thing: object, multipliers: Numbers) -> NDArray[Any]:
        if item := self._find(thing, self.constraints):
            return next(self.duals([item], multipliers))[1]
        raise Unreadable("give a constraint of the model that was certified")

    def duals(
        self, items: Iterable[Item], multipliers: Numbers
    ) -> Iterator[tuple[Item, NDArray[Any]]]:
        to_rows, uses = self._to_rows(), self._uses()
        for item in items:
            found = _entries(item, _dual_sign(item) * to_rows, multipliers)
            if item.cone == "nonnegative":
                # Of two inequalities that became an equation, one has all of its multiplier.
                is_half = uses[item.parts[0]] == 0.5
                found[is_half] = [max(2 * half, Fraction(0)) for half in found[is_half]]
            yield item, found

    def start(self, problem: cvxpy.Problem) -> tuple[Floats, Floats] | None:
        """The solver's point on each side, unless that has parts which CVXPY keeps to itself."""
        if not self.known or problem.status not in ("optimal", "optimal_inaccurate"):
            return None
        values, multipliers = self._values(problem), self._multipliers(problem)
        return None if values is None and multipliers is None else (values, multipliers)

    def unknowns(self, point: dict[int, Any]) -> NDArray[np.float64]:
        """From the values of the variables, by id. CVXPY's auxiliary unknowns are NaN."""
        given = [(self.variables[key], value) for key, value in point.items()]
        probes = self.probes[:, :-1]
        uses = abs(probes).sum(axis=0)
        return np.asarray(probes.T @ self._on_rows(given) / np.where(uses > 0, uses, np.nan))

    def _find(self, thing: Any, items: dict[Key, Item]) -> Item | None:
        if item := items.get(getattr(thing, "_sdpcert_mark", "")):
            return item
        item = items.get(getattr(thing, "id", -1))
        if item is None or hasattr(thing, "dual_variables") == (item.cone == "free"):
            return None
        self.known |= recognised(thing, item, self)
        return item

    def _values(self, problem: cvxpy.Problem) -> Floats:
        unknowns = self.unknowns({variable.id: variable.value for variable in problem.variables()})
        return _finite(self.form.embedding @ np.append(unknowns, 1))

    def _multipliers(self, problem: cvxpy.Problem) -> Floats:
        given = [(self.constraints[each.id], _dual_value(each)) for each in problem.constraints]
        raw = self._on_rows([(item, _dual_sign(item) * value) for item, value in given])
        return _finite(
            self.form.weights @ (self.mixing @ raw / _or_one(abs(self.mixing) @ self._uses()))
        )

    def _on_rows(self, given: list[tuple[Item, Any]]) -> NDArray[np.float64]:
        rows = np.full(self.probes.shape[0], np.nan)
        for item, value in given:
            value = np.asarray(dense(value), dtype=complex)
            for part, numbers in zip(item.parts, (value.real, value.imag), strict=False):
                rows[part] = numbers.reshape(part.shape) if value.size == part.size else np.nan
        return rows

    def _uses(self) -> NDArray[np.float64]:
        """For each row, the weight that it has in all coordinates."""
        return np.asarray(abs(self.mixing).sum(axis=0))

    def _to_rows(self) -> sp.csr_array:
        terms = sp.coo_array(self.mixing)
        at = terms.col, self.form.places[terms.row]
        return sp.csr_array(
            (terms.data, at), shape=(terms.shape[1], sum(self.form.table.shape) - 2)
        )


def _dual_sign(item: Item) -> int:
    """CVXPY adds an equation's term to the Lagrangian, and subtracts a cone's."""
    return -1 if item.cone == "zero" else 1


def _dual_value(constraint: Any) -> NDArray[np.complex128]:
    value = constraint.dual_value
    if isinstance(value, list) and len(value) == 2 and all(part is not None for part in value):
        heights, vectors = np.ravel(value[0]), np.asarray(value[1])
        vectors = vectors.T if getattr(constraint, "axis", 0) == 1 else vectors
        return np.vstack([heights, vectors.reshape((-1, heights.size))]).astype(complex)
    return np.asarray(np.nan if value is None or isinstance(value, list) else value, dtype=complex)


def _or_one(weights: NDArray[np.float64]) -> NDArray[np.float64]:
    return np.where(weights > 0, weights, 1)


def _finite(numbers: NDArray[np.float64]) -> Floats:
    return numbers.tolist() if np.isfinite(numbers).all() else None


def _read(number: Any) -> Any:
    return from_text(number) if isinstance(number, str) else number


def _entries(item: Item, matrix: sp.csr_array, numbers: Numbers) -> NDArray[Any]:
    """The item's rows of the matrix, times the numbers."""

    def entry(row: int) -> Any:
        span = slice(matrix.indptr[row], matrix.indptr[row + 1])
        terms = zip(matrix.data[span].tolist(), matrix.indices[span].tolist(), strict=True)
        return sum((Fraction(weight) * _read(numbers[at]) for weight, at in terms), Fraction(0))

    parts = [list(map(entry, part.ravel().tolist())) for part in item.parts]
    entries = np.empty(len(parts[0]), dtype=object)
    entries[:] = parts[0] if len(parts) == 1 else list(map(ComplexFraction, *parts))
    is_one_cone = item.cone == "quadratic" and item.parts[0].shape[1] == 1
    return entries if is_one_cone else entries.reshape(item.parts[0].shape)
