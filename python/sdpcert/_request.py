"""From keywords to the library's requests, and from their outcomes to Python's objects."""

import json
import signal
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, fields
from decimal import Decimal
from numbers import Real
from os import PathLike
from typing import Any, TypeVar

from sdpcert import _native
from sdpcert._arguments import integer, require, require_path
from sdpcert._progress import Listener, listening
from sdpcert._result import Result
from sdpcert.errors import NotFound, Unreadable, Unsupported, _in_python_terms

Path = str | PathLike[str]
Order = dict[str, object]

_PATHS = {"output", "code", "checkpoint"}
_NUMBERS = {"tolerance", "time_limit", "margin"}
_WORDS = {"rule", "level", "cut_by", "to", "offset"}
# With the number of bits that each may have.
_COUNTS = {
    "degree": 32,
    "cut": 32,
    "rule_out": 64,
    "decimals": 8,
    "digits": 64,
    "max_work": 64,
    "max_memory": 64,
}


@dataclass(frozen=True)
class Estimate:
    """What a dry run says that a job would cost."""

    variables: int
    """Of the program, or m in SDPA's form. It is 0 for a code that needs no solver."""
    blocks: int | None
    """None if the program is too large to list, so that `variables` is an estimate too."""
    bytes: int
    seconds: float | None
    """On `threads` threads. Only codes have an estimate of their time."""
    threads: int | None
    level: str | None
    too_large: str | None
    """Why the job does not fit in the memory that is free, and what would."""
    text: str = field(repr=False)

    def __str__(self) -> str:
        return self.text


@dataclass(frozen=True)
class Written:
    """A problem's file that `export` or `convert` wrote."""

    file: str
    level: str | None
    variables: int | None
    blocks: int | None
    notes: list[str] | None
    """For `convert`: how the file's optimum gives the problem's, where the two differ."""


_Record = TypeVar("_Record", Estimate, Written)


def record(kind: type[_Record], outcome: _native.Outcome) -> _Record:
    values = json.loads(outcome.json()) | {"text": outcome.text()}
    for advice in values.keys() & {"text", "too_large"}:
        values[advice] = _in_python_terms(values[advice])
    return kind(**{item.name: values.get(item.name) for item in fields(kind)})


def result(
    outcome: _native.Outcome, *model: Any, confirm: Callable[[Result], None] | None = None
) -> Result:
    """`model` is the stated problem and its readout, if there are any. `confirm` may refuse the result."""
    proof = outcome.proof()
    assert proof, "this job ends in a proof"
    file, was_kept = outcome.file(), outcome.was_kept()
    try:
        found = Result(proof, *model)
        if confirm:
            confirm(found)
    except (Unsupported, NotFound):
        # The certificate is about a translation that the model has just contradicted.
        if file and file.is_file() and not file.is_symlink() and not was_kept:
            file.unlink()
        raise
    found.file, found.was_kept, found.was_stopped = file, was_kept, outcome.was_stopped()
    return found


def count(name: str, value: Any, bits: int = sys.maxsize.bit_length()) -> int:
    if not 0 <= integer(name, value) < 2**bits:
        raise Unreadable(f"{name} cannot be {value}")
    return int(value)


def order(job: str, subject: object, **options: Any) -> Order:
    """Gives each option the type that the library takes. Its range is the library's to judge."""
    typed: Order = {"job": {job: subject}}
    for name, value in options.items():
        if value is None:
            continue
        if name in _PATHS:
            require_path(name, value)
        elif name in _NUMBERS:
            require(name, value, Real | Decimal, "a number")
        elif name in _COUNTS:
            value = count(name, value, _COUNTS[name])
        elif name in _WORDS:
            value = str(value)
        elif name != "problem":
            value = bool(value)
        typed[name] = value
    return typed


def run(ordered: Order, progress: bool | Listener = False) -> _native.Outcome:
    with watching([ordered], progress) as listener:
        return _native.request(ordered, listener)


@contextmanager
def watching(orders: list[Order], progress: bool | Listener) -> Iterator[Listener | None]:
    """While a search has a file to save itself to, SIGTERM ends the process as `sys.exit` does."""
    catches = (
        any(ordered.keys() & {"output", "checkpoint"} for ordered in orders)
        and threading.current_thread() is threading.main_thread()
        and signal.getsignal(signal.SIGTERM) == signal.SIG_DFL
    )
    if catches:
        signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))
    try:
        with listening(progress) as listener:
            yield listener
    finally:
        if catches:
            signal.signal(signal.SIGTERM, signal.SIG_DFL)
