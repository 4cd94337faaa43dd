"""Running certify and verify, so that a signal to stop costs no work."""

import json
import os
import resource
import shutil
import signal
import subprocess
import tempfile
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import IO, Any

from . import ladder
from .files import Refusal
from .results import Job

# The search for the best bound takes about so many times as long as its program.
ROUNDS = 5


class Stopped(Exception):
    """A signal asked the survey to stop."""


class Unproved(Exception):
    """A certificate was not found, or does not pass."""


@dataclass(frozen=True)
class Size:
    """What a dry run says. Its time is for one core."""

    program: str
    variables: int
    megabytes: float
    seconds: float


def objects_in(text: str) -> list[dict[str, Any]]:
    """What `--json` printed, among the lines of standard error."""
    return [json.loads(line) for line in text.splitlines() if line.startswith("{")]


def reason(text: str, status: int) -> str:
    """Why a program failed. One that was killed, or misused, has printed no object."""
    if reasons := [item["reason"] for item in objects_in(text) if "reason" in item]:
        return "; ".join(reasons)
    if status < 0:
        return f"killed by signal {-status}"
    return text.strip().partition("\n")[0].removeprefix("error: ") or f"status {status}"


def processor_seconds() -> float:
    """Of all programs that have ended."""
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def ignore_termination() -> None:
    signal.signal(signal.SIGTERM, signal.SIG_IGN)


class Programs:
    """A scheduler sends SIGTERM to every process of a job, and a program that died of it would seem
    to have failed. So the programs start with it ignored, and get SIGINT from here."""

    def __init__(self, folder: Path | None, threads: int) -> None:
        self.folder, self.threads = folder, threads
        self.is_stopping = False
        self.child: subprocess.Popen[bytes] | None = None

    def stop(self, *_: object) -> None:
        self.is_stopping = True
        if self.child:
            self.child.send_signal(signal.SIGINT)

    def find(self, name: str) -> str:
        if path := shutil.which(name, path=self.folder):
            return os.path.abspath(path)
        where = f"in {self.folder}" if self.folder else "on the PATH"
        raise Refusal(f"{name} is not {where}; build it, and name its folder with --programs")

    def call(self, command: Sequence[str], log: IO[bytes], seconds: float | None) -> int | None:
        """The exit status, or None if the time ran out and the program failed for that."""
        if self.is_stopping:
            raise Stopped
        self.child = child = subprocess.Popen(
            [self.find(command[0]), *command[1:]],
            stdin=subprocess.DEVNULL,
            stdout=log,
            stderr=log,
            preexec_fn=ignore_termination,  # noqa: PLW1509 (there are no threads)
        )
        try:
            if self.is_stopping:
                self.stop()
            return child.wait(seconds)
        except subprocess.TimeoutExpired:
            child.send_signal(signal.SIGINT)
            return None if child.wait() else 0
        finally:
            self.child = None

    def ask(self, command: Sequence[str], seconds: float | None = None) -> tuple[int | None, str]:
        with tempfile.TemporaryFile() as log:
            status = self.call(command, log, seconds)
            if status != 0 and self.is_stopping:
                raise Stopped
            log.seek(0)
            return status, log.read().decode(errors="replace")

    def size(self, job: Job, seconds: float | None = None) -> Size | None:
        """None if the dry run takes longer than `seconds`."""
        if ladder.is_best(job.program):
            own = ladder.within_best(job.program)
            size = self.size(Job(job.cell, own or ladder.TRIPLE), seconds)
            return size and Size(job.program, size.variables, size.megabytes, ROUNDS * size.seconds)
        status, text = self.ask([*code_command(job, 1), "--dry-run"], seconds)
        if status:
            raise Refusal(f"{job}: {reason(text, status)}")
        if status is None:
            return None
        found, more = objects_in(text)[0], ladder.addition(job.program)
        program = str(more._replace(level=found["level"])) if more else found["level"]
        return Size(program, int(found["variables"]), found["bytes"] / 1e6, found["seconds"])

    def verify(self, certificate: Path, *options: str) -> dict[str, Any]:
        status, text = self.ask(["verify", "--json", *options, os.path.abspath(certificate)])
        if status != 0:
            raise Unproved(f"{certificate} does not pass: {reason(text, status or 0)}")
        return objects_in(text)[0]


def code_command(job: Job, threads: int) -> list[str]:
    cell, program = job
    options = [*ladder.option(program), "--threads", str(threads), "--json"]
    return ["certify", "code", *cell.arguments, *options]
