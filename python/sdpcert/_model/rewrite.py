"""An expression with the same values, in which CVXPY will neither approximate nor drop anything."""

from collections.abc import Callable
from fractions import Fraction
from typing import Any

import cvxpy as cp
import numpy as np
from cvxpy.atoms.affine.affine_atom import AffAtom
from cvxpy.atoms.atom import Atom
from cvxpy.atoms.matrix_frac import MatrixFrac
from cvxpy.atoms.quad_form import QuadForm
from numpy.typing import NDArray

from sdpcert import _native
from sdpcert._algebraic import Algebraic
from sdpcert._model.constants import POWER, ExactParameter, fractions_of, is_exact
from sdpcert._model.tables import NOISE, dense
from sdpcert._numbers import to_text
from sdpcert.errors import Rejected, Unreadable, Unsupported

# CVXPY replaces the first two by a quadrature, and scales the last one's matrices by √2.
_APPROXIMATED = {"von_neumann_entr", "quantum_rel_entr", "SuppFuncAtom"}
_INDEFINITE = (
    "the matrix of a quad_form is not semidefinite; if it is A.T @ A, use sum_squares(A @ x)"
)


class Rewriter:
    """Shared subexpressions stay shared."""

    def __init__(self, rule: str) -> None:
        self._rule = rule
        self.is_doubtful = False
        self._ids: dict[int, Any] = {}
        self._done: dict[int, tuple[Any, Any]] = {}

    def __call__(self, node: Any) -> Any:
        if id(node) not in self._done:
            # The node is kept, so that no other can take its address.
            self._done[id(node)] = node, self._rewrite(node)
        return self._done[id(node)][1]

    def require_own_id(self, part: Any, name: str) -> None:
        """CVXPY counts ids anew in each process, and takes two parts with one id for the same."""
        if self._ids.setdefault(part.id, part) is not part:
            raise Unsupported(
                f"{name} has the CVXPY id of another part of the model, as a copy or a part from another process may; build the model in one process"
            )

    def _rewrite(self, node: Any) -> Any:
        if isinstance(node, list):
            items = [self(item) for item in node]
            return node if _same(items, node) else items
        if isinstance(node, cp.Variable):
            self.require_own_id(node, f"the variable {node.name()!r}")
            if node.attributes["boolean"] or node.attributes["integer"]:
                raise Unsupported(
                    f"the variable {node.name()!r} takes integer values; certify its relaxation"
                )
            return node
        if isinstance(node, cp.Parameter) and node.value is None:
            raise Unreadable(f"the parameter {node.name()!r} has no value")
        if isinstance(node, cp.Parameter | cp.Constant):
            return node if isinstance(node, ExactParameter) else _constant(node)
        arguments = [self(argument) for argument in node.args]
        # CVXPY would put an epigraph for it.
        if (
            isinstance(node, Atom)
            and not isinstance(node, AffAtom)
            and node.is_constant()
            and is_exact(node)
        ):
            return ExactParameter(fractions_of(node.copy(arguments), self._rule))
        # A constant's value is that of the approximation too, unless it is a power.
        if isinstance(node, cp.Expression) and not (isinstance(node, POWER) and node.is_constant()):
            _refuse_approximation(node)
        if isinstance(node, QuadForm):
            return cp.reshape(
                self._quadratic(arguments[0], arguments[1], node.is_convex()), node.shape, order="F"
            )
        if _same(arguments, node.args):
            return node
        return cp.Problem(*arguments) if isinstance(node, cp.Problem) else node.copy(arguments)

    def _quadratic(self, x: Any, given: Any, is_convex: bool) -> Any:
        """xᴴPx is (Px)ᴴP⁺(Px), which a Schur complement bounds with no factor of P."""
        matrix = fractions_of(given, self._rule) if is_exact(given) else dense(given.value)
        sign = 1 if is_convex else -1
        matrix = sign * (matrix + matrix.conj().T) / 2
        used = np.flatnonzero((matrix != 0).any(axis=0))
        x, matrix = cp.vec(x, order="F"), matrix[np.ix_(used, used)]
        if used.size == 0:
            return cp.real(0 * cp.sum(x)) if x.is_complex() else 0 * cp.sum(x)
        if is_exact(given):
            _require_exactly_psd(matrix)
            return sign * MatrixFrac(ExactParameter(matrix) @ x[used], ExactParameter(matrix))
        self._require_psd(matrix)
        if self._rule not in ("meant", "exact"):
            _require_psd_within(matrix, float(Fraction(self._rule)))
        if np.count_nonzero(matrix) == used.size:
            sizes = cp.abs(x[used]) if x.is_complex() else x[used]
            return sign * (matrix.diagonal().real @ cp.square(sizes))
        constant = _constant(cp.Constant(matrix))
        return sign * MatrixFrac(constant @ x[used], constant)

    def _require_psd(self, matrix: NDArray[Any]) -> None:
        """CVXPY lets a slightly indefinite matrix pass. Its block would make the model infeasible."""
        if not np.isfinite(matrix).all():
            raise Unreadable("the matrix of a quad_form has an entry that is not finite")
        scales = np.sqrt(np.abs(matrix.diagonal()))
        least = np.linalg.eigvalsh(matrix / np.outer(scales, scales))[0] if scales.all() else -1
        doubt = NOISE * len(matrix)
        self.is_doubtful |= bool(least < doubt)
        if least < -doubt or (
            least < doubt and self._rule == "exact" and not _is_psd(matrix, repr)
        ):
            raise Unsupported(_INDEFINITE)


def _require_exactly_psd(matrix: NDArray[Any]) -> None:
    """An irrational one is judged by its first digits, less their doubt."""
    if not any(isinstance(entry, Algebraic) for entry in matrix.flat):
        if not _is_psd(matrix, to_text):
            raise Unsupported(_INDEFINITE)
        return
    near = np.array([[getattr(entry, "near", entry) for entry in row] for row in matrix])
    if not _is_psd(near - np.diag(abs(near).sum(axis=1) * Fraction(1, 10**38)), to_text):
        raise Unsupported(
            "the matrix of a quad_form is irrational and not definite; if it is A.T @ A, use sum_squares(A @ x)"
        )


def _require_psd_within(matrix: NDArray[Any], radius: float) -> None:
    """An indefinite matrix within the radii would make its block infeasible, and so escape every bound.

    The block holds a 1 too, and a radius is rounded up by at most a tenth.
    """
    largest = max(1, abs(matrix).max())
    moving = sum(np.count_nonzero(4 * part % 1, axis=1) for part in (matrix.real, matrix.imag))
    least = np.linalg.eigvalsh(matrix - np.diag(1.1 * radius * largest * moving))[0]
    if least < -NOISE * len(matrix) * abs(matrix).max():
        raise Unsupported(
            "the matrix of a quad_form may be indefinite within this radius; give a smaller one, or use sum_squares(A @ x)"
        )


def _same(new: list[Any], old: list[Any]) -> bool:
    return all(a is b for a, b in zip(new, old, strict=True))


def _constant(leaf: Any) -> Any:
    constant = leaf if isinstance(leaf, cp.Constant) else cp.Constant(leaf.value)
    # CVXPY would drop a real part below 10⁻⁵.
    if constant.is_complex() and constant.is_imag() and abs(constant.value.real).max() > 0:
        return cp.Constant(constant.value.real) + cp.Constant(1j * constant.value.imag)
    return constant


def _refuse_approximation(atom: Any) -> None:
    name = type(atom).__name__
    if name == "perspective":
        raise Unsupported(
            "CVXPY expands the atom perspective by way of a solver's form, which may be approximate; write it with quad_over_lin, matrix_frac or geo_mean"
        )
    if name in _APPROXIMATED and not atom.is_constant():
        raise Unsupported(f"the atom {name} has no exact form in linear, quadratic or PSD cones")
    if getattr(atom, "approx_error", 0) > NOISE:
        raise Unsupported(
            f"CVXPY approximates the exponent of {name}; give it as a Fraction, with a max_denom that holds it"
        )


def _is_psd(matrix: NDArray[Any], text: Callable[[Any], str]) -> bool:
    if np.iscomplexobj(matrix):
        matrix = np.block([[matrix.real, -matrix.imag], [matrix.imag, matrix.real]])
    try:
        _native.ldl([list(map(text, row[: i + 1])) for i, row in enumerate(matrix.tolist())])
    except Rejected:
        return False
    return True
