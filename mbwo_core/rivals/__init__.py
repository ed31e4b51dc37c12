"""The comparison algorithms. Each module holds one, as `METHOD`, and is imported when it is first asked for."""

#: Each method's name, and its module.
NAMES: dict[str, str] = {}
