"""Moving results between the work folder and certificates/."""

from collections.abc import Iterable, Iterator
from pathlib import Path

from . import ladder
from .files import write
from .published import Published
from .results import Job, Result
from .shipped import Shipped, place, read_shipped
from .workshop import Workshop

# A certificate that took longer is worth shipping even if it only shows what a program cannot do.
COSTLY_SECONDS = 600


def unlisted(
    folder: Path, listed: Iterable[Job], published: Published, workshop: Workshop
) -> Iterator[Result]:
    """The results of the shipped certificates on open cells that have no row yet."""
    done, cells = set(listed), published.targets(published.bounds)
    for item in read_shipped(folder):
        if item.job.cell in cells and item.job.program and item.job not in done:
            done.add(item.job)
            proof = workshop.programs.verify(item.path)
            yield Result.of_proof(item.job, workshop.size(item.job).variables, proof, None)


def preference(result: Result) -> tuple[int, int, bool]:
    """Earlier releases cannot check what the search for the best bound adds."""
    return result.at_most, result.variables, ladder.is_best(result.job.program)


def keep(folder: Path, published: Published, workshop: Workshop) -> Iterator[str]:
    """Ships each new record and each costly result, and says so."""
    shipped = {item.path: item for item in read_shipped(folder)}
    best = published.with_ours((item.job.cell, item.at_most) for item in shipped.values())
    # A small bound can imply a larger one, and then that is no record.
    for result in sorted(workshop.results(), key=preference):
        job, cell, at_most = result.job, result.job.cell, result.at_most
        is_record = published.is_new(cell, at_most) and at_most < best[cell].value
        source, path = workshop.file(job, "json.gz"), place(folder, job, shipped)
        if not is_record and (result.seconds or 0) <= COSTLY_SECONDS:
            continue
        if path in shipped and shipped[path].at_most <= at_most:
            continue
        claim = f"{cell} <= {at_most}"
        workshop.programs.verify(source, "--claim", claim, *["--cross-check"] * is_record)
        path.parent.mkdir(parents=True, exist_ok=True)
        write(path, source.read_bytes())
        shipped[path] = Shipped(path, job, at_most)
        best = published.with_ours((item.job.cell, item.at_most) for item in shipped.values())
        if is_record:
            claims = folder / "claims.txt"
            lines = claims.read_text(encoding="utf-8").splitlines() if claims.exists() else []
            write(claims, "\n".join([*lines, claim, ""]))
        yield f"{'record' if is_record else 'costly'}: {claim}, in {path}"
