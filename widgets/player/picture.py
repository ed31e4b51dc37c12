"""Draw a moment of a run with Pillow, for still pictures and GIFs."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cache
from itertools import pairwise
from typing import Any

import numpy as np
from PIL import Image, ImageDraw

from mbwo_core import Trace
from mbwo_core.study import palette

from ..canvas import font, ground, ground_image
from ..canvas.ground import box_of
from .notes import written
from .packing import colours_of, phases_of
from .timeline import Timeline

LEFT, TOP, BOTTOM, GAP, ROW = 46, 46, 36, 14, 22
MUTED, LINE = "#526170", "#d3dbe3"
TRAIL_ITERATIONS = 2
#: Corners of each marker on the unit circle, as (count, first angle in degrees, radius).
POLYGONS = {"o": (24, 0, 1.0), "^": (3, -90, 1.35), "v": (3, 90, 1.35), "D": (4, 0, 1.25), "s": (4, 45, 1.2)}


@cache
def sprite(marker: str, colour: str, radius: int = 6) -> Image.Image:
    """A marker with smooth edges: drawn large, then reduced."""
    scale, half = 4, 2 * radius
    image = Image.new("RGBA", (2 * half * scale,) * 2, (27, 39, 51, 0))
    pen, centre = ImageDraw.Draw(image), half * scale
    if marker == "best":
        for ink, width, reach in (("white", 5, 1.7), (colour, 3, 1.7 - 1 / radius)):
            r = reach * radius * scale
            pen.ellipse((centre - r, centre - r, centre + r, centre + r), outline=ink, width=width * scale)
        return image.reduce(scale)
    count, first, reach = POLYGONS.get(marker, (10, -90, 1.7))
    angles = np.radians(first + 360 / count * np.arange(count))
    radii = radius * scale * reach * (np.tile([1, 0.45], 5) if marker == "star" else 1)
    corners = list(zip(centre + radii * np.cos(angles), centre + radii * np.sin(angles), strict=True))
    pen.polygon(corners, fill=colour)
    pen.line([*corners, *corners[:2]], fill=palette.INK, width=scale + 1, joint="curve")
    return image.reduce(scale)


def stamp(image: Image.Image, mark: Image.Image, x: float, y: float) -> None:
    image.paste(mark, (round(x - mark.width / 2), round(y - mark.height / 2)), mark)


class Painter:
    """Paints the maps, axes and legend once, and then any number of moments on copies of them."""

    def __init__(self, timeline: Timeline, titles: Sequence[str], size: int, spare: int = 0) -> None:
        self.timeline, self.size = timeline, size
        self.styles = [{phase["name"]: phase for phase in phases_of(trace)} for trace in timeline.traces]
        self.boxes = [box_of(trace.problem) for trace in timeline.traces]
        self.width = len(titles) * (LEFT + size + GAP) + spare
        keys = self._legend()
        self.base = Image.new("RGB", (self.width, TOP + size + BOTTOM + ROW * (keys[-1][3] + 1) + 4), "white")
        pen = ImageDraw.Draw(self.base)
        for mark, words, x, row in keys:
            y = TOP + size + BOTTOM + ROW * row + ROW // 2
            stamp(self.base, mark, x + 10, y)
            pen.text((x + 24, y), words, palette.INK, font(12), "lm")
        self.optima = [self._map(pen, side, title) for side, title in enumerate(titles)]

    def frame(self, tick: int, slot: int | None, trails: bool = True) -> Image.Image:
        image = self.base.copy()
        pen = ImageDraw.Draw(image)
        for side, trace in enumerate(self.timeline.traces):
            index, live = self.timeline.step(side, tick, slot)
            step, styles = trace.steps[index], self.styles[side]
            if live:
                for origin, end, kept in zip(step.origin, step.candidate, step.kept, strict=True):
                    line = self._pixels(side, np.array([origin, end])).ravel().tolist()
                    pen.line(line, styles[step.phase]["colour"] if kept else palette.GREY, 3 if kept else 1)
            elif trails:
                for past in trace.steps[max(index - 60, 0) : index + 1]:
                    if past.iteration > step.iteration - TRAIL_ITERATIONS and past.kept.any():
                        ends = [
                            self._pixels(side, points[past.kept]) for points in (past.origin, past.candidate)
                        ]
                        for line in np.hstack(ends).tolist():
                            pen.line(line, styles[past.phase]["colour"])
            for (x, y), name in zip(self._pixels(side, step.positions), _marks(trace, index), strict=True):
                stamp(image, sprite(styles[name]["marker"], styles[name]["colour"]), x, y)
            ended = index + 1 == len(trace.steps) or trace.steps[index + 1].iteration > step.iteration
            done = step.iteration if ended else max(step.iteration - 1, 0)
            for x, y in self.optima[side]:
                stamp(image, sprite("star", "white"), x, y)
            cost = trace.history[done]
            if cost < np.inf:
                stamp(image, sprite("best", palette.VERMILION, 8), *self._pixels(side, trace.best[done]))
            words = f"iteration {step.iteration}" + (f", {styles[step.phase]['title']}" if live else "")
            words += f" · best {written(cost, 4) if cost < np.inf else 'none yet'}"
            words += "" if live else f" · {trace.evaluations[done]:,} evaluations"
            pen.text((self._left(side), TOP - 12), words, MUTED, font(12 if self.size >= 350 else 10), "lm")
        return image

    def _left(self, side: int) -> int:
        return LEFT + side * (LEFT + self.size + GAP)

    def _pixels(self, side: int, points: np.ndarray) -> np.ndarray:
        box = self.boxes[side]
        shares = (points - box[:, 0]) / (box[:, 1] - box[:, 0])
        return shares * [self.size, -self.size] + [self._left(side), TOP + self.size]

    def _map(self, pen: ImageDraw.ImageDraw, side: int, title: str) -> list[Any]:
        land, left, size = ground(self.timeline.traces[side].problem), self._left(side), self.size
        self.base.paste(ground_image(land, size), (left, TOP))
        pen.rectangle((left - 1, TOP - 1, left + size, TOP + size), outline=LINE)
        pen.text((left, 14), _cut(f"{title} on {land['title']}", size), palette.INK, font(14, True), "lm")
        for end, (x, y) in enumerate(self.boxes[side].T):
            pen.text((left + end * size, TOP + size + 5), written(x), MUTED, font(11), ("la", "ra")[end])
            pen.text((left - 5, TOP + size - end * size), written(y), MUTED, font(11), ("rd", "ra")[end])
        pen.text((left + size / 2, TOP + size + 8), land["axes"][0], palette.INK, font(12), "ma")
        label = Image.new("RGB", (size - 60, 16), "white")
        ImageDraw.Draw(label).text((label.width / 2, 8), land["axes"][1], palette.INK, font(12), "mm")
        self.base.paste(label.rotate(90, expand=True), (left - 24, TOP + 30))
        return [self._pixels(side, np.array(place)) for place in land["optima"]]

    def _legend(self) -> list[tuple[Image.Image, str, int, int]]:
        """Each key with its place, as (mark, words, x, row)."""
        traces = self.timeline.traces
        keys = {
            (style["title"], style["marker"], style["colour"]): None
            for trace, styles in zip(traces, self.styles, strict=True)
            for name, style in styles.items()
            if name in trace.phases and name != "balance"
        }
        keys["best so far", "best", palette.VERMILION] = None
        if any(trace.problem.optimum for trace in traces):
            keys["optimum", "star", "white"] = None
        marks = [(sprite(marker, colour, 5), words) for words, marker, colour in keys]
        marks.append((sprite("s", "#16324f", 5), "low cost"))
        if any(trace.problem.constrained for trace in traces):
            marks.append((sprite("s", "#d9b9b3", 5), "hatched: infeasible"))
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
    painter = Painter(timeline, titles, size, spare)
    image = painter.frame(tick or min(3, timeline.last), slot if tick else None, view["trails"])
    _convergence(image, timeline, titles, (painter.width - spare + 50, TOP, painter.width - 12, TOP + size))
    return image


def to_palette(frames: Iterable[Image.Image]) -> Iterator[Image.Image]:
    """Frames on the colours of the first, whose legend holds them all, so that a GIF does not flicker."""
    colours = None
    for frame in frames:
        colours = colours or frame.quantize(200, Image.Quantize.MAXCOVERAGE, dither=Image.Dither.NONE)
        yield frame.quantize(palette=colours, dither=Image.Dither.NONE)


def _convergence(image: Image.Image, timeline: Timeline, titles: Sequence[str], box: tuple[int, ...]) -> None:
    pen, (left, top, right, bottom), traces = ImageDraw.Draw(image), box, timeline.traces
    floors = [trace.problem.optimum.fun for trace in traces if trace.problem.optimum]
    known = len(floors) == len(traces)
    curves = [trace.history for trace in traces]
    if known:
        curves = [
            np.log10(np.maximum(curve - floor, 1e-16)) for curve, floor in zip(curves, floors, strict=True)
        ]
    finite = np.concatenate([curve[np.isfinite(curve)] for curve in curves])
    pen.text(
        (left - 40, 14), "Best cost above the optimum" if known else "Best cost", palette.INK, font(13), "lm"
    )
    pen.line([left, top, left, bottom, right, bottom], MUTED)
    if not len(finite):
        return
    low, high = (np.floor(finite.min()), np.ceil(finite.max())) if known else (finite.min(), finite.max())
    high = high if high > low else low + 1
    by_cost = timeline.clock == "evaluations"
    across = [trace.evaluations if by_cost else np.arange(trace.nit + 1) for trace in traces]
    end = max(1, *(int(x[-1]) for x in across))
    for value, y, anchor in ((low, bottom, "rd"), (high, top, "ra")):
        pen.text((left - 4, y), written(10**value if known else value), MUTED, font(11), anchor)
    pen.text((left, bottom + 5), "0", MUTED, font(11))
    pen.text((right, bottom + 5), f"{end:,}", MUTED, font(11), "ra")
    pen.text(((left + right) / 2, bottom + 8), timeline.clock, palette.INK, font(12), "ma")
    for k, (x, curve, colour) in enumerate(zip(across, curves, colours_of(traces), strict=True)):
        shown = np.isfinite(curve)
        xs = left + x[shown] / end * (right - left)
        ys = bottom - (curve[shown] - low) / (high - low) * (bottom - top)
        for start, stop in pairwise(zip(xs, ys, strict=True)):
            pen.line([start, stop], colour, 2)
        pen.text((right, top + 18 * k), _cut(titles[k], right - left), colour, font(13, True), "ra")


def _marks(trace: Trace, index: int) -> list[str]:
    """For each agent, the phase whose move brought it to where it is."""
    places = [tuple(point) for point in trace.steps[index].positions.tolist()]
    found: dict[tuple[float, ...], str] = {}
    wanted = set(places)
    for step in trace.steps[index::-1]:
        for point in map(tuple, step.candidate[step.kept].tolist()):
            if point in wanted:
                found[point] = step.phase
                wanted.remove(point)
        if not wanted:
            break
    return [found.get(place, "start") for place in places]


def _cut(text: str, width: int) -> str:
    text = " ".join(text.split())[:80]
    while font(14, True).getlength(text) > width:
        text = text[:-2] + "…"
    return text
