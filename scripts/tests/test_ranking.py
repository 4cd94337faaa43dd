"""Which job comes next."""

from dataclasses import replace
from pathlib import Path

from surveying import ladder
from surveying.cells import Cell
from surveying.ladder import A4, A4_AND_TRIPLES, B4, B5, TRIPLE
from surveying.planning import Limits, ranked
from surveying.programs import Programs, Size
from surveying.ranking import Candidate, candidates
from surveying.results import Job, Result
from surveying.workshop import Workshop

CELL, NEAR, FAR = Cell(30, 10, 9), Cell(31, 10, 9), Cell(18, 6, 6)


def solved(cell: Cell, program: str, optimum: float) -> Result:
    return Result(Job(cell, program), 100, optimum, optimum, int(optimum))


def chances(*results: Result) -> dict[str, float]:
    return {found.job.program: found.chance for found in candidates({CELL: 100}, results)}


def plain(*results: Result) -> set[str]:
    return {program for program in chances(*results) if not ladder.is_best(program)}


def test_a_cut_is_spelt_out_for_certify() -> None:
    assert ladder.words("2:1+50") == 5
    assert ladder.option("2:1+50d") == ["--stems", "2:1", "--cut", "50", "--cut-by", "distance"]


def test_each_solved_level_gets_one_search_for_the_best_bound() -> None:
    near, far = (chances(solved(CELL, TRIPLE, optimum))["best:triple"] for optimum in (100.1, 102))
    assert near > 10 * far
    done = [solved(CELL, TRIPLE, 100.1), solved(CELL, "best:triple", 100)]
    assert "best:triple" not in chances(*done)
    assert ladder.option("best:2:1") == ["--best", "--stems", "2:1"]
    assert ladder.option("best") == ["--best"]
    assert ladder.words("quadruple=2279") == ladder.words("best:triple+9") == 4
    assert ladder.option("2:1=21") == ["--stems", "2:1", "--rule-out", "21"]


def test_the_ladder_is_climbed_a_step_at_a_time() -> None:
    assert plain() == {TRIPLE}
    assert plain(solved(CELL, "0:1,1:1", 110)) == {B4}
    assert plain(solved(CELL, B4, 110)) == {A4, B5}
    assert plain(solved(CELL, A4, 110)) == {A4_AND_TRIPLES}
    assert plain(solved(CELL, ladder.A5, 110)) == set()


def test_an_optimum_nearer_the_record_has_more_chance() -> None:
    near, far = (chances(solved(CELL, TRIPLE, optimum))[B4] for optimum in (100.1, 120))
    assert 0 < far < 0.01 and 0.9 < near < 1


def test_near_cells_count_for_more_than_far_ones() -> None:
    def chance(gaining: Cell, stuck: Cell) -> float:
        starts = [solved(cell, TRIPLE, 103) for cell in (CELL, NEAR, FAR)]
        return chances(*starts, solved(gaining, B4, 90), solved(stuck, B4, 103))[B4]

    assert chance(FAR, NEAR) < chances(solved(CELL, TRIPLE, 103))[B4] < chance(NEAR, FAR)


def test_an_optimum_that_did_not_move_has_less_chance() -> None:
    last = solved(CELL, B4, 100.5)
    stuck, moving = (chances(solved(CELL, TRIPLE, start), last)[A4] for start in (100.5, 110))
    assert stuck < moving / 2


class Sizes(Programs):
    """A dry run gives w seconds and n megabytes, and never ends for w = 13."""

    def __init__(self) -> None:
        super().__init__(None, 1)
        self.asked: list[int] = []

    def size(self, job: Job, seconds: float | None = None) -> Size | None:
        self.asked.append(job.cell.w)
        return None if job.cell.w == 13 else Size(job.program, 1, job.cell.n, job.cell.w)


def candidate(w: int, chance: float, n: int = 30) -> Candidate:
    return Candidate(Job(Cell(n, 10, w), TRIPLE), 100, chance, None)


def order(workshop: Workshop, limits: Limits, *offered: Candidate) -> list[int]:
    return [plan.candidate.job.cell.w for plan in ranked(offered, workshop, limits) if plan.size]


def test_jobs_go_by_chance_over_cost_within_the_limits(tmp_path: Path) -> None:
    workshop = Workshop(tmp_path, Sizes())
    offered = [candidate(10, 0.9), candidate(2, 0.3), candidate(5, 0.05), candidate(3, 1, n=32)]
    assert order(workshop, Limits(), *offered) == [3, 2, 10, 5]
    assert order(workshop, Limits(seconds=9), *offered) == [3, 2, 5]
    assert order(workshop, Limits(megabytes=31, least_chance=0.1), *offered) == [2, 10]


def test_dry_runs_are_made_only_when_needed_and_only_once(tmp_path: Path) -> None:
    sizes = Sizes()
    offered = [candidate(13, 1), candidate(2, 0.9), candidate(3, 0.01)]
    for _ in range(2):
        first = next(ranked(offered, Workshop(tmp_path, sizes), Limits(seconds=100)))
        assert first.candidate is offered[1] and sizes.asked == [13, 2]
    late = replace(Limits(), deadline=0)
    assert order(Workshop(tmp_path, sizes), late, *offered) == [2] and sizes.asked == [13, 2]


def test_time_spent_counts_only_with_a_checkpoint(tmp_path: Path) -> None:
    workshop, begun, other = Workshop(tmp_path, Sizes()), candidate(10, 1), candidate(8, 1)
    workshop.file(begun.job, "seconds").write_text("6")
    assert order(workshop, Limits(seconds=12), begun, other) == [8]
    workshop.file(begun.job, "checkpoint").touch()
    assert order(workshop, Limits(seconds=12), begun, other) == [10, 8]
