"""The Lean package against the other checkers. It needs `lake`, `certify` and `verify` on the PATH."""

import gzip
import json
import re
import subprocess
from pathlib import Path

import pytest
from second_checker.tests import test_failures, test_splits
from second_checker.tests.test_failures import FANO, HAMMING, edited

PACKAGE = Path(__file__).parents[1]
FIXTURES = PACKAGE.parent / "tests/fixtures/format-1"
SMALL = PACKAGE.parent / "second_checker/tests/certificates"
AXIOMS = "depends on axioms: [propext, Classical.choice, Quot.sound]"
FIXTURE = {path.stem: path.read_text() for path in FIXTURES.glob("*.json")}
PRODUCT = {path.stem: path.read_text() for path in FIXTURES.with_name("products").glob("*.json")}
# Minimise x with [[x, 2], [2, x]] PSD, and the same problem seen from its three other sides.
SDP = """{"format": "sdpcert/1", "claim": {"at_least": "2", "at_most": "5/2"},
"problem": {"kind": "sdp", "blocks": [2], "cost": ["1"],
  "entries": ["0 1 1 2 -2", "1 1 1 1 1", "1 1 2 2 1"]},
"dual": [{"lower": ["1/2", "-1/2 1/2"]}], "primal": {"x": ["5/2"]}}"""


def seen_as(side: str, sense: str, least: str, most: str) -> str:
    objective = f'"objective": {{"side": "{side}", "sense": "{sense}", "offset": "1"}}, "blocks"'
    claim = f'"at_least": "{least}", "at_most": "{most}"'
    return edited(edited(SDP, '"blocks"', objective), '"at_least": "2", "at_most": "5/2"', claim)


def forged(name: str, old: str, new: str) -> str:
    return edited(PRODUCT[name], old, new)


def with_lemmas(name: str, order: list[int]) -> str:
    certificate = json.loads(PRODUCT[name])
    return json.dumps({**certificate, "lemmas": [certificate["lemmas"][i] for i in order]})


def run(*command: str | Path, text: str = "") -> tuple[int, str]:
    done = subprocess.run(
        command, input=text, cwd=PACKAGE, capture_output=True, text=True, timeout=300, check=False
    )
    return done.returncode, done.stdout + done.stderr


def check(text: str) -> tuple[int, str]:
    return run(PACKAGE / ".lake/build/bin/check", "/dev/stdin", text=text)


def lean_file(text: str) -> str:
    status, printed = run("certify", "show", "-", "--lean", text=text)
    assert status == 0, printed
    return printed


def kernel(source: str) -> tuple[int, str]:
    return run("lake", "env", "lean", "--stdin", text=source)


def test_the_statements_and_axioms_are_as_recorded() -> None:
    assert run("lake", "env", "lean", "Audit.lean") == (0, (PACKAGE / "Audit.txt").read_text())


def test_nothing_is_compiled_other_than_it_is_proved() -> None:
    sources = [*PACKAGE.glob("*.lean"), *PACKAGE.glob("Sdpcert/**/*.lean")]
    forbidden = re.compile(r"\b(sorry|native_decide|implemented_by|extern|unsafe|axiom)\b")
    assert len(sources) > 20
    assert [path.name for path in sources if forbidden.search(path.read_text())] == []


@pytest.mark.parametrize("path", sorted(SMALL.glob("*.gz")), ids=lambda path: path.name)
def test_check_proves_what_verify_does(path: Path) -> None:
    statement = run("verify", path)[1].splitlines()[0]
    assert check(gzip.decompress(path.read_bytes()).decode()) == (0, statement + "\n")


@pytest.mark.parametrize("name", sorted(PRODUCT))
def test_check_proves_what_products_do(name: str) -> None:
    statement = run("verify", "-", text=PRODUCT[name])[1].splitlines()[0]
    assert check(PRODUCT[name]) == (0, statement + "\n")


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        *(
            (forged("binary-room", '["0000000.", 0, 1]', parts), "region does not exist")
            for parts in (
                '["0000000", 0, 1]',
                '["0000002.", 0, 1]',
                '["0000000.", 2, 1]',
                '["0000000.", 0, 8]',
                '["0000000.", 0, 1], ["......0.", 0, 1]',
            )
        ),
        (forged("ternary-matrix", "00..", "00..."), "products[1]: its stem or a region does not"),
        (forged("ternary-size", "0120", "0123"), "its stem or a region does not exist"),
        (forged("binary-room", "0000000.", "000000.."), "capacity 2, which is more than 1"),
        (forged("weight-room", '"at_most": 3', '"at_most": 2'), "capacity 3, which is more than 2"),
        (forged("ternary-room", "0000", "000."), "capacity 3, which is more than 1"),
        (forged("ternary-room", '"factors": [', '"factors": [' + '{"count": []},' * 5), "too many"),
        (forged("weight-size", '"size": 8,', ""), "it needs a size"),
        (forged("binary-checks", '"size": 3,', ""), "it needs a size"),
        (forged("ternary-integer", '"size": 5', '"size": 4'), "does not rule out 4 words"),
        (forged("ternary-integer", '"at_most": 4', '"at_most": 3'), "5 words, which is too many"),
        (forged("binary-integer", "1/8", "1/9"), "the coefficient of an orbit is positive"),
        (forged("binary-checks", "2/5", "2"), "the coefficient of an orbit is positive"),
        (forged("weight-room", '["1"]', '["-1"]'), "its multiplier is negative"),
        (forged("binary-matrix", "-1 1", "-2 1"), "products[1]: its matrix is not positive semi"),
        (forged("binary-room", '"dual": [],', ""), "there is no dual"),
        *(
            (forged("binary-checks", '["10000000"]}]', new), "its split does not exist")
            for new in (
                '["1000000"]}]',
                '["20000000"]}]',
                '["10000000"]}, {"size": 1}]',
                '["10000000"]}], "rows": [[]]',
                json.dumps(["10000000"] * 9) + "}]",
            )
        ),
        (forged("weight-size", '{"size": 1}', '{"checks": ["1000000"]}'), "split does not exist"),
        (with_lemmas("binary-lemma", [1, 0]), "lemmas[0].products[0]: a region has the capacity 8"),
        (with_lemmas("binary-lemma", []), "capacity 16, which is more than 4"),
        (forged("weight-lemma", '2, "dual"', '1, "dual"'), "lemmas[0]: the dual is for 3 words"),
        (forged("weight-lemma", "1/8", "1/80"), "lemmas[0]: the coefficient of an orbit"),
        (forged("ternary-lemma", '"n": 6, "d": 5', '"n": 6, "d": 6'), "capacity 9"),
    ],
    ids=lambda value: value[-20:],
)
def test_products_that_verify_rejects_are_rejected(text: str, reason: str) -> None:
    assert run("verify", "-", text=text)[0] == 1
    status, printed = check(text)
    assert status == 1 and reason in printed, printed


@pytest.mark.parametrize(
    ("text", "statement"),
    [
        *((text, claim) for text, claim, _ in test_failures.ACCEPTED),
        *(
            (edited(SDP, '"lower": ["1/2", "-1/2 1/2"]', Y), "optimum >= 2 and optimum <= 5/2")
            for Y in (
                '"lower": ["1/2", "-1/2 1/2"]',
                '"basis": ["1:1/3 2:-1/3"], "lower": ["9/2"]',
                '"basis": ["1:1 2:-1", "1:2 2:-2"], "diagonal": ["1/4", "1/16"]',
            )
        ),
        (seen_as("primal", "max", "-3/2", "-1"), "optimum >= -3/2 and optimum <= -1"),
        (seen_as("dual", "min", "-3/2", "-1"), "optimum >= -3/2 and optimum <= -1"),
        (seen_as("dual", "max", "3", "7/2"), "optimum >= 3 and optimum <= 7/2"),
    ],
    ids=lambda value: value[:20],
)
def test_accepted(text: str, statement: str) -> None:
    assert check(text) == (0, f"proved: {statement}\n")


@pytest.mark.parametrize(
    ("text", "reason"),
    [*test_failures.REJECTED, *test_splits.REJECTED],
    ids=lambda value: value[:20],
)
def test_the_second_checkers_forgeries_are_rejected(text: str, reason: str) -> None:
    # Its reasons, in the words of this checker.
    reasons = {
        "not positive semi": "not positive semidefinite",
        "multiplier is negative": "multiplier is negative",
        "is positive|not negative|proves at most|not ruled out": "is positive|not rule out|too many",
        "without a dual": "there is no dual",
        "has splits": "splits are for",
        "": "it does not exist|it has no",
    }
    expected = next(ours for theirs, ours in reasons.items() if re.search(theirs, reason))
    status, printed = check(text)
    assert status == 1 and re.search(expected, printed), printed


@pytest.mark.parametrize(
    ("text", "status", "reason"),
    [
        (edited(FIXTURE["fano"], "1010001", "1010010"), 1, "distance below 4"),
        (edited(FIXTURE["fano"], "1010001", "1101000"), 1, "only 6 distinct words"),
        (edited(FIXTURE["fano"], "1010001", "1111111"), 1, "not made of words"),
        (edited(SDP, '"at_least": "2"', '"at_least": "2.001"'), 1, "not show that optimum >="),
        (edited(SDP, '"at_most": "5/2"', '"at_most": "2.499"'), 1, "not show that optimum <="),
        (edited(SDP, '["5/2"]', '["1.999"]'), 1, "block 1 is not positive semidefinite"),
        (edited(SDP, '"1/2", "-1/2 1/2"', '"1", "-1 1"'), 1, "not show that optimum >="),
        (edited(SDP, '"at_least": "2", "at_most": "5/2"', '"infeasible": "primal"'), 1, "not show"),
        (edited(SDP, '"at_least": "2", "at_most": "5/2"', '"infeasible": "dual"'), 1, "not show"),
        (edited(SDP, "[2]", '[{"quadratic": 2}]'), 2, "second-order cones are not covered"),
        ((PACKAGE.parent / "examples/radii.cert.json").read_text(), 2, "radii are not covered"),
        (edited(HAMMING, "binary-code", "sphere"), 2, "the kind sphere is not covered"),
        (edited(FANO, '"dual"', '"note": 1, "dual"'), 2, "unknown field note"),
        (edited(FANO, "3/5", "3/0"), 2, "dual[1].lower[0]: 3/0 is not a number"),
        (forged("binary-size", '{"size": 1}', '{"at_most": 1}'), 2, "expected one factor"),
        (forged("binary-size", '{"size": 1}', '{"size": 0}'), 2, "expected 1 or -1"),
        (forged("binary-room", "0000000.", "000*000."), 2, "* is not a symbol"),
        (edited(FIXTURE["splits"], '"dual"', '"size": 3, "dual"'), 2, "no splits beside size"),
        (FANO[:-1], 2, "not JSON"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_other_faults(text: str, status: int, reason: str) -> None:
    ended, printed = check(text)
    assert ended == status and reason in printed, printed


@pytest.mark.parametrize(
    ("text", "statement"),
    [
        (FIXTURE["hamming"], "at_most : AtMost 2 8 4 16"),
        (FIXTURE["splits"], "at_most : AtMost 2 8 6 2"),
        (FIXTURE["fano"], "at_most : AtMostOfWeight 7 4 3 7"),
        (FIXTURE["tetracode"], "at_most : AtMost 3 4 3 9"),
        (PRODUCT["weight-lemma"], "at_most : AtMostOfWeight 9 6 4 3"),
        (seen_as("dual", "min", "-3/2", "-1"), "at_least : Sdp.AtLeast problem (-3/2)"),
        (FIXTURE["sdp-infeasible"], "infeasible : Sdp.Infeasible problem"),
    ],
    ids=lambda value: value[-20:],
)
def test_the_kernel_proves(text: str, statement: str) -> None:
    source = lean_file(text)
    status, printed = kernel(source)
    assert status == 0 and f"theorem {statement}" in source, printed
    assert printed.count(AXIOMS) == source.count("\ntheorem ") == printed.count("\n")


@pytest.mark.parametrize(
    ("text", "true", "false", "reason"),
    [
        (HAMMING, "AtMost 2 8 4 16", "AtMost 2 8 4 15", "does not rule out 16 words"),
        (HAMMING, "AtMost 2 8 4 16", "AtMost 2 9 4 16", "about another cell"),
        (SDP, "⟨0, 1, 1, 2, -2⟩", "⟨0, 1, 1, 2, -1⟩", "(kernel)"),
    ],
    ids=["size", "cell", "entry"],
)
def test_a_false_statement_fails(text: str, true: str, false: str, reason: str) -> None:
    status, printed = kernel(edited(lean_file(text), true, false))
    assert status == 1 and reason in printed, printed
