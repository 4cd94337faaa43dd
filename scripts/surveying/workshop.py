"""The work folder, where each job has files of its own, so that jobs can run side by side.

.size        what the dry run said, or how long it ran without an answer
.checkpoint  where certify goes on; with .seconds, the processor time so far
.log         all that certify printed
.json.gz     the best certificate so far
.result      the job's row, once it is done; or .failed, with the reason
"""

import fcntl
import json
import os
import time
from dataclasses import asdict
from pathlib import Path
from typing import IO

from . import ladder
from .files import Refusal, write
from .programs import (
    Programs,
    Size,
    Stopped,
    Unproved,
    code_command,
    objects_in,
    processor_seconds,
    reason,
)
from .results import Job, Result, read_results, write_results

# A run to 0 decimals ends with an integer inside its enclosure only if that is narrower than this.
WIDEST_STRADDLE = 0.11


class Workshop:
    def __init__(self, folder: Path, programs: Programs) -> None:
        self.folder, self.programs = folder.absolute(), programs

    def file(self, job: Job, ending: str) -> Path:
        return self.folder / f"{job.name}.{ending}"

    def results(self) -> list[Result]:
        return [row for path in sorted(self.folder.glob("*.result")) for row in read_results(path)]

    def has_failed(self, job: Job) -> bool:
        return self.file(job, "failed").exists()

    def spent(self, job: Job) -> float:
        try:
            return float(self.file(job, "seconds").read_text())
        except (FileNotFoundError, ValueError):
            return 0.0

    def known_size(self, job: Job) -> Size | float:
        """The size, or else the seconds that have not been enough to find it."""
        try:
            saved = json.loads(self.file(job, "size").read_text())
            return Size(**saved) if isinstance(saved, dict) else float(saved)
        except (FileNotFoundError, ValueError, TypeError):
            return 0.0

    def size(self, job: Job) -> Size:
        size = self.size_within(job, None)
        assert size, "a dry run without a limit gives an answer"
        return size

    def size_within(self, job: Job, seconds: float | None) -> Size | None:
        known = self.known_size(job)
        if isinstance(known, Size):
            return known
        if seconds is not None and seconds <= known:
            return None
        size = self.programs.size(job, seconds)
        self.folder.mkdir(parents=True, exist_ok=True)
        write(self.file(job, "size"), json.dumps(asdict(size) if size else seconds))
        return size

    def solve(self, job: Job, variables: int, target: int, seconds: float | None) -> Result | None:
        """Starts or resumes the job. None if its time ran out, or another process has it."""
        self.folder.mkdir(parents=True, exist_ok=True)
        with self.file(job, "log").open("a+b") as log:
            try:
                fcntl.flock(log, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except BlockingIOError:
                return None
            except OSError:
                pass  # Some clusters' file systems have no locks.
            if done := read_results(self.file(job, "result")):
                return done[0]
            start = time.monotonic()
            # Decimals matter only if the optimum may yet lie just below the bound to beat.
            # Splits give no certificate unless it does, so they get decimals at once.
            stages = [["--decimals", "0"], ["--decimals", "3"]]
            stages = [["--decimals", "2"]] if ladder.exact_size(job.program) else stages
            stages = [[*own, "--checkpoint", str(self.file(job, "checkpoint"))] for own in stages]
            if ladder.is_best(job.program):
                limit = [] if seconds is None else ["--time-limit", f"{0.9 * seconds:.3f}"]
                stages = [[*limit, *(["--rule-out", str(target)] if target else [])]]
            for options in stages:
                left = None if seconds is None else seconds - (time.monotonic() - start)
                if not self.certify(job, options, log, left):
                    return None
                proof = self.programs.verify(self.file(job, "json.gz"))
                result = Result.of_proof(job, variables, proof, self.spent(job))
                if not max(result.low, result.high - WIDEST_STRADDLE) < target <= result.at_most:
                    break
            write_results(self.file(job, "result"), [result])
            for ending in ("checkpoint", "seconds", "failed"):
                self.file(job, ending).unlink(missing_ok=True)
            return result

    def certify(self, job: Job, options: list[str], log: IO[bytes], seconds: float | None) -> bool:
        """Whether it got to the end."""
        command = [*code_command(job, self.programs.threads), *options]
        command += ["-o", str(self.file(job, "json.gz"))]
        start, before = log.seek(0, os.SEEK_END), processor_seconds()
        status = self.programs.call(command, log, seconds)
        write(self.file(job, "seconds"), f"{self.spent(job) + processor_seconds() - before}\n")
        log.seek(start)
        said = log.read().decode(errors="replace").strip()

        if status == 0:
            return True
        if self.programs.is_stopping:
            raise Stopped
        if status is None or any("stopped" in item for item in objects_in(said)):
            return False
        cause = reason(said, status)
        if status == 2:
            raise Refusal(f"{job}: {cause}")
        write(self.file(job, "failed"), f"{cause}\n")
        raise Unproved(f"{job}: {cause}")
