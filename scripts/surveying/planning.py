"""The ranked jobs that fit the limits, with as few dry runs as will tell."""

import heapq
import math
import time
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from .programs import Size
from .ranking import Candidate
from .workshop import Workshop

# A program takes at least this many times as long to solve as to size.
SOLVING_OVER_SIZING = 10


@dataclass(frozen=True)
class Limits:
    # Those of one job, in processor time.
    seconds: float = math.inf
    megabytes: float = math.inf
    least_chance: float = 0.0
    # When dry runs must end, by time.monotonic.
    deadline: float = math.inf


@dataclass(frozen=True)
class Plan:
    candidate: Candidate
    size: Size | None
    # The processor time that is left to spend.
    seconds: float

    @property
    def merit(self) -> float:
        return self.candidate.chance / self.seconds


def plan(candidate: Candidate, workshop: Workshop) -> Plan:
    size = workshop.known_size(candidate.job)
    if not isinstance(size, Size):
        return Plan(candidate, None, max(candidate.guessed_seconds, SOLVING_OVER_SIZING * size))
    spent = workshop.spent(candidate.job)
    # Time without a checkpoint went on building the program, which a dry run can underrate.
    has_checkpoint = workshop.file(candidate.job, "checkpoint").exists()
    left = size.seconds - spent if has_checkpoint else size.seconds + spent
    return Plan(candidate, size, max(left, size.seconds / 10, 1.0))


def ranked(candidates: Iterable[Candidate], workshop: Workshop, limits: Limits) -> Iterator[Plan]:
    """The best first. A plan has no size if there was no time for its dry run."""
    queue: list[tuple[float, int, bool, Plan]] = []

    def offer(number: int, candidate: Candidate, is_tried: bool) -> None:
        new = plan(candidate, workshop)
        if new.seconds <= limits.seconds and not (
            new.size and new.size.megabytes > limits.megabytes
        ):
            heapq.heappush(queue, (-new.merit, number, is_tried, new))

    for number, candidate in enumerate(candidates):
        if candidate.chance >= limits.least_chance and not workshop.has_failed(candidate.job):
            offer(number, candidate, False)
    while queue:
        _, number, is_tried, best = heapq.heappop(queue)
        left = limits.deadline - time.monotonic()
        if best.size or is_tried or left <= 0:
            yield best
        else:
            patience = min(left, max(2.0, limits.seconds / SOLVING_OVER_SIZING))
            workshop.size_within(best.candidate.job, patience if patience < math.inf else None)
            offer(number, best.candidate, True)
