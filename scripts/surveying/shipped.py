"""The folder certificates/: what its files claim, and where a new one goes."""

import gzip
import json
import zlib
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path

from . import ladder
from .cells import Cell
from .files import Refusal
from .published import Published
from .results import Job


@dataclass(frozen=True)
class Shipped:
    """What a certificate says of itself. Only verify can tell whether it is true."""

    path: Path
    # The program is empty if there is no primal point to name it.
    job: Job
    at_most: int


def read_certificate(path: Path) -> Shipped | None:
    """None if it has no upper bound on a code."""
    try:
        data = path.read_bytes()
        content = json.loads(gzip.decompress(data) if path.suffix == ".gz" else data)
        problem, primal = content["problem"], content.get("primal") or {}
        if problem["kind"] == "sdp" or content["claim"].get("at_most") is None:
            return None
        cell = Cell(problem["n"], problem["d"], problem.get("w") or 0, problem.get("q") or 2)
        job = Job(cell.normal(), primal.get("level", ""))
        return Shipped(path, job, int(content["claim"]["at_most"]))
    except (ValueError, KeyError, TypeError, AttributeError, EOFError, OSError, zlib.error):
        raise Refusal(f"{path} is not a certificate; verify will say why") from None


def read_shipped(folder: Path) -> list[Shipped]:
    paths = sorted([*folder.rglob("*.json"), *folder.rglob("*.json.gz")])
    return [found for path in paths if (found := read_certificate(path))]


def records(shipped: Iterable[Shipped], published: Published) -> list[Shipped]:
    """The best certificate of each cell where that is new."""
    weakest_first = sorted(shipped, key=lambda item: item.at_most, reverse=True)
    best = {item.job.cell: item for item in weakest_first}
    new = [item for cell, item in best.items() if published.is_new(cell, item.at_most)]
    return sorted(new, key=lambda item: item.job.cell.table_order())


def place(folder: Path, job: Job, shipped: Mapping[Path, Shipped]) -> Path:
    """Never that of another program's certificate, on which an audit may rest."""
    cell, program = job
    family = "" if cell.family == "binary" else cell.family
    if ladder.is_best(program):
        return folder / family / ladder.BEST / f"{cell.stem}.json.gz"
    if ladder.cut(program):
        return folder / family / "cut" / f"{cell.stem}.json.gz"
    if ladder.exact_size(program):
        return folder / family / "splits" / f"{cell.stem}.json.gz"
    levels = {2: "delsarte", 3: "triple", 4: "", 5: "five-words"}
    level = levels.get(ladder.words(program), "more-words")
    path = folder / family / level / f"{cell.stem}.json.gz"
    if path in shipped and shipped[path].job != job:
        return path.parent / ladder.file_name(program) / path.name
    return path
