"""`mbwo reproduce`, `report` and `vouch`."""

import os
import subprocess
import sys

import pandas as pd
import pytest
from support.studies import assert_same, bowl, contents, runs_computed, tiny
from typer.testing import CliRunner

from mbwo_core import study
from mbwo_widgets.cli import app

SMALL = "--runs 3 --population 6 --iterations 5 --workers 1 --out out"


@pytest.fixture
def mbwo(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return lambda line: CliRunner().invoke(app, line.split(), catch_exceptions=False)


def test_reproduce_leaves_the_runs_and_the_report(mbwo, tmp_path):
    ended = mbwo(f"reproduce cec2017 --methods mBWO,bwo --problems 1,F5 {SMALL}")
    assert ended.exit_code == 0
    assert_same(study.load("out"), tiny(problems=[1, 5]))
    rows = pd.read_csv("out/runs.csv")
    assert list(rows)[:6] == ["method", "problem", "run", "best", "evaluations", "feasible"]
    assert f"{rows.evaluations.sum():,} evaluations" in ended.stdout
    assert "report.html" in ended.stdout
    assert "mBWO" in (tmp_path / "out/report.html").read_text(encoding="utf-8")


def test_every_flag_reaches_the_study(mbwo):
    flags = "--dim 10 --seed 4 --max-evaluations 50 --runs 2 --population 7 --workers 1 --no-report"
    assert mbwo(f"reproduce cec2017 --methods mbwo_printed --problems 3 --out out {flags}").exit_code == 0
    done = study.load("out")
    assert done.settings == study.Protocol(2, 7, None, 50, 4)
    assert (done.problems["F3"].dim, done.methods["mbwo_printed"].options) == (10, {"reading": "printed"})


def test_report_writes_again_from_the_folder_alone(mbwo, tmp_path):
    mbwo(f"reproduce engineering --methods mbwo,bwo --problems 1,cantilever {SMALL} --no-report")
    assert list(study.load("out").problems) == ["welded_beam", "cantilever"]
    assert not (tmp_path / "out/report.html").exists()
    assert mbwo("report out --out elsewhere").exit_code == 0
    assert "Welded beam" in (tmp_path / "elsewhere/report.html").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("line", "words"),
    [
        (f"reproduce cec2016 {SMALL}", "Did you mean 'cec2017'"),
        (f"reproduce cec2017 --methods coa {SMALL}", "two stand-ins"),
        (f"reproduce cec2017 --methods , {SMALL}", "at least one method"),
        (f"reproduce cec2017 --problems 2 {SMALL}", "withdrawn"),
        (f"reproduce cec2017 --dim 7 {SMALL}", "10, 30, 50 and 100"),
        (f"reproduce engineering --dim 10 {SMALL}", "dim is for CEC2017"),
        (f"reproduce engineering --problems 9 {SMALL}", "limit of 8"),
        ("reproduce cec2017 --runs -1 --out out", "at least 1"),
        ("report out", "There is no study"),
    ],
)
def test_bad_input_gets_a_sentence_and_writes_nothing(mbwo, tmp_path, line, words):
    ended = mbwo(line)
    assert ended.exit_code != 0
    assert words in ended.stderr
    assert not list(tmp_path.iterdir())


def test_other_settings_are_refused(mbwo, tmp_path):
    line = f"reproduce cec2017 --methods bwo --problems 1 {SMALL} --no-report"
    mbwo(line)
    before = contents(tmp_path)
    ended = mbwo(f"{line} --seed 3")
    assert (ended.exit_code, contents(tmp_path)) == (2, before)
    assert "seed is 0 there and 3 here" in ended.stderr


@pytest.mark.parametrize(
    ("trouble", "code", "words"), [(KeyboardInterrupt, 130, "same command"), (MemoryError, 1, "bwo on F1")]
)
def test_an_unfinished_study_shows_in_the_exit_code(mbwo, monkeypatch, trouble, code, words):
    def give_up(*_):
        raise trouble

    monkeypatch.setattr("mbwo_core.beluga.Pod.begin", give_up)
    ended = mbwo(f"reproduce cec2017 --methods woa,bwo --problems 1 {SMALL} --no-report")
    assert ended.exit_code == code
    assert words in ended.stderr
    assert set(pd.read_csv("out/runs.csv").method) == {"woa"}


def test_a_students_folder_and_an_old_terminal(tmp_path):
    for name in ("random", "queue", "signal"):
        (tmp_path / f"{name}.py").write_text("raise SystemExit('homework')")
    line = f"reproduce engineering --methods bwo --problems spring {SMALL} --workers 2 --no-report"
    ended = subprocess.run(
        [sys.executable, "-P", "-m", "mbwo_widgets", *line.split()],
        cwd=tmp_path,
        env=os.environ | {"PYTHONIOENCODING": "cp1251"},
        capture_output=True,
    )
    assert ended.returncode == 0 and b"homework" not in ended.stderr, ended.stderr
    assert b"1 method(s) x 1 problem(s)" in ended.stdout


def test_vouching_for_a_problem(mbwo):
    tiny(problems=[bowl(1)], out="out")
    assert "Did you mean 'bowl'" in mbwo("vouch out bowel").stderr
    assert "no study" in mbwo("vouch nowhere bowl").stderr
    assert mbwo("vouch out bowl").exit_code == 0
    assert runs_computed(problems=[bowl(1.0)], out="out") == 0
