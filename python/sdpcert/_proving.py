"""Finding and checking proofs."""

from __future__ import annotations

import importlib
import pathlib
import sys
import warnings
from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction
from numbers import Real
from os import PathLike, fspath
from typing import TYPE_CHECKING, Any, Literal, cast, overload

from sdpcert import _native
from sdpcert._arguments import listed, require, require_path
from sdpcert._progress import Listener
from sdpcert._request import Estimate, Path, Written, count, order, record, result, run, watching
from sdpcert._result import Result
from sdpcert.errors import DigitsWarning, Error, NotFound, Rejected, Unreadable, _in_file

if TYPE_CHECKING:
    from sdpcert._model.readout import Readout

Data = Literal["meant", "exact"]
Number = int | float | Fraction | Decimal | str

MODELS = {"cvxpy": "Problem", "picos": "Problem", "PEPit": "PEP"}
"""The class of each library's models."""
_FRAGILE = "the theorem seems to hang on the last digits of the problem's numbers"
_RAY_BY_GUESS = "one side is infeasible if sums that nearly cancel are rounded to simpler numbers, but no proof of that was found for the numbers as written"


@overload
def certify(problem: Any, *, dry_run: Literal[False] = False, **options: Any) -> Result: ...
@overload
def certify(problem: Any, *, dry_run: Literal[True], **options: Any) -> Estimate: ...
def certify(  # type: ignore[misc]
    problem: Any,
    *,
    sharp: bool = False,
    data: Data | None = None,
    answer: Path | None = None,
    radius: float | Fraction | None = None,
    tolerance: float | None = None,
    polish: bool = True,
    degree: int | None = None,
    denominator: bool = True,
    maximize: bool = False,
    offset: Number | None = None,
    time_limit: float | None = None,
    output: Path | None = None,
    skip_done: bool = False,
    dry_run: bool = False,
    code: Path | None = None,
    checkpoint: Path | None = None,
    max_work: int | None = None,
    max_memory: int | None = None,
    progress: bool | Listener = True,
) -> Result | Estimate:
    """Proves bounds on the optimum of a problem file or a model of CVXPY, PICOS or PEPit, or that there is none.

    sharp: try for the optimum itself, as a fraction or an algebraic number of degree up to 8.
    data: what the numbers mean; "meant" is the default for a model, and "exact" for a file.
    answer: a solver's file to start from. A model that has been solved starts from its values.
    radius: how far measured data may be off, as a share of the largest in their row.
        Integers, halves and quarters stay exact.
    tolerance: the relative distance of the two bounds to aim for.
    polish: whether the search may solve again, if the answer is not good enough.
    degree, denominator: for a file about polynomials, the highest degree of the proof's terms, and
        whether a sum of squares may multiply the objective.
    maximize, offset: the sense and the constant of the objective, where a file has lost them.
    time_limit: after so many seconds, give the best proof so far.
    output: the certificate's file, which also gets the best proof so far on Ctrl-C.
    skip_done: keep that file if it is already a proof about the problem.
    dry_run: only give an `Estimate` of the cost.
    code, checkpoint: for a program from `export`, as for the function `code`.
    max_work, max_memory: the budgets of reading and checking, in steps and in bytes.
    progress: whether long work reports to standard error, or a function that takes each line.
    """
    if answer is not None:
        require_path("answer", answer)
    given, reading, model = _read(problem, data, radius)
    job: tuple[str, object] = ("solve", given)
    if answer is not None:
        job = ("round", (given, answer))
    elif model and (start := model[1].start(problem)):
        job = ("start", (given, *start))
    ordered = order(
        *job,
        rule=reading,
        sharp=sharp,
        tolerance=tolerance,
        no_polish=not polish,
        degree=degree,
        no_denominator=not denominator,
        maximize=maximize,
        offset=offset,
        time_limit=time_limit,
        output=output,
        skip_done=skip_done,
        dry_run=dry_run,
        code=code,
        checkpoint=checkpoint,
        max_work=max_work,
        max_memory=max_memory,
    )
    outcome = run(ordered, progress)
    if dry_run:
        return record(Estimate, outcome)

    def confirm(found: Result) -> None:
        """A guess may restore feasibility, but must not take it away."""
        if found.status != "bounds" and model and model[1].is_guessed:
            written = _state(problem, "exact")
            again = order("solve", written[0], time_limit=time_limit)
            if result(run(again, progress), *written).status != found.status:
                raise NotFound(_RAY_BY_GUESS)

    return _with_warning(result(outcome, *model or (), confirm=confirm))


def certify_all(
    problems: Path | Iterable[Path],
    *,
    answers: Path | Iterable[Path] | None = None,
    output: Path | None = None,
    jobs: int = 1,
    skip_done: bool = False,
    sharp: bool = False,
    data: Data | None = None,
    radius: float | Fraction | None = None,
    tolerance: float | None = None,
    polish: bool = True,
    degree: int | None = None,
    denominator: bool = True,
    maximize: bool = False,
    offset: Number | None = None,
    time_limit: float | None = None,
    max_work: int | None = None,
    max_memory: int | None = None,
    progress: bool | Listener = True,
) -> dict[pathlib.Path, Result | Error]:
    """Proves many problem files, or folders of them. Each gets its result, or its error.

    answers: a solver's file for each problem, or for a folder a folder of files with the same names.
    output: the folder for the certificates, which `audit` can then judge a table by.
    jobs: how many problems to work on at once.
    The other keywords are those of `certify`, and hold for each problem.
    """
    files, solutions = listed(problems), listed(answers)
    for file in files + solutions:
        require_path("a problem or an answer", file)
    if answers is not None and len(solutions) != len(files):
        raise Unreadable("give each problem with its answer, or a folder of each")
    subjects = files if answers is None else list(zip(files, solutions, strict=True))
    orders = [
        order(
            "solve" if answers is None else "round",
            subject,
            output=output,
            skip_done=skip_done,
            sharp=sharp,
            rule=rule(data, radius, "exact"),
            tolerance=tolerance,
            no_polish=not polish,
            degree=degree,
            no_denominator=not denominator,
            maximize=maximize,
            offset=offset,
            time_limit=time_limit,
            max_work=max_work,
            max_memory=max_memory,
        )
        for subject in subjects
    ]
    with watching(orders, progress) as listener:
        outcomes = dict(_native.request_all(orders, count("jobs", jobs), listener))
    results: dict[pathlib.Path, Result | Error] = {}
    for file in sorted(outcomes):
        outcome = outcomes[file]
        results[file] = outcome if isinstance(outcome, Error) else _with_warning(result(outcome))
    return results


def verify(
    certificate: Path,
    *,
    claim: str | Iterable[str] | None = None,
    problem: Any = None,
    data: Data | None = None,
    radius: float | Fraction | None = None,
    maximize: bool = False,
    offset: Number | None = None,
    cross_check: bool = False,
    max_work: int | None = None,
    max_memory: int | None = None,
) -> Result:
    """Checks a certificate, and raises `Rejected` unless it is a proof.

    claim: one or more that must follow, such as "optimum <= 1/2" or "infeasible".
    problem: the model or file that it must be about.
    data, radius, maximize, offset: how that is read, as for `certify` and with the same defaults.
    cross_check: evaluate everything again in a second arithmetic library.
    max_work, max_memory: the budgets of each file, in steps of about a nanosecond and in bytes.
    """
    require_path("the certificate", certificate)
    claims = listed(claim)
    for text in claims:
        require("a claim", text, str, 'a string, such as "optimum <= 1/2"')

    def check(as_released: bool) -> Result:
        given, reading, model = _read(problem, data, radius, True, as_released)
        ordered = order(
            "check",
            certificate,
            problem=given,
            rule=reading,
            maximize=maximize,
            offset=offset,
            cross_check=cross_check,
            max_work=max_work,
            max_memory=max_memory,
        )
        return result(run(ordered), *model or ())

    try:
        proved = check(False)
    except Rejected as error:
        if isinstance(problem, str | PathLike) or "about another problem" not in str(error):
            raise
        try:
            proved = check(True)
        except Error:
            raise error from None
    with _in_file(certificate):
        for text in claims:
            proved._proof.require(fspath(certificate), text)
    return _with_warning(proved)


def show(
    certificate: Path,
    *,
    latex: bool = False,
    lean: bool = False,
    ldl: bool = False,
    digits: int | None = None,
    max_work: int | None = None,
    max_memory: int | None = None,
) -> str:
    """Checks a certificate, and gives its theorem and exact points as `certify show` prints them."""
    require_path("the certificate", certificate)
    budgets = {"max_work": max_work, "max_memory": max_memory}
    forms = {"latex": latex, "lean": lean, "ldl": ldl}
    return run(order("show", certificate, digits=digits, **forms, **budgets)).text()


def convert(
    problem: Path,
    output: Path,
    *,
    to: Literal["sdpa", "cbf"] | None = None,
    degree: int | None = None,
    denominator: bool = True,
    max_work: int | None = None,
    max_memory: int | None = None,
) -> Written:
    """Writes a problem file exactly, in the format `to` or in the one that ends the name `output`.

    Of a file about polynomials it writes the relaxation, with the keywords of `certify`.
    """
    require_path("the problem", problem)
    require_path("output", output)
    options = {"degree": degree, "no_denominator": not denominator}
    options |= {"max_work": max_work, "max_memory": max_memory}
    return record(Written, run(order("convert", problem, output=output, to=to, **options)))


def rule(data: Data | None, radius: float | Fraction | None, default: Data) -> str:
    """As the native module takes it: "exact", "meant", or the radius."""
    require("data", data, str | None, '"meant" or "exact"')
    require("radius", radius, Real | Decimal | None, "a number")
    if data not in (None, "exact", "meant"):
        raise Unreadable(f'data must be "meant" or "exact", not {data!r}')
    if radius is None:
        return data or default
    if data == "exact":
        raise Unreadable('exact numbers have no radius; leave out radius or data="exact"')
    if not 0 < radius <= 1:
        raise Unreadable(f"give a radius above 0 and at most 1, such as 1e-6, not {radius}")
    return str(radius)


def _read(
    problem: Any,
    data: Data | None,
    radius: float | Fraction | None,
    optional: bool = False,
    as_released: bool = False,
) -> tuple[object, str | None, tuple[_native.Problem, Readout] | None]:
    """The problem as a request takes it, the rule that is yet to be applied to it, and the model."""
    if isinstance(problem, str | PathLike):
        return problem, rule(data, radius, "exact"), None
    reading = rule(data, radius, "meant")
    if optional and problem is None:
        return None, None, None
    model = _state(problem, reading, as_released)
    return model[0], None, model


def _state(
    problem: object, reading: str, as_released: bool = False
) -> tuple[_native.Problem, Readout]:
    library = next(
        (
            m
            for m, name in MODELS.items()
            if isinstance(problem, getattr(sys.modules.get(m), name, ()))
        ),
        None,
    )
    if library is None:
        raise TypeError(
            f"expected a PEPit.PEP, a picos.Problem, a cvxpy.Problem or a path, not {type(problem).__name__}"
        )
    if library != "cvxpy":
        reader = importlib.import_module(f"sdpcert._model.from_{library.lower()}")
        return cast("tuple[_native.Problem, Readout]", reader.translate(problem, reading))
    from sdpcert._model.versions import supported_cvxpy

    with supported_cvxpy():
        from sdpcert._model.translate import translate

    return translate(problem, reading, as_released)


def _with_warning(result: Result) -> Result:
    if result._readout and result._readout.is_meant:
        return result
    if result._proof.hangs_on_digits() or any('data="meant"' in note for note in result.notes):
        message = f'{_FRAGILE}; if they were rounded, use data="meant"'
        warnings.warn(message, DigitsWarning, stacklevel=3)
    return result
