"""A saved page is the whole player without a kernel, so it also shows how all kinds of run are drawn."""

import re

import numpy as np
import pytest
from playwright.sync_api import expect
from support.viewer import loneliest, tally

import mbwo_core as mb
from mbwo_widgets import Player, Race
from mbwo_widgets.parts.canvas.raster import NO_COST

#: Step through every phase by key, and collect the caption and the evaluations spent at each.
WALK = """async () => {
  const seen = [], forward = document.querySelector("[aria-label='Step forward']");
  while (forward.ariaDisabled !== "true") {
    forward.click();
    await new Promise(requestAnimationFrame);
    seen.push([".mbwo-caption", ".mbwo-spent"].map((part) => document.querySelector(part).textContent));
  }
  return seen;
}"""


def jitter(swarm):
    for tau in swarm.clock():
        swarm.propose(swarm.best + (1 - tau) * swarm.rng.normal(size=swarm.x.shape), phase="jitter")


@pytest.mark.parametrize("method", [*mb.METHODS, jitter])
def test_every_step_of_every_method_is_told_as_it_was_recorded(show, method):
    run = mb.trace(mb.landscape("ackley"), method=method, population=12, iterations=3, seed=1)
    viewer = show(Player(run, step_by="phase", tools=["step_by"]))
    seen = viewer.page.evaluate(WALK)
    for (caption, _), step in zip(seen, run.steps[1:], strict=True):
        assert caption.lower().startswith(step.phase.replace("_", " "))
        assert tally(step) in caption if len(step.who) else "tried:" not in caption
    assert seen[-1][1] == f"{run.nfev:,} evaluations"
    # The last picture has an agent where the record has one.
    viewer.button("Iteration").click()
    viewer.settle()
    if len(np.unique(last := run.steps[-1].positions.round(1), axis=0)) > 1:
        viewer.page.mouse.click(*viewer.pixel(last[loneliest(last)]))
        expect(viewer.inspector).to_be_visible()


@pytest.mark.filterwarnings("ignore:invalid value encountered in sqrt")
def test_undefined_and_infeasible_places_look_different(show):
    box = [(-5, 5), (-5, 5)]
    problem = mb.Problem(lambda p: np.sqrt(p[:, 0] + 2), box, constraints=lambda p: p[:, 1] - 3)
    viewer = show(mb.trace(problem, population=2, iterations=1, seed=1))
    expect(viewer.page.locator(".mbwo-keys")).to_contain_text("infeasibleundefined")
    undefined, feasible, infeasible = (viewer.colour(place) for place in ((-4, -4), (-1.7, -4), (-1.7, 4.5)))
    np.testing.assert_allclose(undefined, NO_COST, atol=12)
    assert feasible.max() < 120 and infeasible.min() > 170


def test_the_page_keeps_the_selected_whales_equations(show):
    run = mb.trace(mb.landscape("sphere"), method="bwo", iterations=5, seed=1)
    viewer = show(Player(run, iteration=2, whale=int(run.step(2, "exploit").who[0])))
    expect(viewer.inspector).to_contain_text("r3·best")
    viewer.maps.first.press("ArrowUp")
    expect(viewer.inspector).to_contain_text("only of the whale that was selected")


def test_a_press_on_a_chart_goes_to_that_iteration_and_the_charts_follow(show):
    viewer = show(mb.trace(mb.landscape("sphere"), iterations=10, seed=1))
    charts = viewer.page.locator(".mbwo-plot canvas")
    before = charts.evaluate_all("(all) => all.map((canvas) => canvas.toDataURL())")
    charts.first.click(position={"x": 48 + 0.7 * (charts.first.bounding_box()["width"] - 60), "y": 30})
    expect(viewer.count).to_have_text("7 / 10")
    after = charts.evaluate_all("(all) => all.map((canvas) => canvas.toDataURL())")
    assert len({*before, *after}) == 6


def test_a_race_at_equal_evaluations_ends_level_and_fits(show):
    viewer = show(Race("cuckoo", "mbwo", "F21", budget="evaluations", iterations=20))
    viewer.maps.first.press("End")
    expect(viewer.page.locator(".mbwo-spent")).to_have_text(["600 evaluations"] * 2)
    assert viewer.player.bounding_box()["height"] <= 600


def test_names_stay_text(show):
    name = "</script><b id=bold>a & b"
    problem = mb.Problem(lambda p: p[:, 0], [(0, 1), (0, 1)], title=name, description=name)
    viewer = show(Player(mb.trace(problem, iterations=1), titles=[name]))
    expect(viewer.caption).to_contain_text(name)
    assert viewer.page.title() == f"{name} on {name}" and not viewer.page.locator("#bold").count()


def test_the_best_is_given_with_its_place(show):
    problem = mb.formula("(x-1.234)^2+(y+2.345)^2")
    viewer = show(Player(mb.trace(problem, iterations=100, seed=1), iteration=100))
    expect(viewer.page.locator(".mbwo-score").first).to_contain_text("at (1.234, −2.345)")


def test_on_a_clock_of_evaluations_each_caption_tells_of_one_whole_iteration(show):
    race = Race("bwo", "mbwo", budget="evaluations", iterations=12)
    viewer = show(race)
    for _ in range(race.player._timeline.last - 1):
        viewer.button("Step forward").click()
        viewer.settle()
        for caption, run in zip(viewer.captions.all_inner_texts(), race.traces, strict=True):
            if not caption.startswith(("Start.", "Finished.")):
                iteration = int(
                    re.match(r"Iteration (\d+)\. The 30 whales may each move several times", caption)[1]
                )
                assert tally(*(step for step in run.steps if step.iteration == iteration)) in caption


def test_the_cost_chart_goes_as_deep_as_the_run(show):
    run = mb.trace(mb.landscape("sphere", [0, 0]), method="bwo", iterations=100, seed=1)
    viewer = show(Player(run, charts=["convergence"]))
    viewer.page.evaluate("""() => {
      window.texts = [];
      document.querySelector(".mbwo-plot canvas").getContext("2d").fillText = (text) => texts.push(text);
    }""")
    viewer.maps.first.press("End")
    viewer.settle()
    assert 0 < run.fun < 1e-50 and "10⁻⁵⁰" in viewer.page.evaluate("texts")


def test_the_origin_can_be_marked(show):
    viewer = show(mb.trace(mb.landscape("sphere"), population=2, iterations=1, seed=1))
    plain = viewer.colour((0, 0))
    viewer.maps.first.press("o")
    assert np.abs(viewer.colour((0, 0)) - plain).sum() > 60
