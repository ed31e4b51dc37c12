"""Landscapes from typed formulas. The text is parsed into arithmetic, and is never run as code."""

from typing import Any

from ... import checks
from ...problem import Label, Problem, read_bounds
from .parser import parse
from .scanner import scan
from .source import FormulaError, Source
from .variables import Variables

__all__ = ["FormulaError", "formula"]


def formula(text: str, bounds: Any = ((-5, 5), (-5, 5)), *, name: str | None = None) -> Problem:
    """The problem of minimising a formula, with one variable for each (low, high) pair in `bounds`.

    Its `description` shows how the text was read. Where the formula has no finite value, the cost is NaN.
    A wrong or ambiguous formula raises `FormulaError`, which points at the place.

    >>> problem = formula("f(x, y) = (x−1)² + 2 sin y")
    >>> problem.description, problem.cost([3, 0])
    ('(x − 1)^2 + 2·sin(y)', 4.0)
    """
    if not isinstance(text, str):
        raise TypeError(f"A formula must be text, such as 'x^2 + 3y', not {checks.shown(text)}.")
    source, box = Source(text), read_bounds(bounds)
    variables = Variables(source, len(box))
    term = parse(scan(source, variables), text)
    title = " ".join("".join(c if c.isprintable() else " " for c in text).split())
    return Problem(
        term.program,
        box,
        name=name or title,
        title=title,
        description=term.text,
        variables=[Label(label) for label in variables.labels()],
    )
