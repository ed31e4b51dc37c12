"""What it takes to present each problem: a first sketch, a tip, and a yardstick per constraint."""

from dataclasses import dataclass, replace


@dataclass(frozen=True)
class Limit:
    """A constraint's `yardstick` is the size of what it limits, in its own unit. `part` fails with it."""

    yardstick: float = 1
    part: str = ""


@dataclass(frozen=True)
class Brief:
    start: tuple[float, ...]  # a first guess, which leaves the student something to mend
    limits: tuple[Limit, ...]
    tip: str
    stretched: tuple[int, ...] = ()  # the variables whose sliders give small values most of the room


def _ratios(*parts: str) -> tuple[Limit, ...]:
    return tuple(Limit(1, part) for part in parts)


_SHEAR, _BENDING, _FIT = Limit(13_600, "weld"), Limit(30_000, "bar"), Limit(0.2, "weld")
_CAP, _THIN, _SAG, _BUCKLE = Limit(5), Limit(0.125, "weld"), Limit(0.25, "bar"), Limit(6000, "bar")
_BEAM = Brief(
    (0.4, 4, 5, 0.5),
    (_SHEAR, _BENDING, _FIT, _CAP, _THIN, _SAG, _BUCKLE),
    "Depth stiffens a bar far more than thickness does, until the bar is so thin that it buckles.",
    (0, 3),
)
_TRUSS = Brief(
    (0.5, 0.5),
    (Limit(2, "left"), Limit(2, "right"), Limit(2, "middle")),
    "The bars share the load, so thickening one relieves the others.",
)
_SPRING = Brief(
    (0.08, 0.6, 6),
    _ratios(*["spring"] * 4),
    "Thin wire is soft but highly stressed. Find the narrow range in which the spring is both soft and safe.",
    (0,),
)
_REDUCER = Brief(
    (3.6, 0.72, 22, 7.8, 8, 3.2, 5.4),
    _ratios(*["teeth"] * 2, *["shaft 1", "shaft 2"] * 2, *["teeth"] * 3, "shaft 1", "shaft 2"),
    "The teeth weigh most. Settle the gear first, then size each shaft.",
)
_VESSEL = Brief(
    (1, 1, 55, 60),
    (Limit(1, "shell"), Limit(0.5, "head"), Limit(1_296_000, "volume"), Limit(240, "shell")),
    "A wider vessel needs thicker walls. Choose its shape first, then the thinnest walls that hold.",
    (0, 1),
)
_CANTILEVER = Brief(
    (4.5,) * 5,
    _ratios("beam"),
    "Ask where the beam bends most, and put the material there.",
    tuple(range(5)),
)
_HORIZON = Limit(6000, "horizon")
_VOLUMES = tuple(Limit(1000, f"volume {stage}") for stage in range(3))
_PACE = tuple(Limit(16, f"pace {stage}") for stage in range(3))
_PLANT = Brief(
    (2, 2, 2, 1000, 1000, 1000, 12, 10, 110, 100),
    (_HORIZON, *_VOLUMES, *_PACE, *_PACE),
    "More vessels allow shorter cycles and smaller batches, but one large vessel is cheaper than two small.",
)

BRIEFS = {
    "welded_beam": _BEAM,
    "welded_beam_j4": _BEAM,
    "welded_beam_cec2020": replace(_BEAM, limits=(_SHEAR, _BENDING, _FIT, _SAG, _BUCKLE)),
    "welded_beam_printed": replace(_BEAM, limits=(_SHEAR, _BENDING, _FIT, _CAP, _SAG, _BUCKLE)),
    "three_bar_truss": _TRUSS,
    "three_bar_truss_printed": _TRUSS,
    "spring": _SPRING,
    "spring_printed": replace(_SPRING, tip="Try to satisfy g1 and g2 together."),
    "speed_reducer": _REDUCER,
    "speed_reducer_wide": _REDUCER,
    "speed_reducer_cec2020": _REDUCER,
    "speed_reducer_printed": replace(_REDUCER, tip="See how near to its limit you can bring g2, or g4."),
    "refrigeration": Brief(
        (0.1,) * 6 + (1,) * 4 + (0.1,) * 4,
        _ratios(*[""] * 15),
        "With no physics to guide you, you are in the whales' position. Move one slider and watch the bars.",
        tuple(range(14)),
    ),
    "refrigeration_three_stage": Brief(
        (-5, -20),
        (Limit(20, "stage 2"),),
        "The coldest refrigerant is the dearest, but cooling near a boiling point needs a large exchanger.",
    ),
    "pressure_vessel": _VESSEL,
    "pressure_vessel_discrete": replace(_VESSEL, stretched=()),
    "cantilever": _CANTILEVER,
    "cantilever_printed": _CANTILEVER,
    "batch_plant": _PLANT,
    "batch_plant_classic": replace(_PLANT, limits=(_HORIZON, *_VOLUMES, *_VOLUMES, *_PACE, *_PACE)),
    "batch_schedule": Brief(
        (0.25,) * 10,
        tuple(Limit(10, f"order {order}") for order in range(5)),
        "A key's range is split among the units that its order may use. Within each part, low keys go first.",
    ),
}
