"""Files that must fail, each for its own reason. Most are edits of the documents' examples."""

import gzip
import json

import pytest

from .conftest import Run
from .test_genuine import CASES, FOLDER

FANO = """{"format": "sdpcert/1", "claim": {"at_most": 7},
"problem": {"kind": "constant-weight-code", "n": 7, "d": 4, "w": 3}, "dual": [
{"family": "stem", "t": 1, "segments": [{"column": "", "basis": 0, "shape": [7]}],
 "rows": [null, [3]], "lower": ["7/5", "-1/5 1/35"]},
{"family": "stem", "t": 1, "segments": [{"column": "", "basis": 0, "shape": [6, 1]}],
 "rows": [[2]], "lower": ["3/5"]}]}"""
HAMMING = """{"format": "sdpcert/1", "claim": {"at_most": 16},
"problem": {"kind": "binary-code", "n": 8, "d": 4}, "dual": [
{"family": "empty", "w": 0, "k": 0, "l": 0, "rows": [null, [0, 0]], "lower": ["16", "-1 1/16"]},
{"family": "empty", "w": 1, "k": 0, "l": 0, "rows": [[0, 0]], "lower": ["0.5"]},
{"family": "empty", "w": 2, "k": 0, "l": 0, "rows": [[0, 0]], "exponents": [-2], "lower": ["7"]}
]}"""


def edited(text: str, old: str, new: str) -> str:
    assert old in text
    return text.replace(old, new, 1)


def with_block(text: str, **fields: object) -> str:
    """Adds a block with Y = 0, so that only its existence matters."""
    certificate = json.loads(text)
    lower = ["0"] if "rows" in fields else []
    certificate["dual"].insert(0, {"rows": [], "lower": lower, **fields})
    return json.dumps(certificate)


def general(text: str, *segments: tuple[str, int, list[int]], **fields: object) -> str:
    listed = [{"column": c, "basis": b, "shape": shape} for c, b, shape in segments]
    return with_block(text, **{"family": "stem", "t": 1, "segments": listed, **fields})


ACCEPTED = [
    (FANO, "A(7,4,3) <= 7", 7),
    (HAMMING, "A(8,4) <= 16", 16),
    ("\ufeff" + HAMMING, "A(8,4) <= 16", 16),
    (edited(HAMMING, '"n": 8, "d": 4', '"n": 7, "d": 3'), "A(7,3) <= 16", 16),
    (edited(HAMMING, '"0.5"', '" +5.E-1\\t"'), "A(8,4) <= 16", 16),
    (edited(HAMMING, '"0.5"', f'".5{"0" * 5000}"'), "A(8,4) <= 16", 16),
    (edited(FANO, '"rows"', '"exponents": null, "rows"'), "A(7,4,3) <= 7", 7),
    (general(FANO, ("", 0, [7])), "A(7,4,3) <= 7", 7),
    (
        edited(FANO, '[[2]], "lower": ["3/5"]', '[[2], [2]], "lower": ["0.2", "0.1 0.2"]'),
        "A(7,4,3) <= 7",
        7,
    ),
    (
        edited(
            FANO,
            '[null, [3]], "lower": ["7/5", "-1/5 1/35"]',
            '[[3], null], "lower": ["1/35", "-1/5 7/5"]',
        ),
        "A(7,4,3) <= 7",
        7,
    ),
]

REJECTED = [
    (edited(FANO, '"at_most": 7', '"at_most": 6'), "the dual proves at most 7, not 6"),
    (edited(HAMMING, '"at_most": 16', '"at_most": 15'), "the dual proves at most 16, not 15"),
    (edited(FANO, "1/35", f"{10**40 - 1}/{35 * 10**40}"), "dual[0]: Y is not positive semi"),
    (edited(FANO, "3/5", "-3/5"), "dual[1]: Y is not positive semi"),
    (edited(FANO, "3/5", "0.5" + "9" * 40), "the orbit 00:2 01:2 10:2 11:1 is positive"),
    (edited(FANO, '"d": 4', '"d": 2'), "the orbit 00:3 01:1 10:1 11:2 is positive"),
    (edited(HAMMING, '"d": 4', '"d": 2'), "the orbit 00:6 01:2 is positive"),
    (edited(HAMMING, "[-2]", "[2]"), "a single word is not negative"),
    (FANO[: FANO.index("[")] + "[]}", "a single word is not negative"),
    (FANO[: FANO.index("[")] + "null}", "at_most is claimed without a dual"),
    (general(FANO, ("", 0, [6])), "the shapes add up to 6, not 7"),
    (general(FANO), "the shapes add up to 0, not 7"),
    (general(FANO, ("", 0, [3, 4])), "must be positive and never rise"),
    (general(FANO, ("", 0, [7, 0])), "must be positive and never rise"),
    (general(FANO, ("", 0, [5, 1, 1])), "must have 1 to 2 parts"),
    (general(FANO, ("0", 0, [7]), ("1", 0, [])), "must have 1 to 2 parts"),
    (general(FANO, ("", 1, [7])), "segment 0 has no basis 1"),
    (general(FANO, ("0", 0, [4]), ("", 0, [3])), "columns differ in length"),
    (general(FANO, ("0", 0, [4]), ("0", 0, [3])), "the same column and basis"),
    (general(FANO, ("2", 0, [7])), "segment 0 has no renamed column"),
    (general(HAMMING, ("10", 0, [8])), "segment 0 has no renamed column"),
    (general(FANO, ("0", 0, [7]), t=3), "more than 6 words"),
    (general(FANO, ("00", 0, [7]), family="absent"), "absent needs a stem of one word"),
    (general(HAMMING, ("0", 0, [8]), family="absent"), "a binary-code has no family absent"),
    (general(FANO, ("", 0, [6, 1]), rows=[None]), "no row null: a shape has several parts"),
    (general(FANO, ("", 0, [6, 1]), rows=[[7]]), "no row [7]: its counts exceed a shape"),
    (general(FANO, ("", 0, [7]), rows=[[1, 1]]), "the number of counts must be 1"),
    (with_block(FANO, family="complement", l=0), "only a binary-code has the family complement"),
    (with_block(HAMMING, family="empty", w=1, k=1, l=0), "2k <= h <= n - 2l fails"),
    (with_block(HAMMING, family="complement", l=5), "2k <= h <= n - 2l fails"),
    (with_block(HAMMING, family="complement", l=0, rows=[[0, 1]]), "only even weights"),
    (with_block(HAMMING, family="complement", l=1, rows=[[0, 8]]), "a weight is out of range"),
    (with_block(HAMMING, family="empty", w=2, k=1, l=0, rows=[[0, 0]]), "a weight is out of range"),
    (with_block(HAMMING, family="empty", w=1, k=0, l=0, rows=[None]), "no row null"),
    (with_block(HAMMING, family="pair", m=0, k=0, l=0, sign=1, rows=[None]), "no row null"),
]

UNREADABLE: list[tuple[str | bytes, str]] = [
    ("", "line 1, column 1: not JSON"),
    (FANO + "x", "line 6, column 36: not JSON"),
    (b"{\xff", "byte 1: not UTF-8"),
    (gzip.compress(FANO.encode())[:-9], "damaged gzip"),
    ("[" * 100_000, "nested too deeply"),
    ("[]", "top level: expected an object"),
    (edited(FANO, "sdpcert/1", "sdpcert/2"), "format: 'sdpcert/2' is not supported"),
    (edited(FANO, "constant-weight-code", "sdp"), "problem.kind: 'sdp' is not supported"),
    (edited(FANO, '"stem"', '"root"'), "dual[0].family: 'root' is not supported"),
    (edited(FANO, "at_most", "at_least"), "claim: no at_most"),
    *(
        (edited(FANO, '"dual"', f'"{name}": 1, "dual"'), f"top level: unknown field '{name}'")
        for name in ("note", "size", "products", "lemmas")
    ),
    (edited(FANO, '"dual"', '"code": {"x": 1}, "dual"'), "code: unknown field 'x'"),
    (edited(FANO, '"basis"', '"x": 1, "basis"'), "dual[0].segments[0]: unknown field 'x'"),
    (edited(FANO, '"t": 1', '"t": 1, "k": 0'), "dual[0]: unknown field 'k'"),
    (edited(HAMMING, '"d": 4', '"d": 4, "w": 4'), "problem: unknown field 'w'"),
    (edited(FANO, '"d": 4', '"d": 2, "d": 4'), "problem: repeated field 'd'"),
    (edited(FANO, ', "w": 3', ""), "problem: missing field 'w'"),
    (edited(FANO, '"w": 3', '"w": 8'), "problem.w: must be at most 7"),
    (edited(FANO, '"n": 7', '"n": 65'), "problem.n: must be at most 64"),
    (edited(FANO, '"d": 4', '"d": 0'), "problem.d: must be at least 1"),
    (edited(FANO, '"t": 1', '"t": true'), "dual[0].t: expected an integer"),
    (edited(FANO, '"n": 7', '"n": 7.5'), "problem.n: expected an integer"),
    (edited(FANO, '"column": ""', '"column": "a"'), "segments[0].column: expected digits"),
    (edited(FANO, "[[2]]", "[[-2]]"), "dual[1].rows[0][0]: must be at least 0"),
    (edited(FANO, "[[2]]", "[[2], [2]]"), "dual[1].lower: expected a list of length 2, found 1"),
    (edited(FANO, "-1/5 ", ""), "dual[0].lower[1]: holds 1 numbers in place of 2"),
    (edited(FANO, '"3/5"', "0.6"), "dual[1].lower[0]: expected a string"),
    (edited(FANO, "3/5", "3/0"), "'3/0' is not a number"),
    (edited(FANO, "3/5", "1_0"), "'1_0' is not a number"),
    (edited(FANO, "3/5", "\u0663"), "'\\u0663' is not a number"),
    (edited(FANO, "3/5", "1e10001"), "a decimal exponent is past 10000"),
    (edited(FANO, "3/5", "1" * 100_001), "a number is longer than 100000"),
    (edited(HAMMING, "[-2]", "[-40000]"), "exponents[0]: must be at least -32768"),
    (edited(HAMMING, "[-2]", "[]"), "exponents: expected a list of length 1, found 0"),
    (with_block(HAMMING, family="pair", m=0, k=0, l=0, sign=0), "sign: must be 1 or -1"),
    (with_block(HAMMING, family="complement", l=0, rows=[[0]]), "a list of length 2, found 1"),
]


@pytest.mark.parametrize("text, claim, bound", ACCEPTED, ids=range(len(ACCEPTED)))
def test_accepted(run: Run, text: str, claim: str, bound: int) -> None:
    assert run(text) == (0, f"{claim} (only the upper bound is checked; exactly {bound})")


@pytest.mark.parametrize("text, reason", REJECTED, ids=[reason for _, reason in REJECTED])
def test_rejected(run: Run, text: str, reason: str) -> None:
    status, line = run(text)
    assert status == 1 and line.startswith("rejected: ") and reason in line


@pytest.mark.parametrize("text, reason", UNREADABLE, ids=[reason for _, reason in UNREADABLE])
def test_unreadable(run: Run, text: str | bytes, reason: str) -> None:
    status, line = run(text)
    assert status == 2 and line.startswith("unreadable: ") and reason in line


@pytest.mark.parametrize("name", [case[0] for case in CASES if "stems-3.1" in case[0]])
def test_a_spoilt_block_on_five_words(run: Run, name: str) -> None:
    certificate = json.loads(gzip.decompress((FOLDER / name).read_bytes()))
    blocks = [block for block in certificate["dual"] if len(block["segments"][0]["column"]) == 3]
    block = max(blocks, key=lambda block: len(block["rows"]))
    # Y stays PSD, and the coefficient of a single word stays as it is.
    block["exponents"] = [e + 20 for e in block["exponents"]]
    status, line = run(json.dumps(certificate))
    assert status == 1 and line.startswith("rejected: the coefficient of the orbit")
