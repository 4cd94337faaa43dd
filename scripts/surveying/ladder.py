"""The programs that the survey climbs, named as certificates name them.

A cut is named by its level and size: `triple+1000` by density, and `triple+1000d` by distance.
A level with the splits that rule out 2279 words is `quadruple=2279`.
`best` is `certify code --best`, and `best:triple` the same on one program.
"""

import re
from functools import cache
from typing import NamedTuple

BEST = "best"
TRIPLE = "triple"
EMPTY = "empty"
B4 = "0:1,1:1,2:1"
A4 = "quadruple"
B5 = "0:1,1:1,2:1,3:1"
A4_AND_TRIPLES = "0:2,2:1,3:1"
A5 = "0:2,1:2,3:1"


class Step(NamedTuple):
    start: str
    end: str
    # A guess at the share that the step takes off the optimum, until results tell better.
    usual_gain: float


class Cut(NamedTuple):
    level: str
    variables: int
    is_by_distance: bool

    def __str__(self) -> str:
        return f"{self.level}+{self.variables}{'d' * self.is_by_distance}"


def cut(program: str) -> Cut | None:
    found = re.fullmatch(r"([^+]+)\+([1-9][0-9]{0,8})(d?)", program)
    return Cut(found[1], int(found[2]), bool(found[3])) if found else None


class ExactSize(NamedTuple):
    level: str
    size: int

    def __str__(self) -> str:
        return f"{self.level}={self.size}"


def exact_size(program: str) -> ExactSize | None:
    found = re.fullmatch(r"([^=]+)=([1-9][0-9]{0,18})", program)
    return ExactSize(found[1], int(found[2])) if found else None


def addition(program: str) -> Cut | ExactSize | None:
    """The certificate of such a program has no primal point to name it."""
    return cut(program) or exact_size(program)


def is_best(program: str) -> bool:
    return program == BEST or program.startswith(f"{BEST}:")


def within_best(program: str) -> str:
    """The one program that the search is held to, if there is one."""
    return program.removeprefix(BEST).removeprefix(":")


FIVE_WORDS = (Step(A4, A4_AND_TRIPLES, 0.03), Step(A4_AND_TRIPLES, A5, 0.02))
STEPS = {
    "binary": (Step(TRIPLE, A4, 0.05), *FIVE_WORDS),
    # The blocks 0:2 are dense here, so five words can be cheaper without them.
    "constant-weight": (
        Step(TRIPLE, B4, 0.03),
        Step(B4, A4, 0.01),
        Step(B4, B5, 0.03),
        Step(B5, A4_AND_TRIPLES, 0.005),
        *FIVE_WORDS,
    ),
    "q-ary": (
        Step(TRIPLE, B4, 0.02),
        Step(TRIPLE, EMPTY, 0.03),
        Step(B4, A4, 0.02),
        Step(EMPTY, A4, 0.003),
        *FIVE_WORDS,
    ),
}


def rung(program: str) -> str:
    """A3 lacks only the complements that `triple` has, which seldom matter."""
    return TRIPLE if program == "0:1,1:1" else program


@cache
def below(family: str, program: str) -> frozenset[str]:
    """The programs that are not worth solving after this one, itself included."""
    starts = [step.start for step in STEPS[family] if step.end == rung(program)]
    return frozenset([rung(program)]).union(*(below(family, start) for start in starts))


def words(program: str) -> int:
    named = {"delsarte": 2, TRIPLE: 3, EMPTY: 4, A4: 4}
    if program in named:
        return named[program]
    if is_best(program):
        return words(within_best(program) or TRIPLE)
    if part := cut(program):
        return words(part.level) + 1
    if exact := exact_size(program):
        return words(exact.level)
    stems = (stem.partition(":") for stem in program.split(","))
    return max(int(s) + 2 * int(t) for s, _, t in stems)


def option(program: str) -> list[str]:
    if is_best(program):
        return ["--best", *(option(own) if (own := within_best(program)) else [])]
    if part := cut(program):
        rule = "distance" if part.is_by_distance else "density"
        return [*option(part.level), "--cut", str(part.variables), "--cut-by", rule]
    if exact := exact_size(program):
        return [*option(exact.level), "--rule-out", str(exact.size)]
    return ["--stems" if ":" in program else "--level", program]


def file_name(program: str) -> str:
    return program.replace(":", "").replace(",", "-")
