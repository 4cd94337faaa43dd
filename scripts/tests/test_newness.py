"""The inferences, and what counts as a new bound."""

import gzip
import json
from pathlib import Path

import pytest
import records
from surveying import shipped
from surveying.cells import Cell
from surveying.files import ROOT, Refusal
from surveying.inference import infer
from surveying.published import Figure, Published
from surveying.results import Job, read_results

cell = Cell.parse
TABLES = Published.read(ROOT / "tables")
EVIDENT = infer({})


@pytest.mark.parametrize(
    ("given", "value", "other", "follows"),
    [
        ("A(20,8)", 256, "A(21,8)", 512),  # shortening
        ("A(19,7)", 256, "A(20,8)", 256),  # parity
        ("A_4(7,3)", 596, "A_4(8,4)", 596),  # puncturing
        ("A_4(7,3)", 596, "A_4(8,3)", 2384),
        ("A(18,6,5)", 71, "A(19,6,6)", 224),  # Johnson, on ones
        ("A(18,6,6)", 133, "A(19,6,6)", 194),  # and on zeros
        ("A(17,6,10)", 206, "A(17,6,7)", 206),  # complement
        ("A(24,8,12)", 1000, "A(24,8)", 3102),  # Bassalygo and Elias
        ("A(24,10)", 136, "A(24,10,12)", 136),  # one weight
        ("A_4(6,3)", 100, "A_5(6,3)", 381),  # a larger alphabet
        ("A_5(7,4)", 100, "A_4(7,4)", 100),  # a smaller one
        ("A(18,6)", 100, "A_4(6,3)", 100),  # concatenation
        ("A(21,8,7)", 20, "A_3(7,4)", 20),
    ],
)
def test_a_bound_carries(given: str, value: int, other: str, follows: int) -> None:
    bound = infer({cell(given): value}, EVIDENT)[cell(other)]
    assert bound == (follows, cell(given).normal())


@pytest.mark.parametrize(("name", "size"), [("A(16,8)", 32), ("A(24,8,8)", 759), ("A_5(6,4)", 125)])
def test_counting_alone_settles_perfect_cases(name: str, size: int) -> None:
    assert EVIDENT[cell(name)] == (size, None)


def test_no_inference_contradicts_a_known_code() -> None:
    assert [c for c, lower in TABLES.lower.items() if TABLES.bounds[c].value < lower] == []


def test_no_result_contradicts_a_known_code() -> None:
    results = read_results(ROOT / "certificates" / "survey.csv")
    best = TABLES.with_ours((result.job.cell, result.at_most) for result in results)
    assert [c for c, lower in TABLES.lower.items() if best[c].value < lower] == []


@pytest.mark.parametrize(
    ("name", "before", "source"),
    [
        ("A(22,10)", 84, "Brouwer's table, 2026-10-21"),
        ("A(21,10)", 46, "Chen-Zhu-Long 2026-10, unrefereed; the table has 47"),
        ("A(29,6,12)", 228441, "Chang 2026-11 update, unrefereed; the table has none"),
        ("A_4(8,4)", 596, "from A_4(7,3) ≤ 596 in Brouwer's table"),
        ("A(20,6,7)", 640, "from A(18,6,5) ≤ 71 in six-code-1"),
    ],
)
def test_a_new_bound_beats_tables_claims_and_inferences(
    name: str, before: int, source: str
) -> None:
    assert not TABLES.is_new(cell(name), before)
    assert TABLES.is_new(cell(name), before - 1)
    assert TABLES.source(cell(name)).startswith(source)


def test_nothing_is_new_or_open_where_no_upper_bound_is_printed() -> None:
    assert not TABLES.is_new(cell("A(13,4,5)"), 123)
    targets = TABLES.targets(TABLES.bounds)
    assert cell("A(13,4,5)") not in targets and cell("A(20,8)") not in targets
    assert targets[cell("A(17,6)")] == 339


@pytest.mark.parametrize("text", ["", "A(0,4)", "A(5,4,6)", "A_3(7,4,2)", "A_1(3,2)", "17,6"])
def test_a_bad_cell_is_refused(text: str) -> None:
    with pytest.raises(ValueError, match="is not a cell"):
        cell(text)


def test_the_page_has_the_best_new_certificates_and_what_follows(tmp_path: Path) -> None:
    for name, n, at_most in [("a", 22, 80), ("b", 22, 74), ("c", 21, 47)]:
        problem = {"kind": "binary-code", "n": n, "d": 10}
        content = {"problem": problem, "claim": {"at_most": at_most}, "primal": {"level": "triple"}}
        (tmp_path / f"{name}.json.gz").write_bytes(gzip.compress(json.dumps(content).encode()))
    uppers = {21: 47, 22: 84, 23: 150}
    known = Published(Figure(Cell(n, 10), 1, upper, "a table") for n, upper in uppers.items())
    files = shipped.read_shipped(tmp_path)
    claims = [Figure(Cell(n, 10), 1, upper, "a note") for n, upper in [(22, 75), (21, 46), (23, 9)]]
    page = records.page(files, known, claims)
    assert (
        "prove 1 new upper bounds" in page
        and "| A(22,10) | **74** | 84 | 11.9% | a table |" in page
    )
    assert (
        "Of the 3 unrefereed claims of length at most 32, the certificates prove 1, and 1" in page
    )
    assert "| A(21,10) | 46 | 47 | a note |\n| A(23,10) | 9 | none | a note |" in page
    assert records.listing(tmp_path, shipped.records(files, known), known, []).splitlines()[1:] == [
        '"A(22,10)",74,84,a table,b.json.gz,triple,',
        '"A(23,10)",148,150,a table,,,"A(22,10)"',
    ]


def test_a_damaged_certificate_is_named(tmp_path: Path) -> None:
    (tmp_path / "cut.json.gz").write_bytes(gzip.compress(b"{}")[:12])
    with pytest.raises(Refusal, match="cut.json.gz is not a certificate"):
        shipped.read_shipped(tmp_path)


@pytest.mark.parametrize(
    ("name", "program", "path"),
    [
        ("A(28,8)", "quadruple", "cert_28_8"),
        ("A(21,10)", "0:2,2:1,3:1", "five-words/cert_21_10"),
        ("A(29,6,12)", "triple", "constant-weight/triple/cert_29_6_12"),
        ("A_5(9,5)", "0:1,1:1,2:1", "q-ary/cert_q5_9_5"),
        ("A_5(7,5)", "empty", "q-ary/cert_q5_7_5"),
        ("A_5(7,5)", "quadruple", "q-ary/quadruple/cert_q5_7_5"),
    ],
)
def test_names_of_shipped_certificates(name: str, program: str, path: str) -> None:
    old = shipped.Shipped(Path("q-ary/cert_q5_7_5.json.gz"), Job(cell("A_5(7,5)"), "empty"), 87)
    assert shipped.place(Path(), Job(cell(name), program), {old.path: old}) == Path(
        f"{path}.json.gz"
    )
