"""The whole kit on one page, with no code in sight."""

from .dashboard import Dashboard

__all__ = ["Dashboard"]
