"""The shape of a beluga, which the browser and the still pictures both draw."""

from functools import cache

import numpy as np

from mbwo_core import Trace

#: Seen from the side and heading right, in marker radii with y downwards: from the beak over the melon and
#: the back to the flukes, and home along the belly and the flipper.
CORNERS = (
    *((2.5, 0.38), (2.4, 0.05), (2.12, 0.02), (2.32, -0.5), (1.85, -1.15), (1.1, -1.15), (0.7, -1.02)),
    *((-0.3, -1.15), (-1.3, -0.55), (-1.95, -0.25), (-2.15, -0.55), (-1.95, -1.05), (-2.35, -1.7)),
    *((-2.62, -1.15), (-2.55, -0.75), (-2.95, -0.8), (-3.6, -0.45), (-2.95, -0.1), (-2.5, -0.2)),
    *((-2.15, 0.45), (-1.0, 1.05), (0.05, 1.08), (0.2, 1.05), (-0.25, 1.7), (0.6, 1.55), (0.85, 0.98)),
    *((1.0, 0.98), (1.8, 0.75)),
)
EYE = (1.42, -0.12)
#: In a larger pod the bodies would hide the map, so each whale is only its marker.
MOST_BODIES = 100


@cache
def outline() -> np.ndarray:
    """The corners, rounded by cutting them twice (Chaikin's method)."""
    points = np.array(CORNERS)
    for _ in range(2):
        side = np.roll(points, -1, axis=0) - points
        points = np.stack([points + side / 4, points + side * 3 / 4], axis=1).reshape(-1, 2)
    return points.round(3)


def has_bodies(trace: Trace) -> bool:
    return trace.method.agents[0] == "whale" and len(trace.positions[0]) <= MOST_BODIES
