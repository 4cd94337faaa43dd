"""The command, with stand-ins for certify and verify that do as a test says."""

import os
import signal
import subprocess
import sys
import time
from collections.abc import Iterator
from pathlib import Path

import pytest
import survey
from surveying.published import Published

from .test_newness import TABLES

# As the real one, it saves a checkpoint on SIGINT, writes a weak certificate and says so.
CERTIFY = """\
#!/bin/bash
here=$(dirname "$0")
case "$*" in *--dry-run)
    echo "{\\"level\\": \\"$5\\", \\"variables\\": 7, \\"bytes\\": 2e9, \\"seconds\\": 1}"
    exit
esac
echo "$*" >>"$here/calls"
checkpoint=${*: -3:1} certificate=${*: -1}
if [ -e "$here/fail" ]; then echo '{"reason": "no luck"}'; exit 1; fi
if [ -e "$here/hang" ] && [ ! -e "$checkpoint" ]; then
    said='{"stopped": "interrupted"}'
    trap 'touch "$checkpoint"; echo 999 >"$certificate"; echo "$said"; exit 1' INT
    touch "$here/running"
    for _ in {1..500}; do sleep 0.02; done
fi
echo '{"problem": {"kind": "binary-code", "n": 22, "d": 10}, "claim": {"at_most": 83}}' |
    gzip >"$certificate"
"""
VERIFY = """\
#!/bin/bash
here=$(dirname "$0")
if [[ -e "$here/disagree" && "$*" = *--cross-check* ]]; then echo '{"reason": "no"}'; exit 1; fi
read -r low high <"$here/optimum"
echo "{\\"primal_value\\": \\"$low\\", \\"bound\\": \\"$high\\", \\"at_most\\": \\"${high%.*}\\"}"
"""
RUN = ("run", "--only", "A(22,10)", "--words", "3")
ROW = '"A(22,10)",triple,7,83.100,83.200,83,'


class Desk:
    def __init__(self, path: Path) -> None:
        self.path, self.table = path, path / "shipped" / "survey.csv"
        self.table.parent.mkdir()
        for name, text in {"certify": CERTIFY, "verify": VERIFY, "optimum": "83.1 83.2\n"}.items():
            (path / name).write_text(text)
            (path / name).chmod(0o755)
        self.flags = ["--programs", str(path), "--work", str(path / "work"), "--threads", "1"]
        self.flags += ["--certificates", str(self.table.parent)]

    def __call__(self, command: str, *arguments: str) -> int:
        return survey.main([command, *self.flags, *arguments])

    def set(self, switch: str) -> None:
        (self.path / switch).touch()

    def calls(self) -> list[str]:
        return (self.path / "calls").read_text().splitlines()


@pytest.fixture
def desk(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> Iterator[Desk]:
    monkeypatch.setattr(Published, "read", lambda _: TABLES)
    handlers = {number: signal.getsignal(number) for number in (signal.SIGINT, signal.SIGTERM)}
    yield Desk(tmp_path)
    for number, handler in handlers.items():
        signal.signal(number, handler)


def test_a_job_is_solved_once(desk: Desk, capsys: pytest.CaptureFixture[str]) -> None:
    assert desk(*RUN) == desk(*RUN) == 0
    assert capsys.readouterr().out.count("at triple: optimum [83.100, 83.200]; NEW, below 84") == 1
    assert ROW in desk.table.read_text()
    assert ["--best --level triple" in call for call in desk.calls()] == [False, True]
    assert "--rule-out 83" in desk.calls()[1] and "--checkpoint" not in desk.calls()[1]


def test_an_optimum_that_may_be_just_below_the_record_is_refined(desk: Desk) -> None:
    (desk.path / "optimum").write_text("83.99 84.01\n")
    assert desk(*RUN) == 0
    assert ["--decimals 3" in call for call in desk.calls()[:2]] == [False, True]


def test_a_size_that_is_ruled_out_is_kept_with_the_splits(desk: Desk) -> None:
    proof = '{"bound": "83", "at_most": "83", "ruled_out_bound": "335/4"}'
    (desk.path / "verify").write_text(f"#!/bin/bash\necho '{proof}'\n")
    assert desk("solve", "A(22,10)", "quadruple=84") == desk("keep") == 0
    assert ["--rule-out 84 " in call for call in desk.calls()] == [True]
    assert '"A(22,10)",quadruple=84,7,0.000,83.750,83,' in desk.table.read_text()
    assert (desk.table.parent / "splits" / "cert_22_10.json.gz").exists()


def test_a_job_whose_time_ran_out_has_no_row_and_resumes(desk: Desk) -> None:
    desk.set("hang")
    assert desk(*RUN, "--budget", "0.6") == 0 and "A(22,10)" not in desk.table.read_text()
    assert desk(*RUN) == 0 and ROW in desk.table.read_text()
    assert not list(desk.path.glob("work/*.checkpoint"))


def test_sigterm_to_every_process_saves_a_checkpoint(desk: Desk) -> None:
    desk.set("hang")
    command = [sys.executable, survey.__file__, "solve", *desk.flags, "A(22,10)", "triple"]
    with subprocess.Popen(command, start_new_session=True, stderr=subprocess.PIPE) as task:
        while not (desk.path / "running").exists() and task.poll() is None:
            time.sleep(0.02)
        os.killpg(task.pid, signal.SIGTERM)
        assert task.communicate()[1].startswith(b"stopped") and task.returncode == 1
    assert list(desk.path.glob("work/*.checkpoint")) and not list(desk.path.glob("work/*.result"))
    assert desk("solve", "A(22,10)", "triple") == 0 and not desk.table.exists()
    assert desk("collect") == 0 and ROW in desk.table.read_text()


def test_a_failed_job_is_not_tried_again(desk: Desk, capsys: pytest.CaptureFixture[str]) -> None:
    desk.set("fail")
    assert desk(*RUN) == desk(*RUN) == 0 and len(desk.calls()) == 1
    assert "failed: A(22,10) at triple: no luck" in capsys.readouterr().out


def test_a_record_is_kept_once_and_only_after_the_cross_check(desk: Desk) -> None:
    folder = desk.table.parent
    desk(*RUN)
    desk.set("disagree")
    assert desk("keep") == 1 and list(folder.iterdir()) == [desk.table]
    (desk.path / "disagree").unlink()
    assert desk("keep") == desk("keep") == 0
    assert (folder / "triple" / "cert_22_10.json.gz").exists()
    assert (folder / "claims.txt").read_text() == "A(22,10) <= 83\n"


def test_a_cut_is_solved_and_kept_under_its_own_name(desk: Desk) -> None:
    assert desk("solve", "A(22,10)", "quadruple+500d") == desk("keep") == 0
    assert desk.calls()[0].startswith("code 22 10 --level quadruple --cut 500 --cut-by distance")
    assert '"A(22,10)",quadruple+500d,7,' in desk.table.read_text()
    assert (desk.table.parent / "cut" / "cert_22_10.json.gz").exists()


def test_a_known_bound_is_not_kept(desk: Desk) -> None:
    (desk.path / "optimum").write_text("84.1 84.2\n")
    assert desk(*RUN) == desk("keep") == 0 and list(desk.table.parent.iterdir()) == [desk.table]


def test_the_job_array_is_sized_and_runs(desk: Desk) -> None:
    script = desk.path / "jobs"
    assert desk("slurm", "--only", "A(2[12],10)", "-o", str(script)) == 0
    assert {"#SBATCH --array=0-1", "#SBATCH --mem=2700M"} < set(script.read_text().splitlines())
    task = {"SLURM_ARRAY_TASK_ID": "1", "SLURM_CPUS_PER_TASK": "3"}
    subprocess.run(["bash", script], env=os.environ | task, check=True)
    assert desk.calls()[0].startswith("code 22 10 --level triple --threads 3")


@pytest.mark.parametrize(
    ("row", "arguments", "message"),
    [
        ("", ["--only", "A(99,*)"], "--only matches no open cell"),
        ("", ["--programs", "nowhere"], "certify is not in nowhere"),
        ("", ["--certificates", "nowhere"], "nowhere is not a folder"),
        ('"A(22,10)",triple,7\n', [], "line 2: the row and the header differ"),
        ('"A(22,10)",fifth,7,1,2,2,\n', [], "line 2: 'fifth' is not a level"),
        ('"A(22,10)",triple,7,3,nan,2,\n', [], "line 2: no optimum lies in"),
    ],
)
def test_bad_input_is_named_and_changes_nothing(
    desk: Desk, capsys: pytest.CaptureFixture[str], row: str, arguments: list[str], message: str
) -> None:
    text = f"cell,program,variables,optimum_from,optimum_to,at_most,seconds\n{row}"
    desk.table.write_text(text)
    assert desk("run", *arguments) == 2
    assert message in capsys.readouterr().err and desk.table.read_text() == text
