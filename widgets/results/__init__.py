"""Browse a study: its curves, boxes, tests, ranking and claims."""

from .widget import Results

__all__ = ["Results"]
