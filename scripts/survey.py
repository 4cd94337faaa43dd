#!/usr/bin/env python3
"""Looks for new upper bounds on the open cells of the tables. See docs/guide/survey.md."""

import argparse
import math
import os
import re
import signal
import sys
import time
from collections.abc import Callable, Iterator, Sequence
from fnmatch import fnmatchcase
from itertools import islice
from pathlib import Path

from surveying import keeping, ladder, slurm
from surveying.cells import Cell
from surveying.files import ROOT, Refusal, write
from surveying.planning import Limits, Plan, ranked
from surveying.programs import Programs, Stopped, Unproved, processor_seconds
from surveying.published import Published
from surveying.ranking import candidates
from surveying.results import Job, Result, read_results, write_results
from surveying.workshop import Workshop


class Survey:
    def __init__(self, options: argparse.Namespace) -> None:
        self.options = options
        self.programs = Programs(options.programs, options.threads)
        self.workshop = Workshop(options.work, self.programs)
        self.published = Published.read(ROOT / "tables")
        self.table: Path = options.certificates / "survey.csv"
        self.deadline = time.monotonic() + getattr(options, "budget", math.inf)
        if not options.certificates.is_dir():
            raise Refusal(f"{options.certificates} is not a folder")

    def results(self) -> dict[Job, Result]:
        """Read anew each time, since other processes may have finished jobs."""
        return {row.job: row for row in [*self.workshop.results(), *read_results(self.table)]}

    def save(self, *more: Result) -> None:
        write_results(self.table, [*self.results().values(), *more])

    def plans(self, without: Sequence[Job] = ()) -> Iterator[Plan]:
        options, results = self.options, self.results().values()
        best = self.published.with_ours((row.job.cell, row.at_most) for row in results)
        targets = {
            cell: target
            for cell, target in self.published.targets(best).items()
            if any(fnmatchcase(str(cell), p) or p == cell.family for p in options.only or ["*"])
        }
        if not targets:
            raise Refusal("--only matches no open cell; try a family, 'A(17,6)' or 'A(3?,10,*)'")
        wanted = (
            candidate
            for candidate in candidates(targets, results)
            if candidate.job not in without
            and options.words in (None, ladder.words(candidate.job.program))
        )
        seconds = options.job_time * options.threads
        limits = Limits(seconds, options.memory, options.least_chance, self.deadline)
        return ranked(wanted, self.workshop, limits)

    def describe(self, result: Result) -> str:
        cell = result.job.cell
        interval = f"{result.job}: optimum {result.optimum}"
        if cell not in self.published.printed or cell not in self.published.bounds:
            return f"{interval}; no published bound"
        verdict = "NEW, below" if self.published.is_new(cell, result.at_most) else "known:"
        return f"{interval}; {verdict} {self.published.bounds[cell].value}"

    def run(self) -> None:
        tried: list[Job] = []
        self.save()
        while plan := next((plan for plan in self.plans(tried) if plan.size), None):
            left = self.deadline - time.monotonic()
            if left <= 0 or plan.size is None:
                break
            job = plan.candidate.job
            tried.append(job)
            try:
                seconds = min(left, self.options.job_time)
                result = self.workshop.solve(
                    job, plan.size.variables, plan.candidate.target, seconds
                )
            except Unproved as failure:
                print(f"failed: {failure}", flush=True)
                continue
            self.save()
            print(self.describe(result) if result else f"{job}: unfinished", flush=True)
        end = "the budget is spent" if time.monotonic() >= self.deadline else "no more jobs fit"
        print(f"{end}, after {in_words(processor_seconds())} of processor time")

    def rank(self) -> None:
        rows = [("cell", "record", "so far", "next program", "chance", "variables", "MB", "time")]
        for plan in islice(self.plans(), self.options.jobs):
            candidate, size = plan.candidate, plan.size
            rows.append(
                (
                    str(candidate.job.cell),
                    str(candidate.target),
                    f"{candidate.start.high:.2f}" if candidate.start else "",
                    candidate.job.program,
                    f"{candidate.chance:.2f}",
                    str(size.variables) if size else "?",
                    f"{size.megabytes:.0f}" if size else "?",
                    in_words(plan.seconds) + ("" if size else "?"),
                )
            )
        widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
        for row in rows:
            print("  ".join(map(str.rjust, row, widths)))

    def slurm(self) -> None:
        options = self.options
        sized = ((plan.candidate.job, plan.size) for plan in self.plans() if plan.size)
        jobs = dict(islice(sized, options.jobs))
        if not jobs:
            raise Refusal("no job fits; raise --job-time, --memory or --budget")
        solve = [sys.executable, str(Path(__file__).resolve()), "solve"]
        solve += ["--programs", str(Path(self.programs.find("certify")).parent)]
        solve += ["--work", str(self.workshop.folder)]
        write(options.output, slurm.job_array(jobs, solve, options.threads, self.workshop.folder))
        total = in_words(sum(size.seconds for size in jobs.values()))
        print(f"wrote {options.output}: {len(jobs)} jobs, about {total} of processor time")

    def solve(self) -> None:
        cell = self.options.cell.normal()
        size = self.workshop.size(Job(cell, self.options.program))
        job = Job(cell, size.program)
        known = self.published.bounds.get(cell)
        target = known.value if known else 0
        result = self.workshop.solve(job, size.variables, target, self.options.job_time)
        if result is None:
            raise Unproved(f"{job} is unfinished: its time ran out, or another process has it")
        print(self.describe(result))

    def collect(self) -> None:
        self.save()
        folder, listed = self.options.certificates, self.results()
        for result in keeping.unlisted(folder, listed, self.published, self.workshop):
            self.save(result)
        print(f"{self.table} has {len(self.results())} results")

    def keep(self) -> None:
        self.save()
        lines = 0
        for line in keeping.keep(self.options.certificates, self.published, self.workshop):
            print(line, flush=True)
            lines += 1
        print("now run scripts/records.py" if lines else "nothing new to keep")


def in_words(seconds: float) -> str:
    if seconds < 120:
        return f"{seconds:.0f} s"
    return f"{seconds / 60:.0f} min" if seconds < 7200 else f"{seconds / 3600:.1f} h"


def quantity(units: dict[str, float], example: str) -> Callable[[str], float]:
    def parse(text: str) -> float:
        found = re.fullmatch(r"([0-9]{1,9}(?:\.[0-9]+)?)([a-zA-Z]?)", text)
        if not found or found[2] not in units:
            raise argparse.ArgumentTypeError(f"'{text}' is not {example}")
        return float(found[1]) * units[found[2]]

    return parse


def count(text: str) -> int:
    if not re.fullmatch("[1-9][0-9]{0,5}", text):
        raise argparse.ArgumentTypeError(f"'{text}' is not a count from 1 to 999999")
    return int(text)


def chance(text: str) -> float:
    if not re.fullmatch(r"0|0?\.[0-9]+|1(\.0+)?", text):
        raise argparse.ArgumentTypeError(f"'{text}' is not a chance such as 0.05")
    return float(text)


def cell(text: str) -> Cell:
    try:
        return Cell.parse(text)
    except ValueError as cause:
        raise argparse.ArgumentTypeError(str(cause)) from None


def program(text: str) -> str:
    own = ladder.within_best(text) or text if ladder.is_best(text) else text
    more = ladder.addition(own)
    if not re.fullmatch("[a-z0-9:,]{1,60}", more.level if more else own):
        raise argparse.ArgumentTypeError(
            f"'{text}' is not a level or a list of stems, alone or with +CUT or =SIZE"
        )
    return text


def parser() -> argparse.ArgumentParser:
    duration = quantity({"": 1, "s": 1, "m": 60, "h": 3600, "d": 86400}, "a time such as 90s or 2h")
    megabytes = quantity({"M": 1, "G": 1000}, "a size such as 500M or 16G")
    top = argparse.ArgumentParser(description=__doc__)
    commands = top.add_subparsers(dest="command", required=True)

    def command(name: str, about: str) -> Callable[..., object]:
        add = commands.add_parser(name, help=about, description=about).add_argument
        add("--programs", type=Path, metavar="DIR", help="has certify and verify (default: PATH)")
        add("--work", type=Path, metavar="DIR", default=ROOT / "survey", help="default: survey/")
        add(
            "--certificates",
            type=Path,
            metavar="DIR",
            default=ROOT / "certificates",
            help="has survey.csv (default: certificates/)",
        )
        add(
            "--threads",
            type=count,
            default=os.cpu_count() or 1,
            help="a job's cores (default: all)",
        )
        return add

    def choosing(name: str, about: str, budget: str, job_time: str) -> Callable[..., object]:
        add, default = command(name, about), " (default: %(default)s)"
        add("--budget", type=duration, default=budget, help="this command's time" + default)
        add("--job-time", type=duration, default=job_time, help="a job's time" + default)
        add("--memory", type=megabytes, default="16G", help="a job's memory" + default)
        add("--least-chance", type=chance, default=0.01, help="of a record" + default)
        add("--words", type=int, choices=(3, 4, 5), help="only programs on so many words")
        add(
            "--only",
            action="append",
            metavar="CELLS",
            help="binary, constant-weight, q-ary, or a pattern such as 'A(3?,10,*)'; may be repeated",
        )
        return add

    choosing("run", "solve the most promising programs, or go on with them", "1h", "10m")
    add = choosing("rank", "list what to solve next; the budget is for dry runs", "0s", "30d")
    add("--jobs", type=count, default=30, help="how many to list (default: 30)")
    add = choosing("slurm", "write the most promising jobs as a Slurm job array", "10m", "1d")
    add("--jobs", type=count, default=100, help="the most tasks (default: 100)")
    add("-o", "--output", type=Path, required=True, help="the file for sbatch")
    add = command("solve", "solve one program, or go on with it; writes only to the work folder")
    add("cell", type=cell, help="such as 'A(17,6)', 'A(17,6,7)' or 'A_4(6,3)'")
    add(
        "program",
        type=program,
        help="a level, stems such as 2:1,3:1, a cut such as triple+3000, a size to rule out: quadruple=672; or best, or best:triple",
    )
    add("--job-time", type=duration, help="stop after this time (default: never)")
    command("collect", "add finished jobs and shipped certificates to survey.csv")
    command("keep", "cross-check new records, and ship them and the results that were costly")
    return top


def main(arguments: Sequence[str] | None = None) -> int:
    options = parser().parse_args(arguments)
    try:
        survey = Survey(options)
        for number in (signal.SIGINT, signal.SIGTERM):
            signal.signal(number, survey.programs.stop)
        getattr(survey, options.command)()
    except Stopped:
        print("stopped; the same command goes on from here", file=sys.stderr)
        return 1
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 1
    except (Unproved, Refusal, OSError) as failure:
        print(f"error: {failure}", file=sys.stderr)
        return 1 if isinstance(failure, Unproved) else 2
    return 0


if __name__ == "__main__":
    sys.exit(main())
