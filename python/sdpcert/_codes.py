"""Bounds on the size of codes."""

from typing import Any, Literal, overload

from sdpcert._arguments import require_path
from sdpcert._progress import Listener
from sdpcert._request import Estimate, Path, Written, count, order, record, result, run
from sdpcert._result import Result


@overload
def code(n: int, d: int, *, dry_run: Literal[False] = False, **options: Any) -> Result: ...
@overload
def code(n: int, d: int, *, dry_run: Literal[True], **options: Any) -> Estimate: ...
def code(  # type: ignore[misc]
    n: int,
    d: int,
    *,
    weight: int | None = None,
    alphabet: int | None = None,
    level: int | str | None = None,
    best: bool = False,
    sharp: bool = False,
    cut: int | None = None,
    cut_by: Literal["density", "distance"] | None = None,
    rule_out: int | None = None,
    decimals: int | None = None,
    code: Path | None = None,
    time_limit: float | None = None,
    checkpoint: Path | None = None,
    output: Path | None = None,
    skip_done: bool = False,
    dry_run: bool = False,
    max_work: int | None = None,
    max_memory: int | None = None,
    progress: bool | Listener = True,
) -> Result | Estimate:
    """Bounds the size of a code of length n and minimum distance d, as `certify code` does.

    level: a number of words, a level's name, or stems such as "0:2,2:1,3:1".
    best: choose programs, further inequalities and lemmas, within time_limit or about a minute.
    cut, cut_by: add the blocks on one more word, cut to so many more variables by this rule.
    rule_out: prove that no binary code has this many words; with best, the first size to try.
    decimals: how many decimals of the program's optimum to settle; 3 by default.
    code: a file with one word a line, which gives the lower bound.
    checkpoint: a file to resume from, which is kept up to date.
    The other keywords are those of `certify`.
    """
    ordered = order(
        "code",
        _cell(n, d, weight, alphabet),
        level=level,
        best=best,
        sharp=sharp,
        cut=cut,
        cut_by=cut_by,
        rule_out=rule_out,
        decimals=decimals,
        code=code,
        time_limit=time_limit,
        checkpoint=checkpoint,
        output=output,
        skip_done=skip_done,
        dry_run=dry_run,
        max_work=max_work,
        max_memory=max_memory,
    )
    outcome = run(ordered, progress)
    return record(Estimate, outcome) if dry_run else result(outcome)


def export(
    n: int,
    d: int,
    output: Path,
    *,
    weight: int | None = None,
    alphabet: int | None = None,
    level: int | str | None = None,
    margin: float | None = None,
) -> Written:
    """Writes the program for a code in SDPA's sparse format, for any solver.

    `certify(output, answer=...)` then turns the solver's answer into a bound on the code.
    margin: the slack asked of every inequality, which must exceed the solver's error; 1e-7 by default.
    """
    require_path("output", output)
    cell = _cell(n, d, weight, alphabet)
    return record(Written, run(order("export", cell, output=output, level=level, margin=margin)))


def _cell(n: int, d: int, weight: int | None, alphabet: int | None) -> tuple[int | None, ...]:
    return (
        count("n", n),
        count("d", d),
        None if weight is None else count("weight", weight),
        2 if alphabet is None else count("alphabet", alphabet),
    )
