"""Runs the checker on a text."""

from collections.abc import Callable
from pathlib import Path

import pytest

from second_checker.__main__ import main

Run = Callable[[str | bytes], tuple[int, str]]


@pytest.fixture
def run(tmp_path: Path, capsys: pytest.CaptureFixture[str]) -> Run:
    """The status, and the one line printed, without the file's name."""

    def run(content: str | bytes) -> tuple[int, str]:
        path = tmp_path / "certificate.json"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        status = main(["--exact", str(path)])
        out, err = capsys.readouterr()
        line, other = (err, out) if status else (out, err)
        assert line.startswith(f"{path}: ") and line.count("\n") == 1 and not other
        return status, line.removeprefix(f"{path}: ").strip()

    return run
