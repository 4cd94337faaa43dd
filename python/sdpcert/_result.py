"""A theorem, and the exact points that prove it."""

from __future__ import annotations

import json
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, NamedTuple

from sdpcert import _native
from sdpcert._arguments import integer, require_path
from sdpcert._numbers import ComplexFraction, from_text
from sdpcert.errors import NotFound, Unreadable, Unsupported, _in_python_terms

if TYPE_CHECKING:
    from numpy.typing import NDArray

    from sdpcert._model.readout import Readout

_Lists = dict[str, Any]


class Cell(NamedTuple):
    """The codes that a result is about."""

    n: int
    d: int
    weight: int | None
    alphabet: int


class Result:
    """What has been proved. Only a certificate that has passed the checker gives one."""

    file: Path | None = None
    """The certificate's file, if the search had an `output`."""
    was_kept: bool = False
    """Whether that file was there already."""
    was_stopped: bool = False
    """Whether the time limit ended the search, so that a longer one may prove more."""

    def __init__(
        self,
        proof: _native.Proof,
        problem: _native.Problem | None = None,
        readout: Readout | None = None,
    ) -> None:
        self._proof, self._problem, self._readout = proof, problem, readout
        self._notes = tuple(map(_in_python_terms, proof.notes()))
        self._lists: _Lists = {}
        if readout is not None and readout.check_proof is not None:
            points = self._algebraic_points()
            values = self._find_list("values") if points is None else points.get("near")
            readout.check_proof(values, proof.is_infeasibility())
            self._readout = replace(readout, check_proof=None)

    @property
    def status(self) -> Literal["bounds", "infeasible", "unbounded or infeasible"]:
        if not self._proof.is_infeasibility():
            return "bounds"
        return "infeasible" if self._proof.is_primal_infeasibility() else "unbounded or infeasible"

    @property
    def at_least(self) -> Fraction | None:
        """A lower bound on the optimum, in the model's own sense and with its constant.

        An irrational one is moved outward by less than 10⁻²¹.
        """
        return _bound(self._proof.at_least())

    @property
    def at_most(self) -> Fraction | None:
        """An upper bound, likewise."""
        return _bound(self._proof.at_most())

    @property
    def exact_at_least(self) -> Any:
        """The lower bound itself, as one of SymPy's numbers, or None."""
        return self._exact_bound("at_least")

    @property
    def exact_at_most(self) -> Any:
        """The upper bound, likewise."""
        return self._exact_bound("at_most")

    @property
    def optimum(self) -> Any:
        """The optimum as one of SymPy's numbers, or None unless the two bounds meet."""
        lower = self.exact_at_least
        return lower if lower == self.exact_at_most else None

    @property
    def feasible(self) -> bool:
        """Whether the model has no objective, and the theorem is that it has a point."""
        return self._proof.is_feasibility()

    @property
    def assuming(self) -> str | None:
        """The guess about the model's numbers that the theorem rests on, if there is one."""
        return self._proof.assuming()

    @property
    def cell(self) -> Cell | None:
        """The codes whose size is bounded, or None for any other problem."""
        cell = self._proof.cell()
        return None if cell is None else Cell(*cell)

    @property
    def notes(self) -> tuple[str, ...]:
        """How the proof was found, and why no better one was. The words may change."""
        return self._notes

    def value(self, item: object) -> NDArray[Any]:
        """The exact value of a variable, or of an affine constraint's `expr`, in its shape.

        Where the model is unbounded, this is a direction of improvement. Its entries are fractions, of an
        exactly feasible point. If the proof's own point is irrational, one more solve finds a point near
        it, and `exact_value` has the proof's. A model with irrational constants gets `exact_value`.
        """
        if self._model().is_irrational:
            return self.exact_value(item)
        return self._model().value(item, self._list("values"), self.status != "bounds")

    def dual(self, constraint: object) -> NDArray[Any]:
        """The exact multiplier of a constraint, with the sign of CVXPY's `dual_value`.

        Where the model is infeasible, these combine the constraints to a contradiction. Its entries are
        as for `value`.
        """
        if self._model().is_irrational:
            return self.exact_dual(constraint)
        return self._model().dual(constraint, self._list("multipliers"))

    def exact_value(self, item: object) -> NDArray[Any]:
        """As `value`, at the proof's own point and in SymPy's numbers."""
        values = self._exact_list("values")
        return _in_sympy(self._model().value(item, values, self.status != "bounds"))

    def exact_dual(self, constraint: object) -> NDArray[Any]:
        """As `dual`, at the proof's own point and in SymPy's numbers."""
        return _in_sympy(self._model().dual(constraint, self._exact_list("multipliers")))

    def ldl(self, item: object, *, dual: bool = False) -> tuple[NDArray[Any], NDArray[Any]]:
        """(L, d) with d ≥ 0 and L·diag(d)·Lᴴ the value, or the dual, of a PSD variable or constraint."""
        from sdpcert._squares import ldl

        if self._model().is_irrational:
            raise Unsupported(
                "ldl needs a model with rational constants; save the proof, and use show(file, ldl=True)"
            )
        matrix = self.dual(item) if dual else self.value(item)
        if matrix.ndim < 2 or matrix.shape[-1] != matrix.shape[-2]:
            raise Unreadable(
                f"only a square matrix has squares, and this has the shape {matrix.shape}"
            )
        return ldl(matrix)

    def points(self) -> dict[str, Any]:
        """The theorem and its points in SDPA's form, as `certify show --json` prints them."""
        return dict(json.loads(self._proof.points()))

    def latex(self, digits: int = 10) -> str:
        """The theorem, to paste into a paper. Its bounds are rounded outward to so many digits.

        The exact optimum of a model comes with its multipliers by name, if they are few and rational.
        """
        if not 1 <= integer("digits", digits) <= 10_000:
            raise Unreadable(f"digits must be from 1 to 10000, not {digits}")
        theorem = self._proof.latex(digits)
        is_sharp = self.at_least is not None and self.at_least == self.at_most and not self.feasible
        if self._readout is None or not is_sharp or self._algebraic_points() is not None:
            return theorem
        from sdpcert._latex import multipliers

        return theorem + multipliers(
            self._readout.duals(self._readout.listed, self._list("multipliers"))
        )

    def save(self, path: str | PathLike[str]) -> None:
        """Writes the certificate, gzipped if the name ends in `.gz`."""
        require_path("the file", path)
        try:
            self._proof.save(path)
        except OSError as error:
            raise type(error)(f"cannot write {str(path)!r}: {error}") from None

    def __str__(self) -> str:
        is_one_sided = (self.at_least is None) != (self.at_most is None)
        notes = [note for note in self._notes if is_one_sided or note.startswith("warning")]
        lines = _in_python_terms(self._proof.text()).splitlines()
        lines += [f"  {note}" for note in notes]
        is_meant = self._readout is not None and self._readout.is_meant
        return "\n".join(line for line in lines if not (is_meant and 'data="meant"' in line))

    def __repr__(self) -> str:
        return f"<sdpcert.Result: {self._proof.text().splitlines()[0]}>"

    def _repr_latex_(self) -> str:
        return self.latex()

    def __reduce__(self) -> tuple[object, ...]:
        if self._readout is not None:
            self._algebraic_points()
            self._find_list("values")
            self._find_list("multipliers")
        return _restore, (self._proof.certificate(), self._notes, self._readout, self._lists)

    def _model(self) -> Readout:
        if self._readout is None:
            raise Unreadable(
                "this result knows no model: give verify the problem, or read points()"
            )
        return self._readout

    def _exact_bound(self, end: str) -> Any:
        import sympy

        from sdpcert._symbolic import root

        if exact := json.loads(self._proof.theorem()).get(f"exact_{end}"):
            return root(exact)
        bound = getattr(self, end)
        return None if bound is None else sympy.Rational(bound)

    def _find_list(self, kind: str) -> Any:
        if kind not in self._lists and self._problem is not None:
            self._lists[kind] = getattr(self._problem, kind)(self._proof)
        return self._lists.get(kind)

    def _algebraic_points(self) -> dict[str, Any] | None:
        """None unless the proof has a number field."""
        text = self._find_list("algebraic_points")
        return None if text is None else dict(json.loads(text))

    def _list(self, kind: str) -> list[str]:
        if (numbers := self._find_list(kind)) is not None:
            return list(numbers)
        if kind in (self._algebraic_points() or ()):
            own = "exact_value" if kind == "values" else "exact_dual"
            raise NotFound(f"no rational {kind} were found; {own}() gives the proof's own")
        raise _missing(kind)

    def _exact_list(self, kind: str) -> list[Any]:
        from sdpcert._symbolic import Reader

        self._model()
        if (points := self._algebraic_points()) is None:
            return self._list(kind)
        if kind not in points:
            raise _missing(kind)
        return list(map(Reader(points, {}).number, points[kind]))


def _missing(kind: str) -> NotFound:
    other = "dual" if kind == "values" else "value"
    return NotFound(f"this proof has no {kind}; it rests on what {other}() gives")


def _in_sympy(entries: NDArray[Any]) -> NDArray[Any]:
    import sympy

    def number(entry: Any) -> Any:
        if isinstance(entry, ComplexFraction):
            return number(entry.real) + sympy.I * number(entry.imag)
        return sympy.sympify(entry)

    numbers = entries.copy()
    numbers.flat[:] = list(map(number, entries.flat))
    return numbers


def _bound(text: str | None) -> Fraction | None:
    return None if text is None else from_text(text)


def _restore(text: str, notes: Sequence[str], readout: Readout | None, lists: _Lists) -> Result:
    """A pickle holds the certificate, which is checked again."""
    result = Result(_native.Proof(text), None, readout)
    result._notes, result._lists = tuple(notes), lists
    return result
