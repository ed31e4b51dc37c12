"""Every notebook in Chromium. The `page` fixture fails a test on a console error or an outside request."""

import re

import nbformat
import pytest
from support import notebook
from support.lessonkit import LIVE, ROOT, Lesson, cells_of

NOTEBOOKS = sorted((ROOT / "notebooks").glob("*.ipynb"))

#: The kit's widgets that are on show, each with whether it has drawn something.
WIDGETS = """() => [...document.querySelectorAll(".jp-OutputArea-output")]
  .filter((output) => output.querySelector(".mbwo, .jupyter-widgets"))
  .map((output) => {
    const pixels = (canvas) => canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height).data;
    const painted = (canvas) => canvas.width > 0 && canvas.height > 0 && pixels(canvas).some(Boolean);
    const canvases = [...output.querySelectorAll("canvas")].filter((canvas) => canvas.offsetWidth > 50);
    output.scrollIntoView();
    const written = output.offsetHeight > 15 && output.innerText.trim() !== "";
    return written && (!canvases.length || canvases.some(painted));
  })"""
#: No lab or paragraph is cut off at the side. A wide formula or table scrolls in a box of its own.
FITS = """[...document.querySelectorAll(".mbwo-course, .lesson-chart svg[role], .jp-RenderedMarkdown")].every(
  (box) => box.getBoundingClientRect().right <= box.closest(".jp-Cell").getBoundingClientRect().right
) && document.documentElement.scrollWidth <= innerWidth"""
FAULTS = (
    '.jp-OutputArea [data-mime-type="application/vnd.jupyter.stderr"], .jupyter-widgets-error-widget, '
    ".lesson-error:not(:empty), mjx-merror"
)


def kinds(cell):
    """What a cell shows: for a widget or another of the kit's objects its class, and else its formats."""
    shown = (output.data for output in cell.get("outputs", ()) if "data" in output)
    return [re.match(r"(<\w+)?", data["text/plain"])[0] or " ".join(sorted(data)) for data in shown]


def widgets_in(cells):
    shown = (kind for cell in cells for kind in kinds(cell))
    return sum(bool(LIVE.match(kind)) or kind in ("<Prediction", "<Figure") for kind in shown)


def expect_drawn(page, least):
    page.wait_for_function(
        f"() => {{ const drawn = ({WIDGETS})(); return drawn.length >= {least} && drawn.every(Boolean); }}",
        polling=200,
    )
    page.wait_for_function("""() => !document.querySelector('.mbwo-lesson-lab[aria-busy="true"]')""")
    page.wait_for_function(  # until the formulas are typeset
        """![...document.querySelectorAll(".mbwo-listing")].some((box) => box.innerText.includes("$$"))"""
    )
    assert page.locator(FAULTS).all_inner_texts() == []
    assert page.locator('.mbwo-verdict:not([data-status="unsolved"])').all_inner_texts() == []


@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)
def test_it_opens_with_every_widget_drawn_and_fits_a_phone(voila, page, path):
    voila.open(page, path)
    expect_drawn(page, max(widgets_in(nbformat.read(path, 4).cells), 1))
    page.set_viewport_size({"width": 390, "height": 844})
    page.wait_for_function(FITS, polling=200)


def test_jupyterlab_draws_every_kind_of_output_and_every_formula(lab, page):
    """A cell's Python is the same under both hosts. What differs is how each kind of output is shown."""
    seen, samples, code, formulas = set(), [], [], []
    for lesson in (Lesson(path.name[:2]) for path in NOTEBOOKS if path.name[0].isdigit()):
        for cell in lesson.cells:
            if cell.cell_type == "markdown":
                formulas += re.findall(r"\$\$.+?\$\$|\$.+?\$", cell.source, re.DOTALL)
            elif not seen.issuperset(kinds(cell)):
                seen.update(kinds(cell))
                samples.append(cell)
                code.append(lesson.alone(cell))
    assert seen >= {"<Lab", "<Prediction", "<Player", "<Playground", "<Race", "<Designer", "<Results"}
    lab.open(page, notebook(*code, *cells_of("dashboard"), "md:" + " ".join(dict.fromkeys(formulas))))
    expect_drawn(page, widgets_in(samples) + 1)


def test_a_student_plays_the_game_and_solves_an_exercise(lab, page):
    from playwright.sync_api import expect

    lesson = Lesson("01")
    lab.open(page, lesson.path)
    game = page.locator(".mbwo-lesson-lab").first
    for n in range(19):
        game.locator(".lesson-sheet").click(position={"x": 15 + 14 * n, "y": 100})
    expect(game).to_contain_text("1 of 20 tries left")
    page.keyboard.press("ArrowDown")
    page.keyboard.press("Enter")
    expect(game).to_contain_text("You reached")
    expect(game.locator(".lesson-whale")).to_have_count(10)
    game.get_by_role("button", name="New sea").click()
    expect(game).to_contain_text("20 of 20 tries left")

    cell = page.locator(".jp-CodeCell", has_text="lesson.check_keep_better")
    cell.locator(".cm-content").click()
    page.keyboard.press("ControlOrMeta+a")
    page.keyboard.insert_text(lesson.solution("check_keep_better") + "lesson.check_keep_better(keep_better)")
    page.keyboard.press("Shift+Enter")
    expect(cell.locator(".mbwo-verdict")).to_have_attribute("data-status", "right")
