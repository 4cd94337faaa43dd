import pickle
from fractions import Fraction

import pytest
import sympy
from sympy.abc import x, y, z

import sdpcert

MOTZKIN = x**4 * y**2 + x**2 * y**4 - 3 * x**2 * y**2 + 1
SPHERE = x**2 + y**2 + z**2
ROBINSON = sympy.expand(
    x**2 * (x**2 - z**2) ** 2
    + y**2 * (y**2 - z**2) ** 2
    - (x**2 - z**2) * (y**2 - z**2) * (x**2 + y**2 - z**2)
)
A0, A1, B0, B1 = sympy.symbols("A0 A1 B0 B1", commutative=False)
CHSH = A0 * B0 + A0 * B1 + A1 * B0 - A1 * B1


def rest(result):
    return sympy.expand(result.identity.lhs - result.identity.rhs)


@pytest.mark.parametrize(
    ("p", "constraints", "degree", "least"),
    [
        (x**4 - 2 * x**2 + sympy.Rational(1, 3), [], None, Fraction(-2, 3)),
        ((x - y) ** 2 + (x * y - 1) ** 2 + 0.1, [], None, Fraction(1, 10)),
        (x**4 + y**4 - 3 * x * y, [x**2 + y**2 <= 1], None, -1),
        (x + y, [sympy.Eq(x**2 + y**2, 2)], None, -2),
        (x * y + y * z + z * x, [sympy.Eq(v**2, 1) for v in (x, y, z)], 4, -1),
        (x**3, [x + 1, x < 1], 3, -1),
        (sympy.Integer(5), [], None, 5),
        (x**2 - sympy.sqrt(8) * x, [], None, -2),
        ((sympy.Symbol("min") - 1) ** 2 + sympy.Symbol("a b") ** 2, [], None, 0),
    ],
)
def test_the_identity_proves_the_least_value(p, constraints, degree, least):
    result = pickle.loads(pickle.dumps(sdpcert.lower_bound(p, constraints, degree)))
    assert (result.exact or result).bound == least
    assert isinstance(result.bound, Fraction)
    assert result.at_least == result.bound
    assert rest(result) == 0
    assert sympy.expand(result.identity.lhs - sympy.nsimplify(p) + result.bound) == 0
    assert all(weight > 0 for weight, _ in result.squares)
    assert len(result.multipliers) == len(constraints)


def test_an_irrational_minimum_is_approached_from_below_and_given_exactly():
    result = sdpcert.lower_bound(x + y, [x**2 + y**2 <= 1])
    assert isinstance(result.bound, Fraction)
    assert 0 < -(2**0.5) - result.bound < 1e-6
    assert result.exact.bound == -sympy.sqrt(2)
    assert rest(result) == rest(result.exact) == 0
    cubic = sdpcert.lower_bound(x**4 + x).exact.bound
    assert sympy.minimal_polynomial(cubic, z) == 256 * z**3 + 27


def test_the_saved_certificate_is_about_the_polynomial(tmp_path):
    sdpcert.lower_bound(x**4 + y**4 - 4 * x * y).save(tmp_path / "c.json")
    (tmp_path / "p.poly").write_text("variables x y\nminimize x^4 + y^4 - 4x y")
    proof = sdpcert.verify(tmp_path / "c.json", problem=tmp_path / "p.poly")
    assert "x^4 + y^4 - 4*x*y >= -2 for all real x and y" in str(proof)
    assert sdpcert.certify(tmp_path / "p.poly", degree=4).at_most == -2


def test_no_symbol_gets_the_name_of_another():
    names = ["x0", "x1", r"\mu", "mu", "y_{1}", "min", "2", "a" * 120]
    symbols = [*map(sympy.Symbol, names), sympy.Dummy("x0")]
    result = sdpcert.lower_bound(sum(k * own**2 for k, own in enumerate(symbols, 2)))
    for term in ["3*x1", "4*mu_2", "5*mu", "6*y_1", "7*x_min", "8*x_2", "9*" + "a" * 90]:
        assert f"{term}^2 " in str(result.proof)
    assert "*x0_2^2" in str(result.proof) and rest(result) == 0


def test_a_denominator_proves_motzkins_polynomial_nonnegative():
    result = sdpcert.lower_bound(MOTZKIN, denominator=True)
    assert (result.bound, result.denominator, rest(result)) == (0, 1 + x**2 + y**2, 0)


@pytest.mark.parametrize("sharp", [True, False])
@pytest.mark.parametrize(
    "arguments",
    [(ROBINSON.subs(z, 1),), (ROBINSON * SPHERE,), (ROBINSON, [sympy.Eq(SPHERE, 1)], 8)],
)
def test_robinsons_identity_fits_on_a_page(arguments, sharp):
    result = sdpcert.lower_bound(*arguments, sharp=sharp)
    assert rest(result) == 0
    assert len(result.latex()) < 1500


def test_a_long_identity_is_printed_by_its_gram_matrix():
    result = sdpcert.lower_bound(sympy.expand((x + y + z - 1) ** 4 + x**4 + y**4 + z**4 + x * y))
    assert "Z_{1} = " in result.latex()
    assert len(result.latex()) < len(sympy.latex(result.identity))


def test_tsirelsons_bound():
    involutions = [sympy.Eq(a**2, 1) for a in (A0, A1, B0, B1)]
    parties = [[A0, A1], [B0, B1]]
    result = sdpcert.operator_bound(CHSH, involutions, parties=parties, maximize=True)
    assert result.bound == 2 * sympy.sqrt(2)
    assert repr(result) == "<sdpcert.PolynomialBound: at most 2*sqrt(2)>"
    assert "(commuting across |)" in str(result.proof)
    assert rest(result).subs({b * a: a * b for a in (A0, A1) for b in (B0, B1)}) == 0


def test_operators_need_not_commute_and_may_be_psd():
    projections = [sympy.Eq(A0**2, A0), sympy.Eq(A1**2, A1)]
    assert sdpcert.operator_bound(A0 * A1 + A1 * A0, projections).bound == Fraction(-1, 4)
    result = sdpcert.operator_bound(A0 * A1 * A0, [1 - A0**2, 1 + A1], 4)
    assert (result.bound, rest(result)) == (-1, 0)


@pytest.mark.parametrize(
    ("p", "options", "error", "cause"),
    [
        (A0 * A1, {}, sdpcert.Unreadable, "not self-adjoint"),
        (A0 * x, {}, sdpcert.Unsupported, "x commutes"),
        (A0**2 + B0**2, {"parties": [[A0], [A1]]}, sdpcert.Unreadable, "B0 must be in exactly one"),
        (A0**-1, {}, sdpcert.Unsupported, "not a polynomial"),
        (A0, {}, sdpcert.NotFound, "no bound has such an identity"),
    ],
)
def test_operators_without_a_bound_say_why(p, options, error, cause):
    with pytest.raises(error, match=cause):
        sdpcert.operator_bound(p, **options)


@pytest.mark.parametrize(
    ("p", "constraints", "error", "cause"),
    [
        (MOTZKIN, [], sdpcert.NotFound, "no bound has such an identity.*denominator=True"),
        (x**3, [], sdpcert.NotFound, "no bound has such an identity"),
        (x, [x**2 <= -1], sdpcert.NotFound, "no real solution"),
        (sympy.sin(x), [], sdpcert.Unsupported, "not a polynomial"),
        (sympy.pi * x**2, [], sdpcert.Unsupported, "not rational"),
        (sympy.sqrt(10**12 + 39) * x**2, [], sdpcert.Unsupported, "radicand is not below"),
        (x**2 + 1 / 3, [], sdpcert.Unsupported, "rounded number"),
        (x**2, [x == 1], sdpcert.Unreadable, "Eq"),
        ("x**2", [], TypeError, "SymPy expression"),
        (sympy.Symbol("t", imaginary=True) ** 2, [], sdpcert.Unsupported, "real number"),
        (sympy.Symbol("A", commutative=False) ** 2, [], sdpcert.Unsupported, "real number"),
        (x**2, 4, TypeError, "degree=4"),
    ],
)
def test_what_has_no_bound_says_why(p, constraints, error, cause):
    with pytest.raises(error, match=cause):
        sdpcert.lower_bound(p, constraints)


def test_a_degree_below_the_input_is_refused():
    with pytest.raises(sdpcert.Unreadable, match="must be at least 4, not 2"):
        sdpcert.lower_bound(x**4, degree=2)
