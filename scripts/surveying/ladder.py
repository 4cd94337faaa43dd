"""The programs that the survey climbs, named as certificates name them."""

from functools import cache
from typing import NamedTuple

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
    starts = (step.start for step in STEPS[family] if step.end == rung(program))
    return frozenset([rung(program)]).union(*(below(family, start) for start in starts))


def words(program: str) -> int:
    named = {"delsarte": 2, TRIPLE: 3, EMPTY: 4, A4: 4}
    if program in named:
        return named[program]
    stems = (stem.partition(":") for stem in program.split(","))
    return max(int(s) + 2 * int(t) for s, _, t in stems)


def option(program: str) -> list[str]:
    return ["--stems" if ":" in program else "--level", program]


def file_name(program: str) -> str:
    return program.replace(":", "").replace(",", "-")
