"""The JSON Schemas, against real certificates and against files that the checker refuses."""

import gzip
import json
from pathlib import Path

import jsonschema_rs
import pytest

import sdpcert

ROOT = Path(__file__).parents[2]
FROZEN = ROOT / "tests/fixtures/format-1"
PRODUCTS = ROOT / "tests/fixtures/products"
ALGEBRAIC = ROOT / "tests/fixtures/algebraic"
RELEASED = ROOT / "tests/released/files"
SCHEMAS = {
    kind: jsonschema_rs.validator_for(json.loads((ROOT / f"schema/{kind}.json").read_bytes()))
    for kind in ("code", "polynomial", "sdp")
}


def text_of(path):
    return (gzip.decompress if path.suffix == ".gz" else bytes)(path.read_bytes()).decode()


def certificates(folder):
    files = sorted([*folder.rglob("*.json"), *folder.rglob("*.json.gz")])
    assert files
    return files


def assert_conforms(path):
    certificate = json.loads(text_of(path))
    for kind, schema in SCHEMAS.items():
        assert schema.is_valid(certificate) == certificate["problem"]["kind"].endswith(kind), path


def test_shipped_certificates_conform():
    for path in certificates(ROOT / "certificates"):
        assert_conforms(path)


def test_frozen_certificates_conform_also_when_written_back():
    folders = [FROZEN, PRODUCTS, ALGEBRAIC, RELEASED]
    for path in (path for folder in folders for path in certificates(folder)):
        if path.name not in ("cut.json", "wrong.json"):
            assert_conforms(path)
            sdpcert.verify(path).save("again.json")
            assert_conforms(Path("again.json"))
            Path("again.json").unlink()


EDITS = {
    FROZEN / "hamming.json": [
        ("sdpcert/1", "sdpcert/2"),
        ('"n": 8', '"n": 0'),
        ('"at_least": 16, "at_most": 16', ""),
        ('"at_most": 16', '"at_most": "16"'),
        ('"w": 1', '"m": 1'),
        ('"w": 1', '"w": 1, "note": 1'),
        ('"empty", "w": 1', '"pair", "sign": 0, "m": 1'),
        ('"empty", "w": 1,', '"complement",'),
        ("[null, [0, 0]]", "[null, [0]]"),
        ('"0.5"', "0.5"),
        ('"0.5"', '"half"'),
        ("00011110", "0001111-"),
        ("delsarte", "A2"),
        ("0 8 0 0 0 0 0 0 16", "0 8 16"),
    ],
    FROZEN / "fano.json": [
        (', "w": 3', ""),
        ('"w": 3', '"q": 3'),
        ('"t": 1', '"t": 0'),
        ('"t": 1', '"t": 1, "l": 0'),
        ("[6, 1]", "[7, 0]"),
    ],
    FROZEN / "splits.json": [
        ('"size": 3, ', ""),
        ('"28"', "28"),
        ("[[1, 0]]", "[[1]]"),
        ('"m": 6', '"m": 6, "w": 1'),
        ('"binary-code"', '"constant-weight-code", "w": 4'),
    ],
    PRODUCTS / "binary-lemma.json": [
        ('{"size": -1}', '{"size": 0}'),
        ('{"count": []}', '{"count": [], "size": 1}'),
        ("[-1, null]", "[-1]"),
        (", 0, 0]", ", 0]"),
        ('"at_most": 2, "dual": []', '"at_most": 2'),
    ],
    FROZEN / "sdp-bounds.json": [
        ('"cost"', '"costs"'),
        ('"5/2"', "2.5"),
        ("[2, -1]", "[2, 0]"),
        ('"diagonal"', '"exponents": [], "diagonal"'),
        *((key, f'"note": [], {key}') for key in ['"format"', '"kind"', '"at_least"', '"x"']),
    ],
    ALGEBRAIC / "disc.json": [
        ('"at_least": "(0,1)"', '"at_least": "(0, 1)"'),
        ('"at_least": "(0,1)", "at_most": "(0,1)"', '"infeasible": "dual"'),
        ('["1.414", "1.415"]', '["1.414"]'),
        ('["x", "y"]', '["x", "x"]'),
        ('["x", "y"]', '["x", "y"], "operators": [["A"]]'),
        ('"maximize"', '"minimize": "", "maximize"'),
        ('"x:1 y:1"', '"x:1 y:(0,1)"'),
        ('"x:1 y:1"', '"x + y"'),
        ('"nonnegative"', '"zero": "", "nonnegative"'),
        ('"constraint": 1', '"constraint": 0'),
        ('"squares"', '"denominator"'),
        ('"values"', '"weights": ["1"], "values"'),
        ('"point"', '"dual": [], "point"'),
    ],
    ALGEBRAIC / "operators.json": [
        ('["C"]', '["C"], []'),
        ('"right": "C"', '"right": "C:1"'),
        ('"adjoint": true', '"adjoint": 1'),
        ('"weights": ["1", "2"], ', ""),
    ],
    ALGEBRAIC / "denominator.json": [("[2]", "[4294967296]"), ('"x^2:1"', '"sqrt(2):1"')],
    ALGEBRAIC / "sdp.json": [
        ('"field": {"polynomial": "(-2,0,1)", "between": ["1.414", "1.415"]},', ""),
        ('"basis": ["1:1 2:(0,-1)"], ', ""),
        ('"slack"', '"kernels"'),
        ('"cost": ["1"]', '"cost": ["(0,1)"]'),
        (
            '"cost"',
            '"radii": {"offset": "1", "cost": ["0"], "entries": [], "equations": []}, "cost"',
        ),
    ],
    ALGEBRAIC / "irrational.json": [('"offset": "5", ', ""), ('["(0,2)"]', "[2]")],
    RELEASED / "0.2.0/cone.json.gz": [
        ('"quadratic": 3', shape)
        for shape in [
            '"quadratic": 0',
            '"rotated": 1',
            '"quadratic": 3, "rotated": 3',
            "",
            '"exponential": 3',
        ]
    ],
}


@pytest.mark.parametrize(
    ("path", "old", "new"), [(path, *edit) for path, edits in EDITS.items() for edit in edits]
)
def test_the_schemas_refuse_what_the_checker_refuses(path, old, new):
    text = text_of(path).replace(old, new)
    assert not any(schema.is_valid(json.loads(text)) for schema in SCHEMAS.values())
    Path("edited.json").write_text(text)
    with pytest.raises((sdpcert.Unreadable, sdpcert.Rejected), match="edited.json"):
        sdpcert.verify("edited.json")
