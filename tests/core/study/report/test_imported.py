"""The report of imported results says only what their files allow."""

import pandas as pd
from bs4 import BeautifulSoup

from mbwo_core import study
from mbwo_core.study import figures

NAME = r"<script>\input{x}_%"
RUNS = "method,problem,accuracy\n" + "".join(
    f"{method},iris,{top - k / 100}\n" for method, top in (("mbwo", 0.75), (NAME, 0.95)) for k in range(5)
)
MEANS = "Function,,PSO,GA\nF1,Mean,1,5\n,Best,2,4\nF2,Mean,3,4\n,Best,2,3\n"


def page(found, folder, **settings):
    soup = BeautifulSoup(study.write_report(found, folder, **settings).read_text("utf-8"), "html.parser")
    for word in ("claim", "Hussien", "paper", "seed", "agent", "iteration", "xploration", "nan"):
        assert word not in soup.body.text
    return soup


def test_maximised_runs_and_then_means_in_the_same_folder(tmp_path):
    found = study.read({"a.csv": RUNS}, maximize=True)
    soup = page(found, tmp_path, reference=NAME)
    assert "Higher values are better" in soup.text and not soup.script
    assert "1 / 0 / 0" in soup.select_one(".headlines").text
    exactly = {"best": float, "worst": float}
    summary = pd.read_csv(tmp_path / "tables" / "summary.csv", converters=exactly, index_col="method")
    assert summary.loc[NAME, ["best", "worst", "rank", "runs"]].tolist() == [0.95, 0.95 - 0.04, 1, 5]
    assert r"\input{" not in (tmp_path / "tables" / "summary.tex").read_text("utf-8")
    low, high = figures.boxes(found).axes[0].get_xlim()
    assert 0.6 < low < 0.71 and 0.95 < high < 1

    soup = page(study.read({"a.csv": MEANS}), tmp_path)
    assert "PSO on F1: the mean 1 is better than the best 2." in soup.select_one("#remarks").text
    assert "needs the runs" in soup.select_one("#tests").text and not soup.select("#problems img")
    written = {path.stem for path in (tmp_path / "tables").iterdir()}
    assert written == {"friedman", "problems", "remarks", "signed_rank", "summary"}
