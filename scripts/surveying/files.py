"""Reading tables, and writing files whole or not at all."""

import csv
import io
import os
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import TypeVar

ROOT = Path(__file__).resolve().parent.parent.parent

T = TypeVar("T")


class Refusal(Exception):
    """Bad input, in words for the user."""


def read_rows(path: Path, parse: Callable[[dict[str, str]], T]) -> list[T]:
    with path.open(encoding="utf-8-sig", errors="replace", newline="") as file:
        reader = csv.DictReader(file)
        parsed = []
        try:
            for row in reader:
                if None in row or None in row.values():
                    raise ValueError("the row and the header differ in length")
                parsed.append(parse(row))
        except KeyError as column:
            raise Refusal(f"{path}: there is no column {column}") from None
        except (ValueError, ArithmeticError, csv.Error) as cause:
            raise Refusal(f"{path}, line {reader.line_num}: {cause}") from None
        return parsed


def write_rows(path: Path, header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows([header, *rows])
    write(path, text.getvalue())


def write(path: Path, content: str | bytes) -> None:
    scratch = path.with_name(f".{path.name}.{os.getpid()}.tmp")
    try:
        scratch.write_bytes(content.encode() if isinstance(content, str) else content)
        scratch.replace(path)
    except OSError as cause:
        raise Refusal(f"cannot write {path}: {cause.strerror}") from None
    finally:
        if scratch.exists():
            scratch.unlink()
