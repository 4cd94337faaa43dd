"""From a file to a Certificate. Whether its blocks and splits exist is left to the check."""

import re
from math import lcm
from pathlib import Path

from .certificate import (
    Block,
    Certificate,
    GeneralName,
    Problem,
    Row,
    Segment,
    ShortName,
    Split,
    Splits,
)
from .errors import Rejected
from .values import Value, load

MAX_LENGTH = 64
MAX_BINARY_EXPONENT = 2**15

KIND_FIELDS = {"binary-code": (), "constant-weight-code": ("w",), "q-ary-code": ("q",)}
FAMILY_FIELDS = {
    "stem": ("t", "segments"),
    "absent": ("t", "segments"),
    "empty": ("w", "k", "l"),
    "pair": ("m", "k", "l", "sign"),
    "complement": ("l",),
}
UNCHECKED_PARTS = {"code": ("words", "generators"), "primal": ("level", "values")}


def read(path: Path) -> Certificate:
    top = load(path)
    top.field("format").one_of(["sdpcert/1"])
    problem = read_problem(top.field("problem"))
    top.allow_only("format", "problem", "claim", "dual", "splits", *UNCHECKED_PARTS)
    for part, fields in UNCHECKED_PARTS.items():
        if value := top.optional(part):
            value.allow_only(*fields)
    claim = top.field("claim")
    claim.allow_only("at_least", "at_most")
    dual = top.optional("dual")
    splits = read_splits(given) if (given := top.optional("splits")) else None
    if splits is not None and dual is None:
        raise Rejected("there are splits without a dual")
    at_most = claim.optional("at_most") or claim.refuse("no at_most; only upper bounds are checked")
    if dual is None:
        raise Rejected("at_most is claimed without a dual")
    return Certificate(problem, at_most.integer(), list(map(read_block, dual.elements())), splits)


def read_problem(value: Value) -> Problem:
    fields = KIND_FIELDS[value.field("kind").one_of(KIND_FIELDS)]
    value.allow_only("kind", "n", "d", *fields)
    n = value.field("n").integer(1, MAX_LENGTH)
    d = value.field("d").integer(1)
    q = value.field("q").integer(3, 36) if "q" in fields else 2
    w = value.field("w").integer(0, n) if "w" in fields else None
    return Problem(n, d, q, w)


def read_block(value: Value) -> Block:
    family = value.field("family").one_of(FAMILY_FIELDS)
    value.allow_only("family", "rows", "lower", "exponents", *FAMILY_FIELDS[family])
    name: GeneralName | ShortName
    if "segments" in FAMILY_FIELDS[family]:
        segments = tuple(map(read_segment, value.field("segments").elements()))
        name = GeneralName(family, value.field("t").integer(1), segments)
    else:
        name = read_short_name(family, value)
    counts = 2 if isinstance(name, ShortName) else None
    rows = [read_row(row, counts) for row in value.field("rows").elements()]

    lines = value.field("lower").elements(len(rows))
    entries = [line.numbers(p + 1) for p, line in enumerate(lines)]
    denominator = lcm(*{x.denominator for line in entries for x in line})
    lower = [[x.numerator * (denominator // x.denominator) for x in line] for line in entries]

    exponents = [0] * len(rows)
    if given := value.optional("exponents"):
        limit = MAX_BINARY_EXPONENT
        exponents = [e.integer(-limit, limit) for e in given.elements(len(rows))]
    return Block(name, rows, lower, denominator, exponents)


def read_short_name(family: str, value: Value) -> ShortName:
    given = {f: value.field(f).integer(-1 if f == "sign" else 0) for f in FAMILY_FIELDS[family]}
    sign = given.get("sign", 1)
    if abs(sign) != 1:
        value.field("sign").refuse("must be 1 or -1")
    return ShortName(family, given.get("w", given.get("m", 0)), given.get("k", 0), given["l"], sign)


def read_segment(value: Value) -> Segment:
    value.allow_only("column", "basis", "shape")
    column = value.field("column")
    if not re.fullmatch("[0-9]*", column.text()):
        column.refuse("expected digits")
    shape = tuple(part.integer() for part in value.field("shape").elements())
    return Segment(tuple(map(int, column.text())), value.field("basis").integer(), shape)


def read_row(value: Value, counts: int | None) -> Row:
    return None if value.data is None else tuple(c.integer() for c in value.elements(counts))


def read_splits(value: Value) -> Splits:
    value.allow_only("size", "terms")
    terms = list(map(read_split, value.field("terms").elements()))
    return Splits(value.field("size").integer(), terms)


def read_split(value: Value) -> Split:
    value.allow_only("m", "checks", "multiplier")
    pairs = (check.elements(2) for check in value.field("checks").elements())
    checks = [(a.integer(), b.integer()) for a, b in pairs]
    return Split(value.field("m").integer(), checks, value.field("multiplier").number())
