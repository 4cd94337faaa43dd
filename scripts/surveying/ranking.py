"""Which program to solve next: the one with the most chance of a record for its cost.

A step of the ladder must take a known share off a cell's optimum to beat the record. Each cell
that has made the step votes on whether it will, with more weight the nearer its parameters are.
The chance is a heuristic for ordering the work, and has not been calibrated.
"""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass

from . import ladder
from .cells import Cell
from .results import Job, Result

# Three words have been tried on nearly every cell, but they open the way to the next step.
FIRST_CHANCE = 0.03
# The weight of a step's usual gain, where a vote of the next cell in the table has 1/2.
USUAL_WEIGHT = 0.3
# An optimum that the last step did not move tends to rest on a counting bound, and to stay there.
STUCK_GAIN, STUCK_FACTOR = 1e-4, 0.2
# With one word more, the number of variables is raised to a little more than this power.
GROWTH = {(3, 4): 1.95, (4, 5): 1.55}
# The search for the best bound gains about this share over a program's optimum.
BEST_GAIN = 0.003

Solved = Mapping[Cell, Mapping[str, Result]]


@dataclass(frozen=True)
class Candidate:
    job: Job
    target: int
    chance: float
    # The result that the step starts from.
    start: Result | None

    @property
    def guessed_seconds(self) -> float:
        """On the low side, so that a dry run is spent only on what may deserve the next turn."""
        if self.start is None:
            return 1.0
        words = ladder.words(self.start.job.program), ladder.words(self.job.program)
        variables: float = self.start.variables ** GROWTH.get(words, 1.0)
        return max(1.0, 2 * (self.start.seconds or 0), (variables / 700) ** 2)


def gain(start: Result, end: Result) -> float:
    """The logarithm of the factor by which the optimum provably fell."""
    return math.log(max(start.low / end.high, 1.0))


def nearness(a: Cell, b: Cell) -> float:
    return 1 / (1 + (a.n - b.n) ** 2 + (a.d - b.d) ** 2 + (a.w - b.w) ** 2 + 4 * (a.q - b.q) ** 2)


def gains(solved: Solved, family: str, step: ladder.Step) -> dict[Cell, float]:
    return {
        cell: gain(own[step.start], own[step.end])
        for cell, own in solved.items()
        if cell.family == family and step.start in own and step.end in own
    }


def chance(start: Result, target: int, usual_gain: float, seen: Mapping[Cell, float]) -> float:
    needed = math.log(max(start.high / target, 1.0))
    votes = [(USUAL_WEIGHT, usual_gain)]
    votes += [(nearness(start.job.cell, cell), gained) for cell, gained in seen.items()]
    # A vote is the chance that an exponential variable with its mean exceeds what is needed.
    ayes = sum(weight * math.exp(-needed / mean) for weight, mean in votes if mean > 0)
    return ayes / sum(weight for weight, _ in votes)


def is_stuck(start: Result, own: Mapping[str, Result]) -> bool:
    cell, program = start.job
    earlier = [own[p] for p in ladder.below(cell.family, program) - {program} if p in own]
    earlier = [result for result in earlier if result is not start]
    return bool(earlier) and all(gain(result, start) < STUCK_GAIN for result in earlier)


def candidates(targets: Mapping[Cell, int], results: Iterable[Result]) -> Iterator[Candidate]:
    solved: dict[Cell, dict[str, Result]] = defaultdict(dict)
    for result in results:
        solved[result.job.cell][ladder.rung(result.job.program)] = result
    seen = {
        (f, step): gains(solved, f, step) for f, steps in ladder.STEPS.items() for step in steps
    }
    for cell, target in targets.items():
        own, family = solved[cell], cell.family
        done = {lower for program in own for lower in ladder.below(family, program)}
        if ladder.TRIPLE not in done:
            yield Candidate(Job(cell, ladder.TRIPLE), target, FIRST_CHANCE, None)
        levels = [own[step.end] for step in ladder.STEPS[family] if step.end in own]
        levels += [own[ladder.TRIPLE]] if ladder.TRIPLE in own else []
        for level in levels:
            if (program := f"{ladder.BEST}:{level.job.program}") not in own:
                yield Candidate(
                    Job(cell, program), target, chance(level, target, BEST_GAIN, {}), level
                )
        steps = [step for step in ladder.STEPS[family] if step.start in own]
        # Of two ways to a program, the one from the lower optimum tells more.
        for step in sorted(steps, key=lambda step: own[step.start].high):
            if step.end not in done:
                done.add(step.end)
                start = own[step.start]
                odds = chance(start, target, step.usual_gain, seen[family, step])
                odds *= STUCK_FACTOR if is_stuck(start, own) else 1
                yield Candidate(Job(cell, step.end), target, odds, start)
