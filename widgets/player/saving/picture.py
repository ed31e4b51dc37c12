"""Draw a moment of a run with Pillow, for still pictures and GIFs."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from PIL import Image, ImageDraw

from mbwo_core import Trace
from mbwo_core.recording.forecast import forecasts
from mbwo_core.recording.tracing import Step
from mbwo_core.style import palette
from mbwo_core.style.numbers import count, figure

from ...parts.canvas import font, ground_pixels
from ...parts.canvas.raster import NO_COST, SEA
from ...parts.chart.axis import Axis
from ..beluga import has_bodies
from ..packing import colours_of, infeasible, phases_of
from ..space.marks import outline, styled
from ..space.plane import Plane
from ..space.slices import key_iterations
from ..space.table import sources
from ..timeline import Timeline
from .sprites import shape, sprite, stamp, strokes, whale
from .strip import STRIP, Strip

LEFT, TOP, BOTTOM, GAP, ROW = 46, 46, 36, 14, 22
MUTED, LINE, NEUTRAL = palette.THEMES["light"]["muted"], palette.THEMES["light"]["line"], palette.NEUTRAL
HATCHED = f"rgb{palette.HATCH['light']}"
TRAIL_ITERATIONS = 2
#: The most slices that a film of many variables goes through.
SLICES = 12
#: A method's marks are those that it shows in so many steps.
MARKS_WITHIN = 50


class Painter:
    """Paints the maps, axes and legend once, and then any number of moments on copies of them."""

    def __init__(
        self,
        timeline: Timeline,
        titles: Sequence[str],
        view: Mapping[str, Any],
        size: int,
        spare: int = 0,
        phased: bool = False,
    ) -> None:
        self.timeline, self.size, self.phased = timeline, size, phased
        self.styles = [{phase["name"]: phase for phase in phases_of(trace)} for trace in timeline.traces]
        self.planes = [Plane.of(trace.problem, view) for trace in timeline.traces]
        self.grounds = [
            plane.ground(trace.x, samples=8) if plane.cuts else plane.ground()
            for trace, plane in zip(timeline.traces, self.planes, strict=True)
        ]
        self.thoughts = [
            styled(mark for step in trace.steps[:MARKS_WITHIN] for mark in trace.marks(step) if view["marks"])
            for trace in timeline.traces
        ]
        self._slices: dict[tuple[int, int], Image.Image] = {}
        self.boxes = [np.array(land["box"]) for land in self.grounds]
        self.width = len(titles) * (LEFT + size + GAP) + spare
        keys = self._legend()
        foot = TOP + size + BOTTOM + STRIP * any(plane.cuts for plane in self.planes)
        self.base = Image.new("RGB", (self.width, foot + ROW * (keys[-1][3] + 1) + 4), "white")
        pen = ImageDraw.Draw(self.base)
        for mark, words, x, row in keys:
            y = foot + ROW * row + ROW // 2
            stamp(self.base, mark, x + 10, y)
            pen.text((x + 24, y), words, palette.INK, font(12), "lm")
        self.optima = [self._map(pen, side, title) for side, title in enumerate(titles)]
        length = size + spare * (len(titles) == 1)
        self.strips = {
            side: Strip(
                pen, plane, sources(timeline.traces[side])[0], self._left(side), TOP + size + BOTTOM, length
            )
            for side, plane in enumerate(self.planes)
            if plane.cuts
        }

    def frame(
        self, tick: int, slot: int | None, trails: bool, origin: bool, film: bool = False
    ) -> Image.Image:
        image = self.base.copy()
        pen = ImageDraw.Draw(image)
        for side, trace in enumerate(self.timeline.traces):
            index, live = self.timeline.step(side, tick, slot)
            step, styles = trace.steps[index], self.styles[side]
            if side in self.strips:
                iteration = min(step.iteration, trace.nit)
                self._slice(image, side, key_iterations(trace, SLICES)[iteration] if film else iteration)
            if live:
                self._moves(image, side, step)
            elif trails:
                for past in trace.steps[max(index - 60, 0) : index + 1]:
                    if (age := step.iteration - past.iteration) < TRAIL_ITERATIONS:
                        wakes = self._lines(side, past)[past.kept]
                        strokes(image, wakes, styles[past.phase]["colour"], 1.5, 0.8 / (1 + 2 * age))
            if origin and (self.boxes[side].prod(axis=1) <= 0).all():
                ends = self._on_map(side, (self.boxes[side].T[None] * np.eye(2)[:, None]).reshape(4, 2))
                strokes(image, ends.reshape(2, 4), "white", 1.5)
            self._thoughts(image, side, index + (not live))
            colours = self._agents(image, side, index, live)
            outside = infeasible(trace, step.positions)
            for x, y in self._pixels(side, step.positions[outside]):
                stamp(image, sprite("barred", HATCHED, 7), x, y)
            for x, y in self.optima[side]:
                stamp(image, sprite("*", "white"), x, y)
            best, cost = _standing(trace, index)
            if cost < np.inf:
                stamp(image, sprite("best", palette.VERMILION, 8), *self._pixels(side, best))
            if side in self.strips:
                moves = styles[step.phase]["colour"] if live else None
                self.strips[side].draw(
                    image, step, index, colours, outside, best if cost < np.inf else None, moves
                )
            words = f"iteration {step.iteration}" + (f", {styles[step.phase]['title']}" if live else "")
            words += f" · best {figure(cost, 4) if cost < np.inf else 'none yet'}"
            words += "" if live else f" · {count(trace.evaluations[step.iteration], 'evaluation')}"
            pen.text((self._left(side), TOP - 12), words, MUTED, font(12 if self.size >= 350 else 10), "lm")
        return image

    def _slice(self, image: Image.Image, side: int, iteration: int) -> None:
        if (side, iteration) not in self._slices:
            land = self.planes[side].ground(self.timeline.traces[side].best[iteration], samples=64)
            self._slices[side, iteration] = Image.fromarray(ground_pixels(land, self.size))
        image.paste(self._slices[side, iteration], (self._left(side), TOP))

    def _thoughts(self, image: Image.Image, side: int, index: int) -> None:
        """The marks of the first step from `index` on that has any."""
        trace, styles, left = self.timeline.traces[side], self.thoughts[side], self._left(side)
        marks = next(filter(None, map(trace.marks, trace.steps[index : index + MARKS_WITHIN])), ())
        area, row = image.crop((left, TOP, left + self.size, TOP + self.size)), 0
        for mark in (mark for mark in marks if mark.label in styles):
            if mark.kind == "gauge":
                words, place = f"{mark.label} {figure(mark.value or 0, 2)}", (self.size - 6, 6 + 17 * row)
                ImageDraw.Draw(area).text(
                    place, words, "white", font(12, True), "ra", stroke_width=2, stroke_fill=palette.INK
                )
                row += 1
            else:
                pixels = self._on_map(side, outline(mark, self.planes[side])) - (left, TOP)
                near = np.clip(np.nan_to_num(pixels), -self.size, 2 * self.size)
                shape(area, mark.kind, near, styles[mark.label]["colour"])
        image.paste(area, (left, TOP))

    def _lines(self, side: int, step: Step) -> np.ndarray:
        return np.hstack([self._pixels(side, step.origin), self._pixels(side, step.candidate)])

    def _moves(self, image: Image.Image, side: int, step: Step) -> None:
        lines = self._lines(side, step)
        strokes(image, lines[~step.kept], palette.GREY, 1)
        for x, y in lines[~step.kept, 2:]:
            stamp(image, sprite("cross", NEUTRAL, 4), x, y)
        for colour, width in ((palette.INK, 4), (self.styles[side][step.phase]["colour"], 2.5)):
            strokes(image, lines[step.kept], colour, width)

    def _agents(self, image: Image.Image, side: int, index: int, live: bool) -> list[str]:
        """Returns the colour of each."""
        trace, styles = self.timeline.traces[side], self.styles[side]
        step, marks = trace.steps[index], _marks(trace, index)
        names: list[str | None] = [name for name, _ in marks]
        if live and (foretold := forecasts([step]).get(0)):
            names = [foretold.phases[role] for role in foretold.roles]
        elif live and len(step.who):
            names = [step.phase if agent in step.who else None for agent in range(len(marks))]
        bodies, radius = has_bodies(trace), max(round(self.size / 68), 4)
        for (x, y), name, (_, leftwards) in zip(
            self._pixels(side, step.positions), names, marks, strict=True
        ):
            if name is None:
                mark = sprite("o", palette.GREY, 3)
            elif bodies:
                marker = None if name == "start" else styles[name]["marker"]
                mark = whale(marker, styles[name]["colour"], leftwards, radius)
            else:
                mark = sprite(styles[name]["marker"], styles[name]["colour"], radius)
            stamp(image, mark, x, y)
        return [NEUTRAL if live or name in (None, "start") else styles[name]["colour"] for name in names]

    def _left(self, side: int) -> int:
        return LEFT + side * (LEFT + self.size + GAP)

    def _pixels(self, side: int, points: np.ndarray) -> np.ndarray:
        return self._on_map(side, self.planes[side].flat(points))

    def _on_map(self, side: int, points: np.ndarray) -> np.ndarray:
        box = self.boxes[side]
        shares = (points - box[:, 0]) / (box[:, 1] - box[:, 0])
        return shares * [self.size, -self.size] + [self._left(side), TOP + self.size]

    def _map(self, pen: ImageDraw.ImageDraw, side: int, title: str) -> list[Any]:
        land, left, size = self.grounds[side], self._left(side), self.size
        self.base.paste(Image.fromarray(ground_pixels(land, size)), (left, TOP))
        pen.rectangle((left - 1, TOP - 1, left + size, TOP + size), outline=LINE)
        pen.text((left, 14), _cut(f"{title} on {land['title']}", size), palette.INK, font(14, True), "lm")
        for end, (x, y) in enumerate(self.boxes[side].T):
            pen.text((left + end * size, TOP + size + 5), figure(x), MUTED, font(11), ("la", "ra")[end])
            pen.text((left - 5, TOP + size - end * size), figure(y), MUTED, font(11), ("rd", "ra")[end])
        pen.text((left + size / 2, TOP + size + 8), land["axes"][0], palette.INK, font(12), "ma")
        label = Image.new("RGB", (size - 60, 16), "white")
        ImageDraw.Draw(label).text((label.width / 2, 8), land["axes"][1], palette.INK, font(12), "mm")
        self.base.paste(label.rotate(90, expand=True), (left - 24, TOP + 30))
        return [self._on_map(side, np.array(place)) for place in land["optima"]]

    def _legend(self) -> list[tuple[Image.Image, str, int, int]]:
        """Each key with its place, as (mark, words, x, row)."""
        traces = self.timeline.traces
        keys = {
            (style["title"], style["marker"], style["colour"]): None
            for trace, styles in zip(traces, self.styles, strict=True)
            for name, style in styles.items()
            if name in trace.phases and style["marked"]
        }
        if self.phased:
            keys |= dict.fromkeys([("rejected", "cross", NEUTRAL), ("sitting out", "o", palette.GREY)])
        keys["best so far", "best", palette.VERMILION] = None
        if any(trace.problem.optimum for trace in traces):
            keys["optimum", "*", "white"] = None
        marks = [(sprite(marker, colour, 5), words) for words, marker, colour in keys]
        for style in (style for styles in self.thoughts for style in styles.values()):
            if style["kind"] != "gauge":
                marks.append((sprite("s", style["colour"], 3), style["label"]))
        if self.phased and any(plane.cuts for plane in self.planes):
            marks.append((sprite("s", NEUTRAL, 2), "changed coordinate"))
        deep = "under the curve" if all("profile" in land for land in self.grounds) else "low cost"
        marks.append((sprite("s", f"rgb{SEA[0]}", 5), deep))
        if any(trace.problem.constrained for trace in traces):
            marks.append((sprite("s", "#d9b9b3", 5), "hatched: infeasible"))
            marks.append((sprite("barred", HATCHED, 6), f"infeasible {traces[-1].method.agents[0]}"))
        if any(land["gaps"] for land in self.grounds):
            marks.append((sprite("s", f"rgb{NO_COST}", 5), "undefined"))
        placed, x, row = [], 8, 0
        for mark, words in marks:
            length = 32 + int(font(12).getlength(words))
            if x + length > self.width:
                x, row = 8, row + 1
            placed.append((mark, words, x, row))
            x += length
        return placed


def poster(timeline: Timeline, titles: Sequence[str], view: Mapping[str, Any]) -> Image.Image:
    """The present view beside the convergence curves. A run at its start is shown a little way in."""
    size, spare = (360, 300) if len(titles) == 1 else (290, 240)
    tick, slot = timeline.locate(view)
    painter = Painter(timeline, titles, view, size, spare, phased=bool(tick) and slot is not None)
    image = painter.frame(
        tick or min(1, timeline.last), slot if tick else None, view["trails"], view["origin"]
    )
    _convergence(image, timeline, titles, (painter.width - spare + 50, TOP, painter.width - 12, TOP + size))
    return image


def _convergence(image: Image.Image, timeline: Timeline, titles: Sequence[str], box: tuple[int, ...]) -> None:
    pen, (left, top, right, bottom), traces = ImageDraw.Draw(image), box, timeline.traces
    floors = [trace.problem.optimum.fun for trace in traces if trace.problem.optimum]
    known = len(floors) == len(traces)
    x, y, by_cost = Axis(), Axis(log=known), timeline.clock == "evaluations"
    curves = [y.include(trace.history - (floors[k] if known else 0)) for k, trace in enumerate(traces)]
    across = [x.include(trace.evaluations if by_cost else range(trace.nit + 1)) for trace in traces]
    title = "Best cost above the optimum" if known else "Best cost"
    pen.text((left - 40, 14), title, palette.INK, font(13), "lm")
    pen.line([left, top, left, bottom, right, bottom], MUTED)
    pen.text(((left + right) / 2, bottom + 19), timeline.clock, palette.INK, font(12), "ma")
    for value, words in x.ticks(4).items():
        pen.text((left + float(x.share(value)) * (right - left), bottom + 5), words, MUTED, font(11), "ma")
    for value, words in y.ticks(5).items():
        pen.text((left - 4, bottom - float(y.share(value)) * (bottom - top)), words, MUTED, font(11), "rm")
    for k, (times, curve, colour) in enumerate(zip(across, curves, colours_of(traces), strict=True)):
        route = (np.c_[x.share(times), y.share(curve)] * [right - left, top - bottom] + [left, bottom])[
            np.isfinite(curve)
        ]
        strokes(image, np.c_[route[:-1], route[1:]], colour, 2)
        name = _cut(titles[k], right - left)
        pen.text(
            (right, top + 18 * k), name, colour, font(13, True), "ra", stroke_width=2, stroke_fill="white"
        )


def _standing(trace: Trace, index: int) -> tuple[np.ndarray, float]:
    """The best point and its cost once a step is done. A penalised value waits for the iteration's end."""
    iteration = trace.steps[index].iteration
    ended = index + 1 == len(trace.steps) or trace.steps[index + 1].iteration > iteration
    done = iteration if ended else max(iteration - 1, 0)
    best, cost = trace.best[done], trace.history[done]
    for step in trace.steps[index::-1]:
        if ended or trace.problem.constrained or step.iteration < iteration:
            break
        if step.candidate_value.min(initial=np.inf) < min(cost, 1e300):
            best, cost = step.candidate[step.candidate_value.argmin()], step.candidate_value.min()
    return best, cost


def _marks(trace: Trace, index: int) -> list[tuple[str, bool]]:
    """For each agent, the phase whose move brought it to where it is, and whether that went leftwards."""
    places = [tuple(point) for point in trace.steps[index].positions.tolist()]
    found: dict[tuple[float, ...], tuple[str, bool]] = {}
    wanted = set(places)
    for step in trace.steps[index::-1]:
        for origin, point in zip(
            step.origin[step.kept], map(tuple, step.candidate[step.kept].tolist()), strict=True
        ):
            if point in wanted:
                found[point] = step.phase, bool(point[0] < origin[0])
                wanted.remove(point)
        if not wanted:
            break
    return [found.get(place, ("start", agent % 2 == 1)) for agent, place in enumerate(places)]


def _cut(text: str, width: int) -> str:
    text = " ".join(text.split())[:80]
    while font(14, True).getlength(text) > width:
        text = text[:-2] + "…"
    return text
