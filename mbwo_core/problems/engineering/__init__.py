"""The paper's eight engineering design problems, and their variants.

`engineering` gives the Problem. The other names serve drawings: they say what goes on inside a design.
"""

from .batch_plant import plant_needs
from .catalogue import DESIGNS, ENGINEERING, ENGINEERING_ALL, FAMILIES, engineering
from .refrigeration import cooler_stages
from .scheduling import timetable

__all__ = [
    "DESIGNS",
    "ENGINEERING",
    "ENGINEERING_ALL",
    "FAMILIES",
    "cooler_stages",
    "engineering",
    "plant_needs",
    "timetable",
]
