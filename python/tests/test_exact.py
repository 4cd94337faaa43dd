"""Exact data give theorems without a radius or a guess."""

import copy
import math
import pickle
from fractions import Fraction

import cvxpy as cp
import numpy as np
import pytest
import sympy
from zoo import MODELS

import sdpcert
from sdpcert import Exact, constant

HAIR = Fraction(1, 10**30)
LONG = Fraction(123456789012345678901, 987654321098765432107)


def optimum(objective, constraints=(), **options):
    result = sdpcert.certify(cp.Problem(objective, list(constraints)), sharp=True, **options)
    assert result.assuming is None and "data as meant" not in str(result)
    assert result.at_least == result.at_most
    return result.at_most


@pytest.mark.parametrize(
    "third",
    [Fraction(1, 3), "1/3", "0.1/0.3", sympy.Rational(1, 3), Exact(1) / 3, [Fraction(1, 3)] * 3],
)
@pytest.mark.parametrize("options", [{}, {"data": "exact"}, {"radius": 1e-3}])
def test_three_thirds_are_one(third, options):
    x = cp.Variable(3)
    assert optimum(
        cp.Minimize(x[0]), [x <= constant(third), cp.sum(x) == 1], **options
    ) == Fraction(1, 3)


def test_arithmetic_on_constants_is_exact():
    x, c = cp.Variable(), constant(LONG)
    bound = c * c / (1 + c) + c**3 - cp.abs(-c) + 0.1 + cp.maximum(c, 1) / 7
    wanted = LONG**2 / (1 + LONG) + LONG**3 - LONG + Fraction(1, 10) + Fraction(1, 7)
    assert optimum(cp.Maximize(x / c), [x <= bound]) == wanted / LONG


def test_numbers_with_one_double_stay_apart():
    x, y, X = cp.Variable(), cp.Variable(), cp.Variable((2, 2), symmetric=True)
    assert optimum(cp.Maximize(x), [x + 1 <= 1 + constant(HAIR)]) == HAIR
    assert optimum(cp.Maximize(x), [constant(1 + HAIR) * x <= 1]) == 1 / (1 + HAIR)
    problem = cp.Problem(
        cp.Minimize(x + y), [x == constant(LONG), x == constant(LONG + HAIR), y >= 0]
    )
    assert sdpcert.certify(problem).status == "infeasible"
    problem = cp.Problem(cp.Minimize(X[0, 0]), [X == constant([[1, LONG], [LONG + HAIR, 1]])])
    assert sdpcert.certify(problem).status == "infeasible"


def test_a_cone_takes_the_exact_mean_of_mirrored_entries():
    t = cp.Variable()
    matrix = constant([[0, LONG], [Fraction(1, 3), 0]])
    assert optimum(cp.Minimize(t), [t * np.eye(2) >> matrix]) == (LONG + Fraction(1, 3)) / 2


def test_complex_matrices_atoms_and_bounds():
    X, x = cp.Variable((2, 2), hermitian=True), cp.Variable(2)
    H = constant(sympy.Matrix([[0, 3 + 4 * sympy.I], [3 - 4 * sympy.I, 0]]) / 7)
    assert optimum(cp.Maximize(cp.real(cp.trace(H @ X))), [X >> 0, cp.trace(X) == 1]) == Fraction(
        5, 7
    )
    P = constant([["2/3", "1/3"], ["1/3", "2/3"]])
    assert optimum(cp.Minimize(cp.quad_form(x, P)), [cp.sum(x) == 1]) == Fraction(1, 2)
    assert optimum(
        cp.Minimize(constant("1/7") * cp.norm1(x - constant(["1/3", 0]))), [x >= 1]
    ) == Fraction(5, 21)


@pytest.mark.parametrize("name", MODELS)
def test_every_atom_of_the_zoo_is_evaluated_exactly(name):
    plain = MODELS[name]()
    shifted = cp.Problem(
        type(plain.objective)(plain.objective.expr + constant("1/3")), plain.constraints
    )
    result = sdpcert.certify(shifted)
    assert float(result.at_most) == pytest.approx(sdpcert.certify(plain).at_most + 1 / 3, abs=1e-5)


def test_a_rounded_number_beside_an_exact_one_is_still_doubted():
    x = cp.Variable()
    for bound in (constant(3) * (1 / 3), constant(0) + 1 / 3, Exact(1 + HAIR), Exact(3) * (1 / 3)):
        problem = cp.Problem(cp.Maximize(x), [x <= bound, x >= constant("-1/3")])
        assert sdpcert.certify(problem, sharp=True).assuming is not None
    result = sdpcert.certify(cp.Problem(cp.Maximize(x), [x <= constant("1/3") * np.sqrt(2)]))
    assert result.at_least**2 < Fraction(2, 9) < result.at_most**2 and "radius" in str(result)


def test_a_model_with_constants_is_solved_pickled_and_tied():
    x = cp.Variable(name="x")
    problem = cp.Problem(cp.Maximize(x), [x <= constant(LONG)])
    sdpcert.certify(pickle.loads(pickle.dumps(problem)), sharp=True).save("cert.json")
    assert problem.solve(solver=cp.CLARABEL) == pytest.approx(float(LONG))
    assert sdpcert.verify("cert.json", problem=problem).value(x) == LONG
    with pytest.raises(sdpcert.Rejected, match="another problem"):
        sdpcert.verify(
            "cert.json", problem=cp.Problem(cp.Maximize(x), [x <= constant(LONG + HAIR)])
        )


@pytest.mark.parametrize("make", [constant, Exact])
@pytest.mark.parametrize(
    ("value", "error", "words"),
    [
        (sympy.pi, sdpcert.Unsupported, "pi is not rational"),
        (sympy.Symbol("a", real=True), sdpcert.Unsupported, "a is not rational"),
        (1 / 3, sdpcert.Unreadable, "may be rounded"),
        ("1/0", sdpcert.Unreadable, "no finite"),
        ("nan", sdpcert.Unreadable, "no finite"),
        ("1e999999999", sdpcert.Unreadable, "no finite"),
        ("1e-400", sdpcert.Unsupported, "range of doubles"),
        (None, TypeError, "NoneType"),
    ],
)
def test_what_is_not_rational_is_refused_by_name(make, value, error, words):
    with pytest.raises(error, match=words):
        make(value)


def test_an_atom_without_an_exact_value_is_refused():
    x = cp.Variable()
    for bound in (cp.sqrt(constant(2)), cp.norm(constant([1, 1])), cp.exp(constant(1))):
        with pytest.raises(sdpcert.Unsupported, match="has no exact value"):
            sdpcert.certify(cp.Problem(cp.Maximize(x), [x <= bound]))


def test_exact_floats():
    a = Exact("3/10")
    value = abs(-((1 - a) ** 2) / 7 + 0.5 * a - 2 / a) * Fraction(1, 3) * 2 ** Exact(2)
    assert value.fraction == (Fraction(7, 100) - Fraction(3, 20) + Fraction(20, 3)) * 4 / 3
    assert isinstance(value, float) and copy.deepcopy(value).fraction == value.fraction
    assert a == 0.3 and 1 < Exact(1 + HAIR) != Exact(1 + 2 * HAIR) and a < math.inf
    assert [type(x) for x in (a * math.pi, a**0.5, a / math.inf)] == [float] * 3


def test_opposite_inequalities_are_an_equation():
    x, y = cp.Variable(2), cp.Variable()
    low, high = np.sqrt(2) * x + y >= [1, 2], np.sqrt(2) * x + y <= [1, 2]
    problem = cp.Problem(
        cp.Minimize(x[0] - x[1] + y), [low, high, y >= 0, np.sqrt(2) * x[0] + y <= 1]
    )
    result = sdpcert.certify(problem)
    assert result.at_least < -(0.5**0.5) < result.at_most < result.at_least + 1e-6
    duals = np.array([result.dual(low), result.dual(high)], dtype=float)
    assert np.allclose(duals, np.eye(2) * 0.5**0.5)
    assert np.allclose(result.value(high).astype(float), 0)


def test_an_exact_number_less_its_double_is_not_zero():
    lost = float(Fraction(1, 3) - Fraction(repr(1 / 3)))
    assert Exact("1/3") - 1 / 3 == lost == -(1 / 3 - Exact("1/3"))
    assert Exact(0) * np.pi == Exact(1) / np.inf == 0
