"""The functions and the program `certify` spell the same requests."""

import json
import os
import signal
import subprocess
import sys
from fractions import Fraction
from pathlib import Path

import pytest
from test_process import program

import sdpcert

# Minimise x with x >= 2, and an answer.
TWO = "1\n1\n-1\n1\n0 1 1 1 2\n1 1 1 1 1\n"
ANSWER = "2.0000001\n1 1 1 1 0.0000001\n2 1 1 1 1\n"


@pytest.fixture(autouse=True)
def files(monkeypatch):
    # The order of a sum, and so a certificate's last digits, depends on the threads.
    monkeypatch.setenv("RAYON_NUM_THREADS", "1")
    Path("two.dat-s").write_text(TWO)
    Path("two.sol").write_text(ANSWER)


def printed(words):
    return json.loads(program("certify", "--json", *words.split()).stdout)


@pytest.mark.parametrize(
    ("words", "call"),
    [
        ("code 9 4 --rule-out 21", lambda **out: sdpcert.code(9, 4, rule_out=21, **out)),
        ("code 9 4 --best", lambda **out: sdpcert.code(9, 4, best=True, **out)),
        (
            "code 10 4 --level 3 --cut 20 --cut-by distance --decimals 1",
            lambda **out: sdpcert.code(
                10, 4, level=3, cut=20, cut_by="distance", decimals=1, **out
            ),
        ),
        (
            "export 8 4 --weight 4 --margin 1e-5",
            lambda **out: sdpcert.export(8, 4, weight=4, margin=1e-5, **out),
        ),
        (
            "round two.dat-s two.sol --no-polish --maximize --offset 1/2",
            lambda **out: sdpcert.certify(
                "two.dat-s", answer="two.sol", polish=False, maximize=True, offset="1/2", **out
            ),
        ),
        ("convert two.dat-s --to cbf", lambda **out: sdpcert.convert("two.dat-s", to="cbf", **out)),
    ],
)
def test_both_write_the_same_file(words, call):
    said = printed(f"{words} -o first")
    outcome = call(output="second")
    assert Path("first").read_bytes() == Path(outcome.file).read_bytes()
    if said["status"] == "proved":
        assert (outcome.at_most, [*outcome.notes]) == (Fraction(said["at_most"]), said["notes"])


def test_both_estimate_and_show_the_same():
    for words, estimate in [
        ("code 20 8", sdpcert.code(20, 8, dry_run=True)),
        ("solve two.dat-s", sdpcert.certify("two.dat-s", dry_run=True)),
    ]:
        said = printed(f"{words} --dry-run")
        for name in ("variables", "blocks", "bytes", "seconds", "level"):
            assert getattr(estimate, name) == said.get(name)
    sdpcert.certify("two.dat-s", output="c.json")
    shown = program("certify", "show", "c.json", "--latex", "--digits", "3").stdout
    assert sdpcert.show("c.json", latex=True, digits=3) + "\n" == shown
    shown = program("certify", "show", "c.json", "--lean").stdout
    assert sdpcert.show("c.json", lean=True) + "\n" == shown


def test_an_exported_program_gives_a_proof_about_its_code():
    sdpcert.export(6, 3, "program.dat-s", alphabet=3, level="triple")
    result = sdpcert.certify("program.dat-s", checkpoint="state")
    assert result.cell == (6, 3, None, 3) and Path("state").exists()
    assert result.at_most == sdpcert.code(6, 3, alphabet=3, level="triple").at_most
    assert sdpcert.certify("two.dat-s").cell is None


def test_a_folder_is_proved_and_resumed_and_a_failure_is_one_of_its_results():
    Path("bad.dat-s").write_text("nonsense")
    for was_kept in (False, True):
        results = sdpcert.certify_all(".", output="proofs", jobs=2, skip_done=True, sharp=True)
        bad, two = results.values()
        assert isinstance(bad, sdpcert.Unreadable) and "bad.dat-s" in str(bad)
        assert (two.at_most, two.file, two.was_kept) == (2, Path("proofs/two.cert.json"), was_kept)
    (rounded,) = sdpcert.certify_all("two.dat-s", answers="two.sol").values()
    assert rounded.file is None and "rounded from" in rounded.notes[0]


def test_verify_reads_the_problem_as_it_is_told_and_not_as_the_certificate_would_like():
    Path("third.dat-s").write_text(TWO.replace(" 2\n", " 0.3333333333333333\n"))
    for keywords, hint in [
        ({"data": "meant"}, 'data="meant"'),
        ({"maximize": True, "offset": Fraction(1, 2)}, "made with maximize or offset"),
    ]:
        sdpcert.certify("third.dat-s", output="c.json", **keywords)
        sdpcert.verify("c.json", problem="third.dat-s", **keywords)
        with pytest.raises(sdpcert.Rejected, match=hint):
            sdpcert.verify("c.json", problem="third.dat-s")


def test_advice_names_keywords_and_no_flags():
    sdpcert.code(8, 4, output="c.json")
    Path("table.csv").write_text("n,d,upper\n8,4,16\n")
    for call, advice in [
        (lambda: sdpcert.verify("c.json", max_work=1), "; max_work raises it"),
        (lambda: sdpcert.audit("table.csv", "c.json", max_memory=1), "; max_memory raises it"),
        (lambda: sdpcert.code(9, 4, cut=5, sharp=True), "^cut cannot be used with sharp"),
        (lambda: sdpcert.code(64, 4), '; level="triple" '),
        (lambda: sdpcert.convert("two.dat-s", "p"), 'add to="sdpa" or to="cbf"'),
        (lambda: sdpcert.verify("--missing.json"), "^--missing.json: "),
        (lambda: sdpcert.code(8, 4, time_limit=-1), "above 0"),
    ]:
        with pytest.raises(sdpcert.Unreadable, match=advice):
            call()


def test_a_time_limit_ends_a_search_for_a_code():
    with pytest.raises(sdpcert.NotFound, match="within the time limit"):
        sdpcert.code(25, 10, time_limit=1e-9)


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_saves_the_best_proof_so_far(number):
    script = f"""
import os, signal, sdpcert
signal.signal(signal.SIGINT, signal.default_int_handler)
def listener(line):
    if "best bound" in line and "none yet" not in line:
        os.kill(os.getpid(), {int(number)})
sdpcert.code(19, 8, decimals=12, output="c.json", progress=listener)
"""
    run = subprocess.run([sys.executable, "-c", script], capture_output=True, check=False)
    assert run.returncode in (-number, 128 + number)
    assert sdpcert.verify("c.json").at_most >= 135 and os.path.exists("c.json.checkpoint")
