"""Genuine certificates give exactly the bound that `verify` finds."""

import subprocess
import sys
from pathlib import Path

import pytest

from second_checker.__main__ import main

FOLDER = Path(__file__).parent / "certificates"
CASES = [line.split() for line in (FOLDER / "bounds.txt").read_text().splitlines()[1:]]


@pytest.mark.parametrize("case", CASES, ids=lambda case: case[0])
def test_exact_bound(case: list[str], capsys: pytest.CaptureFixture[str]) -> None:
    name, problem, at_most, bound = case
    assert main(["--exact", str(FOLDER / name)]) == 0
    note = f"only the upper bound is checked; exactly {bound}"
    assert capsys.readouterr().out == f"{FOLDER / name}: {problem} <= {at_most} ({note})\n"


def test_a_bad_file_does_not_stop_the_rest() -> None:
    good = FOLDER / "binary-10-6-delsarte.json.gz"
    # -S leaves only the standard library.
    command = [sys.executable, "-S", "-m", "second_checker", "missing.json", str(good)]
    run = subprocess.run(
        command, cwd=FOLDER.parents[2], capture_output=True, text=True, check=False
    )
    assert run.returncode == 2
    assert run.stdout == f"{good}: A(10,6) <= 6 (only the upper bound is checked)\n"
    assert run.stderr == "missing.json: unreadable: No such file or directory\n"


def test_a_name_cannot_forge_a_result(tmp_path: Path, capsys: pytest.CaptureFixture[str]) -> None:
    file = tmp_path / "x\nbest.json: A(10,6) <= 3\ny"
    file.write_bytes((FOLDER / "binary-10-6-delsarte.json.gz").read_bytes())
    assert main([str(file)]) == 0
    assert capsys.readouterr().out.startswith(f"{tmp_path}/x\\nbest.json: A(10,6) <= 3\\ny: ")
