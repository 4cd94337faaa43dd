"""What a certificate says, as far as its upper bound needs."""

from dataclasses import dataclass
from fractions import Fraction
from math import comb

Row = tuple[int, ...] | None


@dataclass(frozen=True)
class Problem:
    """Codes of length n and distance d over q symbols, of constant weight if w is given."""

    n: int
    d: int
    q: int = 2
    w: int | None = None

    @property
    def is_plain_binary(self) -> bool:
        return self.q == 2 and self.w is None

    @property
    def word_count(self) -> int:
        return self.q**self.n if self.w is None else comb(self.n, self.w)

    @property
    def most_words_in_a_variable(self) -> int:
        return 7 if self.is_plain_binary else 6 if self.q == 2 else 5

    def of_dual(self) -> "Problem":
        """A parity bit makes the distance of a plain binary code even."""
        return Problem(self.n + 1, self.d + 1) if self.is_plain_binary and self.d % 2 else self

    def __str__(self) -> str:
        alphabet = "" if self.q == 2 else f"_{self.q}"
        weight = "" if self.w is None else f",{self.w}"
        return f"A{alphabet}({self.n},{self.d}{weight})"


@dataclass(frozen=True)
class Segment:
    column: tuple[int, ...]
    basis: int
    shape: tuple[int, ...]


@dataclass(frozen=True)
class GeneralName:
    family: str
    t: int
    segments: tuple[Segment, ...]


@dataclass(frozen=True)
class ShortName:
    """`h` is the file's w or m, and `ell` its l."""

    family: str
    h: int
    k: int
    ell: int
    sign: int


@dataclass(frozen=True)
class Block:
    """Y(p,q) = lower[p][q] / denominator * 2^(exponents[p] + exponents[q]), for q <= p."""

    name: GeneralName | ShortName
    rows: list[Row]
    lower: list[list[int]]
    denominator: int
    exponents: list[int]


@dataclass(frozen=True)
class Split:
    m: int
    checks: list[tuple[int, int]]
    multiplier: Fraction


@dataclass(frozen=True)
class Splits:
    """Inequalities that hold for codes of exactly `size` words."""

    size: int
    terms: list[Split]


@dataclass(frozen=True)
class Certificate:
    problem: Problem
    at_most: int
    dual: list[Block]
    splits: Splits | None
