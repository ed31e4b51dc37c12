"""The engineering problems, drawn, and a board on which to design them by hand."""

from .designer import Designer

__all__ = ["Designer"]
