"""Certificates about polynomials, by `check` and by the kernel."""

import json
import subprocess
from typing import Any

import pytest
from second_checker.tests.test_failures import edited
from test_lean import AXIOMS, PACKAGE, SDP, check, kernel, lean_file, run

ROOT_OF_TWO = {"polynomial": "(-2,0,1)", "between": ["1.4", "1.5"]}


def certificate(claim: dict[str, str], problem: dict[str, Any], **proof: object) -> str:
    problem = {"kind": "polynomial", "variables": ["x", "y"]} | problem
    fields = {"format": "sdpcert/1", "claim": claim, "problem": problem} | proof
    return json.dumps(fields, ensure_ascii=False)


def square(polynomial: str, weight: str = "1", **constraint: int) -> dict[str, Any]:
    return {"basis": [polynomial], "lower": [weight], **constraint}


def sum_of_squares(names: list[str]) -> str:
    return certificate(
        {"at_least": "0", "at_most": "0"},
        {"variables": names, "minimize": " ".join(f"{name}^2:1" for name in names)},
        identity={"squares": [square(f"{name}:1") for name in names]},
        point={"values": ["0"] * len(names)},
    )


QUARTIC = certificate(
    {"at_least": "-7/8", "at_most": "-7/8"},
    {
        "minimize": "x^4:1 y^4:1 x*y:-4",
        "constraints": [{"nonnegative": "1:1 x^2:-1 y^2:-1"}, {"zero": "x*y:1 1:-1/4"}],
    },
    identity={
        "squares": [square("x^2:1 y^2:-1")],
        "multiples": [
            {"constraint": 2, "left": "1:-7/2"},
            {"constraint": 2, "left": "x:2", "right": "y", "adjoint": True},
        ],
    },
    point={"values": ["1/2", "1/2"]},
)
MOTZKIN = certificate(
    {"at_least": "0"},
    {"minimize": "x^4*y^2:1 x^2*y^4:1 x^2*y^2:-3 1:1"},
    identity={
        "denominator": [square("x:1"), square("y:1")],
        "squares": [
            *map(square, ["x^2*y^2:1 1:-1", "x*y^2:1 x:-1", "x^2*y:1 y:-1"]),
            {"basis": ["x^3*y:1 x*y:-1", "x*y^3:1 x*y:-1"], "lower": ["1", "1/2 1"]},
        ],
    },
)
DISC = certificate(
    {"at_least": "1/2", "at_most": "1"},
    {"maximize": "x*y:2", "constraints": [{"nonnegative": "1:1 x^2:-1 y^2:-1"}]},
    identity={"squares": [square("x:1 y:-1"), square("1:1", constraint=1)]},
    point={"values": ["1/2", "1/2"]},
)
EMPTY = certificate(
    {"infeasible": "primal"},
    {"constraints": [{"zero": "x^2:1 1:1"}]},
    identity={"squares": [square("x:1")], "multiples": [{"constraint": 1, "left": "1:-1"}]},
)
FEASIBLE = certificate(
    {"at_most": "0"}, {"constraints": [{"zero": "x:3 y:-1"}]}, point={"values": ["1/3", "1"]}
)
CONSTANT = certificate(
    {"at_least": "1/3"}, {"minimize": "1:1/2"}, identity={"squares": [square("1:1", "1/6")]}
)
IRRATIONAL_POINT = certificate(
    {"at_least": "2", "at_most": "2"},
    {"minimize": "x^2:1", "constraints": [{"zero": "x^2:1 1:-2"}]},
    field=ROOT_OF_TWO,
    identity={"multiples": [{"constraint": 1, "left": "1:1"}]},
    point={"values": ["(0,1)", "0"]},
)
IRRATIONAL_IDENTITY = certificate(
    {"at_least": "0"},
    {"minimize": "x^2:2"},
    field=ROOT_OF_TWO,
    identity={"squares": [square("x:(0,1)")]},
)
ROOT_IN_PROBLEM = certificate(
    {"at_least": "0"},
    {"radicands": [2], "minimize": "sqrt(2)*x^2:1"},
    field=ROOT_OF_TWO,
    constants=["(0,1)"],
    identity={"squares": [square("x:1", "(0,1)")]},
)
SDP_WITH_FIELD = json.dumps(
    {
        "format": "sdpcert/1",
        "claim": {"at_least": "2"},
        "field": ROOT_OF_TWO,
        "problem": json.loads(SDP)["problem"],
        "dual": [square("1:1 2:-1", "1/2")],
    }
)
NAMES = [
    *("K", "K'", "False", "True", "Nat", "Type", "fun", "at", "text", "at_least", "certificate"),
    *("λ", "Σ", "x'", "x′", "θ₁", "a_", "ж", "ß", "ℕ", "e"),
]


def short(value: object) -> str:
    return str(value)[-20:]


def verify(text: str) -> int:
    return run("verify", "-", text=text)[0]


@pytest.mark.parametrize(
    ("text", "statement"),
    [
        (
            QUARTIC,
            (
                "-7/8 <= x^4 + y^4 - 4*x*y for all x, y with 0 <= 1 - x^2 - y^2 and x*y - 1/4 = 0; "
                "there are x, y with 0 <= 1 - x^2 - y^2 and x*y - 1/4 = 0 and x^4 + y^4 - 4*x*y <= -7/8"
            ),
        ),
        (MOTZKIN, "0 <= x^4*y^2 + x^2*y^4 - 3*x^2*y^2 + 1 for all x, y"),
        (
            DISC,
            (
                "2*x*y <= 1 for all x, y with 0 <= 1 - x^2 - y^2; "
                "there are x, y with 0 <= 1 - x^2 - y^2 and 1/2 <= 2*x*y"
            ),
        ),
        (EMPTY, "there are no x, y with x^2 + 1 = 0"),
        (FEASIBLE, "there are x, y with 3*x - y = 0 and 0 <= 0"),
        (sum_of_squares(["λ"]), '0 <= "λ"^2 for all "λ"; there are "λ" with "λ"^2 <= 0'),
    ],
    ids=short,
)
def test_accepted(text: str, statement: str) -> None:
    assert verify(text) == 0
    assert check(text) == (0, f"proved: {statement}\n")


@pytest.mark.parametrize(
    ("text", "true", "false", "status", "reason"),
    [
        (QUARTIC, '"at_least": "-7/8"', '"at_least": "-0.874"', 1, "identity does not hold"),
        (QUARTIC, '"at_most": "-7/8"', '"at_most": "-0.876"', 1, "point misses"),
        (QUARTIC, '"1/2", "1/2"', '"1", "1/4"', 1, "point misses"),
        (QUARTIC, '"1/2", "1/2"', '"1/2", "0.51"', 1, "point misses"),
        (QUARTIC, '"1/2", "1/2"', '"1/2"', 1, "point has the wrong length"),
        (QUARTIC, "x*y:-4", "x*y:-5", 1, "identity does not hold"),
        (QUARTIC, '"right": "y"', '"right": "x"', 1, "identity does not hold"),
        (QUARTIC, '"zero"', '"nonnegative"', 1, "multiples[0].constraint is no equation"),
        (MOTZKIN, '"1/2 1"', '"3/2 1"', 1, "squares[3] is not positive semidefinite"),
        (
            MOTZKIN,
            '["y:1"], "lower": ["1"]',
            '["y:1"], "lower": ["-1"]',
            1,
            "denominator[1] is not",
        ),
        (MOTZKIN, '"at_least"', '"at_most"', 1, "needs the field point"),
        (DISC, '"maximize"', '"minimize"', 1, "identity does not hold"),
        (DISC, '"1/2", "1/2"', '"1", "1"', 1, "point misses"),
        (DISC, '"constraint": 1', '"constraint": 2', 1, "squares[1].constraint is no inequality"),
        (EMPTY, "x^2:1 1:1", "x^2:1 1:-1", 1, "identity does not hold"),
        (EMPTY, '"primal"', '"dual"', 1, "only a primal"),
        (FEASIBLE, '"at_most": "0"', '"infeasible": "primal"', 1, "needs the field identity"),
        (QUARTIC, '["x", "y"]', '["x", "y", "x"]', 2, "none twice"),
        (QUARTIC, '["x", "y"]', '["x", "y", "z with 0 <= z"]', 2, "expected names"),
        (QUARTIC, "x^4:1", "z^4:1", 2, "z^4 is no product"),
        (QUARTIC, "x^4:1", "x^1021:1", 2, "degree is above 256"),
    ],
    ids=short,
)
def test_forgeries(text: str, true: str, false: str, status: int, reason: str) -> None:
    forged = edited(text, true, false)
    ended, printed = check(forged)
    assert ended == status == verify(forged) and reason in printed, printed
    assert "proved" not in printed


@pytest.mark.parametrize(
    ("text", "what"),
    [
        ((PACKAGE.parent / "examples/chsh.cert.json").read_text(), "operators"),
        (ROOT_IN_PROBLEM, "square roots in the problem"),
        (IRRATIONAL_IDENTITY, "an irrational identity"),
        (edited(IRRATIONAL_POINT, '"at_least": "2", ', ""), "an irrational point"),
        (SDP_WITH_FIELD, "an SDP with a number field"),
    ],
    ids=short,
)
def test_what_is_not_covered_is_named(text: str, what: str) -> None:
    assert verify(text) == 0
    for status, printed in check(text), run("certify", "show", "-", "--lean", text=text):
        assert status == 2 and what in printed, printed


def test_an_irrational_point_is_left_out() -> None:
    status, printed = check(IRRATIONAL_POINT)
    assert status == 2 and "an irrational point is not covered" in printed, printed
    assert "proved: 2 <= x^2 for all x, y with x^2 - 2 = 0\n" in printed
    source, warning = lean_file(IRRATIONAL_POINT).split("warning: ")
    assert "its bound is left out" in warning
    assert kernel(source) == (0, f"'at_least' {AXIOMS}\n")


@pytest.mark.parametrize(
    ("text", "statement"),
    [
        (QUARTIC, "∀ x y : K, 0 ≤ 1 - x^2 - y^2 → x*y - 1/4 = 0 → -7/8 ≤ x^4 + y^4 - 4*x*y :="),
        (MOTZKIN, "∀ x y : K, 0 ≤ x^4*y^2 + x^2*y^4 - 3*x^2*y^2 + 1 :="),
        (DISC, "∃ x y : K, 0 ≤ 1 - x^2 - y^2 ∧ 1/2 ≤ 2*x*y :="),
        (EMPTY, "∀ x y : K, x^2 + 1 = 0 → False :="),
        (FEASIBLE, "∃ x y : K, 3*x - y = 0 :="),
        (certificate({"at_most": "0"}, {}, point={"values": ["0", "0"]}), "∃ x y : K, True :="),
        (CONSTANT, "∀ x y : K, (1/3 : K) ≤ 1/2 :="),
        (sum_of_squares([f"x{i}" for i in range(30)]), "local macro_rules"),
        (sum_of_squares(NAMES), "∀ K'' K' «False'» «True'» «Nat» «Type» «fun» «at» «text»"),
    ],
    ids=short,
)
def test_the_kernel_proves(text: str, statement: str) -> None:
    source = lean_file(text)
    status, printed = kernel(source)
    assert status == 0 and statement in " ".join(source.split()), printed
    assert printed.count(AXIOMS) == source.count("\ntheorem ") == printed.count("\n")


def test_the_guides_example() -> None:
    problem = PACKAGE.parent / "examples/quartic.poly"
    text = subprocess.check_output(["certify", "solve", problem, "--quiet", "-o", "-"], text=True)
    source = lean_file(text)
    assert "-2 ≤ x^4 + y^4 - 4*x*y :=" in source
    assert kernel(source) == (0, f"'at_least' {AXIOMS}\n'at_most' {AXIOMS}\n")


def test_a_statement_may_be_rewritten_and_used_in_a_field() -> None:
    source = edited(lean_file(DISC), "0 ≤ 1 - x^2 - y^2 →", "(x + y)^2/2 + (x - y)^2/2 ≤ 1 →")
    use = "example (x y : Rat) : (x + y)^2/2 + (x - y)^2/2 ≤ 1 → 2*x*y ≤ 1 := at_most x y"
    status, printed = kernel(f"{source}\n{use}")
    assert status == 0 and printed.count(AXIOMS) == 2, printed


@pytest.mark.parametrize(
    ("true", "false", "reason"),
    [
        ("2*x*y ≤ 1 :=", "2*x*y ≤ 99/100 :=", "identity does not hold"),
        ("1/2 ≤ 2*x*y", "51/100 ≤ 2*x*y", "point misses"),
        # Without a limit on the degree, this power's key would be that of x*y.
        ("2*x*y ≤ 1 :=", "2*x^1022 ≤ 1 :=", "identity does not hold"),
    ],
    ids=["bound", "point", "carry"],
)
def test_a_false_statement_fails(true: str, false: str, reason: str) -> None:
    status, printed = kernel(edited(lean_file(DISC), true, false))
    assert status == 1 and reason in printed, printed


def test_a_large_certificate_has_a_warning() -> None:
    order = 120
    lower = [" ".join(["0"] * row + ["1"]) for row in range(order)]
    text = certificate(
        {"at_least": "0"},
        {"minimize": " ".join(f"x^{2 * k}:1" for k in range(1, order + 1))},
        identity={"squares": [{"basis": [f"x^{k + 1}:1" for k in range(order)], "lower": lower}]},
    )
    assert "warning: Lean's kernel may need" in lean_file(text)
    assert "warning" not in lean_file(MOTZKIN)
