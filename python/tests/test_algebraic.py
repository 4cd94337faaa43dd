"""Irrational optima, and irrational constants."""

import pickle
from fractions import Fraction

import cvxpy as cp
import numpy as np
import pytest
import sympy
from sympy import I, Rational, cos, pi, sqrt

import sdpcert
from sdpcert import constant
from sdpcert._symbolic import root as root_between

GOLDEN = (1 + sqrt(5)) / 2


def is_same(first, second):
    return abs(sympy.N(first - second, 80, chop=True)) < 1e-70


def largest_eigenvalue(matrix, **kind):
    X = cp.Variable(matrix.shape, **kind or {"symmetric": True})
    gain = cp.trace(matrix @ X)
    constraints = [cp.trace(X) == 1, X >> 0]
    return X, cp.Problem(cp.Maximize(cp.real(gain) if kind else gain), constraints)


def test_an_irrational_optimum_keeps_fractions_for_released_programs():
    X, problem = largest_eigenvalue(np.array([[1, 1], [1, 0]]))
    found = sdpcert.certify(problem, sharp=True)
    for result in (found, pickle.loads(pickle.dumps(found))):
        assert result.optimum == result.exact_at_least == result.exact_at_most == GOLDEN
        assert 0 < result.at_most - result.at_least < Fraction(1, 10**20)
        value, (lower, weights) = result.value(X), result.ldl(X)
        assert all(isinstance(entry, Fraction) for entry in value.flat)
        assert value.trace() == 1 and (weights >= 0).all()
        assert (lower @ np.diag(weights) @ lower.T == value).all()
        assert result.at_least < value[0, 0] + 2 * value[0, 1] < GOLDEN
        assert GOLDEN < result.dual(problem.constraints[0]).item() < result.at_most
    assert found.exact_value(X)[0, 1] == sqrt(5) / 5
    assert found.exact_dual(problem.constraints[0]).item() == GOLDEN
    assert found.latex().endswith(r"satisfies $p^{*} = (1 + \sqrt{5})/2$.")


def test_a_rational_result_has_the_same_exact_values():
    X, problem = largest_eigenvalue(np.ones((2, 2)))
    result = sdpcert.certify(problem, sharp=True)
    assert result.optimum is sympy.Integer(2) and result.exact_value(X)[0, 1] is Rational(1, 2)
    assert sdpcert.certify(largest_eigenvalue(np.array([[1, 1], [1, 0]]))[1]).optimum is None


def test_a_point_that_must_be_irrational_says_where_to_find_it():
    x = cp.Variable()
    pinned = [cp.bmat([[1, x], [x, 2]]) >> 0, cp.bmat([[2 * x, 2], [2, x]]) >> 0]
    result = sdpcert.certify(cp.Problem(cp.Minimize(x**2), pinned), sharp=True)
    assert result.at_least == result.at_most == 2 and result.exact_value(x).item() == sqrt(2)
    assert "multipliers" not in result.latex()
    with pytest.raises(sdpcert.NotFound, match=r"exact_value\(\) gives"):
        result.value(x)


@pytest.mark.parametrize(
    "number",
    [sqrt(2), GOLDEN, 2 ** Rational(1, 3), cos(pi / 7), sqrt(2) + sqrt(3), 1 / (1 + cos(pi / 9))],
)
@pytest.mark.filterwarnings("ignore:You are solving a parameterized")
@pytest.mark.parametrize("solved", [False, True])
def test_a_constant_anywhere_in_a_model(number, solved):
    x, c = cp.Variable(2), constant(number)
    problem = cp.Problem(cp.Maximize(c * x[0] + c), [c * x[0] + x[1] == 3, x[1] >= c * c / (1 + c)])
    if solved:
        problem.solve(solver=cp.CLARABEL)
    wanted = 3 - number**2 / (1 + number) + number
    result, enclosed = sdpcert.certify(problem, sharp=True), sdpcert.certify(problem)
    assert is_same(result.optimum, wanted) and result.assuming is None
    assert is_same(result.value(x)[1], number**2 / (1 + number))
    assert result.value(problem.constraints[0]).item() == 0
    assert all(is_same(abs(result.dual(each).item()), 1) for each in problem.constraints)
    assert enclosed.at_least <= wanted <= enclosed.at_most < enclosed.at_least + 1e-5


def test_complex_entries_and_a_pure_state():
    phase = (1 + I) / sqrt(2)
    X, problem = largest_eigenvalue(
        constant(sympy.Matrix([[1, phase], [phase.conjugate(), -1]])), hermitian=True
    )
    result = sdpcert.certify(problem, sharp=True)
    assert result.optimum == sqrt(2) and result.value(X)[0, 1] == (1 + I) / 4

    state = sympy.Matrix([1, sqrt(2)]) / sqrt(3)
    Y = cp.Variable((4, 4), PSD=True)
    marginal = Y[:2, :2] + Y[2:, 2:] == constant(state * state.T)
    problem = cp.Problem(cp.Maximize(Y[0, 3]), [marginal])
    enclosed = sdpcert.certify(problem)
    assert enclosed.at_least <= sqrt(2) / 6 <= enclosed.at_most < enclosed.at_least + 1e-6
    # The dual does not attain this optimum.
    one_sided = sdpcert.certify(problem, sharp=True)
    assert one_sided.exact_at_least == sqrt(2) / 6 and one_sided.optimum is None
    assert one_sided.notes[-1].startswith("sharp on one side: the lower bound is exactly sqrt(2)/6")


def test_norms_and_quadratic_forms():
    x = cp.Variable(2)
    far = cp.Problem(cp.Minimize(cp.norm(x - constant([sqrt(2), sqrt(3)]))), [x <= 0])
    assert sdpcert.certify(far, sharp=True).optimum == sqrt(5)
    form = cp.quad_form(x, constant([[2, sqrt(2)], [sqrt(2), 2]]))
    result = sdpcert.certify(cp.Problem(cp.Minimize(form), [cp.sum(x) == 1]), sharp=True)
    assert result.optimum == 1 + sqrt(2) / 2


def test_rays_and_questions_of_feasibility():
    x, y, hair = cp.Variable(), cp.Variable(), Rational(1, 10**12)
    root, other = constant(sqrt(3 + 2 * sqrt(2)) - 1), constant(sqrt(2))

    def result(objective, *constraints):
        return sdpcert.certify(cp.Problem(cp.Minimize(objective), list(constraints)))

    assert result(x, x >= other, x <= constant(sqrt(2) - hair)).status == "infeasible"
    assert result(x, x == other, other * x == 3).status == "infeasible"
    assert result(x, x == other, other * x == 2).optimum == sqrt(2)
    assert result(0, x == root, x == other).feasible
    unbounded = result(x, other * x == y, y <= 0)
    assert unbounded.status == "unbounded or infeasible"
    assert is_same(sqrt(2) * unbounded.value(x).item(), unbounded.value(y).item())
    assert unbounded.value(x).item() < 0


def test_a_point_is_found_where_only_an_irrational_one_exists():
    x, y = cp.Variable(), cp.Variable()
    pinned = [cp.bmat([[1, x], [x, 2]]) >> 0, cp.bmat([[2 * y, 2], [2, y]]) >> 0, x == y]
    result = sdpcert.certify(cp.Problem(cp.Minimize(0), pinned), sharp=True)
    assert result.feasible and result.exact_value(y).item() == sqrt(2)


def test_a_certificate_is_tied_to_its_constants():
    def model(number):
        x = cp.Variable()
        return cp.Problem(cp.Maximize(x), [x <= constant(number) + constant(sqrt(3))])

    sdpcert.certify(model(sqrt(2)), sharp=True).save("cert.json")
    claim = "optimum = sqrt(2) + sqrt(3)"
    sdpcert.verify("cert.json", problem=model(sqrt(8) / 2), claim=claim, cross_check=True)
    for other in (-sqrt(2), sqrt(5), 0):
        with pytest.raises(sdpcert.Rejected, match="irrational parts of its numbers differ"):
            sdpcert.verify("cert.json", problem=model(other))


def test_what_would_lose_the_irrational_part_is_refused():
    x, root = cp.Variable(2), constant(sqrt(2))
    bounded = cp.Problem(cp.Maximize(x[0]), [x <= root])
    singular = cp.quad_form(x, constant([[1, sqrt(2)], [sqrt(2), 2]]))
    refused = [
        (lambda: sdpcert.Exact(sqrt(2)), "sdpcert.constant takes algebraic"),
        (lambda: constant(sympy.oo), "nor an algebraic number"),
        (lambda: constant(0.1 * sqrt(2)), "has a rounded number"),
        (lambda: sdpcert.certify(cp.Problem(cp.Minimize(singular))), "irrational and not definite"),
        (lambda: sdpcert.certify(bounded).ldl(x), "ldl needs a model with rational"),
        (
            lambda: sdpcert.certify(cp.Problem(cp.Maximize(x[0]), [x <= cp.sqrt(root)])),
            "has no exact value",
        ),
        (
            lambda: sdpcert.certify(cp.Problem(cp.Maximize(np.pi * x[0]), [x <= root])),
            "known only within a radius",
        ),
    ]
    for attempt, words in refused:
        with pytest.raises(sdpcert.Error, match=words):
            attempt()


def test_a_guess_is_stated_and_never_gives_a_ray():
    x, root = cp.Variable(), constant(sqrt(2))
    result = sdpcert.certify(cp.Problem(cp.Maximize(root * x), [x <= 1 / 3]), sharp=True)
    assert result.optimum == sqrt(2) / 3 and result.assuming is not None
    tight = [x >= 1 / 3, x <= constant("0.33333333333333333")]
    with pytest.raises(sdpcert.NotFound, match="for the numbers as written"):
        sdpcert.certify(cp.Problem(cp.Maximize(root * x), tight))


@pytest.mark.parametrize("number", [sqrt(2), Rational(1, 3), 10**17 * sqrt(2)])
def test_a_constant_does_not_cancel_its_own_double_in_silence(number):
    x, exact, near = cp.Variable(), constant(number), float(number)
    lost = number - Rational(repr(near))
    mirrored = cp.bmat([[x, exact], [-near, x]]) >> 0
    for sense, constraint, optimum in [
        (cp.Maximize, x <= exact - near, lost),
        (cp.Minimize, mirrored, abs(lost) / 2),
    ]:
        result = sdpcert.certify(cp.Problem(sense(x), [constraint]), sharp=True)
        assert result.assuming or result.at_least <= optimum <= result.at_most


def test_a_root_is_told_from_a_neighbour_that_has_the_same_first_digits():
    # The square roots of 2 and of 2 + 10⁻³⁰⁰.
    other, below = 2 + Rational(1, 10**300), Rational(sqrt(2).evalf(400)) + Rational(1, 10**350)
    given = {"root_of": [2 * other, 0, -2 - other, 0, 1], "between": [below, 2]}
    assert root_between({key: list(map(str, own)) for key, own in given.items()}) ** 2 == other
