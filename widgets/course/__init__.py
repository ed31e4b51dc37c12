"""What the lessons are made of: charts, labs, predictions, equations and exercises that check themselves.

Each lesson keeps its labs and checks in a module of its own, such as `lesson03`.
"""

from .chart import Chart, phase
from .controls import Button, Choice, Point, Slider, Toggle
from .exercises import Verdict, exercise, numbers, require
from .lab import Lab, show
from .listing import equation, source
from .parts import Parts, Table, picture
from .prediction import Prediction

__all__ = [
    "Button",
    "Chart",
    "Choice",
    "Lab",
    "Parts",
    "Point",
    "Prediction",
    "Slider",
    "Table",
    "Toggle",
    "Verdict",
    "equation",
    "exercise",
    "numbers",
    "phase",
    "picture",
    "require",
    "show",
    "source",
]
