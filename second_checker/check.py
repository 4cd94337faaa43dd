"""The conditions on `dual`: "The check" in docs/format.md."""

from collections.abc import Iterator
from fractions import Fraction
from math import lcm

from .certificate import Block, Certificate, GeneralName, Problem
from .errors import Rejected
from .general import GeneralSum
from .orbits import LinearForm
from .psd import is_psd
from .short import ShortSum


def check(certificate: Certificate) -> Fraction:
    """The bound c0 / -r1, if it proves the claim. Raises Rejected otherwise."""
    for i, block in enumerate(certificate.dual):
        # Y is `lower` with rows and columns scaled alike, so one is PSD if the other is.
        if not is_psd(block.lower):
            raise Rejected(f"dual[{i}]: Y is not positive semidefinite")
    problem = certificate.problem.of_dual()
    form = inner_product(problem, certificate.dual)
    r1 = sum(r for orbit, r in form.coefficients.items() if orbit.size == 1)
    if r1 >= 0:
        raise Rejected("the coefficient of a single word is not negative")
    for orbit, r in form.coefficients.items():
        if orbit.size > 1 and r > 0:
            raise Rejected(f"the coefficient of the orbit {orbit.describe(problem)} is positive")
    bound = Fraction(form.constant, -r1)
    if bound >= certificate.at_most + 1:
        raise Rejected(f"the dual proves at most {bound // 1}, not {certificate.at_most}")
    return bound


def inner_product(problem: Problem, dual: list[Block]) -> LinearForm:
    """The sum of <Y, B(y)>, times a positive number that makes every Y integral."""
    denominator = lcm(*(block.denominator for block in dual))
    least_exponent = min((e for block in dual for e in block.exponents), default=0)
    general, short = GeneralSum(problem), ShortSum(problem)
    for i, block in enumerate(dual):
        entries = weighted_entries(block, denominator, least_exponent)
        try:
            if isinstance(block.name, GeneralName):
                general.add(block.name, block.rows, entries)
            else:
                short.add(block.name, block.rows, entries)
        except Rejected as error:
            raise Rejected(f"dual[{i}]: {error}") from error
    form = LinearForm(problem)
    general.add_to(form)
    if problem.is_plain_binary:
        short.add_to(form)
    return form


def weighted_entries(
    block: Block, denominator: int, least_exponent: int
) -> Iterator[tuple[int, int, int]]:
    """(p, q, weight) for q <= p. B is symmetric, so an entry off the diagonal counts twice."""
    scale = denominator // block.denominator
    shifts = [e - least_exponent for e in block.exponents]
    for p, line in enumerate(block.lower):
        for q, x in enumerate(line):
            if x:
                yield p, q, (1 if p == q else 2) * x * scale << shifts[p] + shifts[q]
