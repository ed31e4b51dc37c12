"""What the variables are called: x and y, x1 and x2, x[0] and x[1], or as a heading names them."""

import re

from .arithmetic import ALIASES, BINARY, UNARY
from .source import Source

_NAME = r"[^\W\d_]\w*(?:\{\s*[0-9]+\s*\})?"
_LIST = rf"\s*{_NAME}\s*(?:[,;]\s*{_NAME}\s*)*"
_CALL = rf"(?:{'|'.join([*UNARY, *BINARY, *ALIASES])})\b"
_AIM = r"\s*(?:minimi[sz]e\b:?|min\b(?!\s*[([{]))?\s*"
_HEADINGS = [
    rf"\s*def\s+\w+\s*\((?P<names>{_LIST})\)\s*:\s*return\b",
    rf"\s*(?:\w+\s*=\s*)?lambda\b(?P<names>{_LIST}):",
    rf"\s*(?:\w+\s*=\s*)?@\((?P<names>{_LIST})\)",
    rf"{_AIM}(?:{_NAME}\s*=\s*)?(?!{_CALL}){_NAME}\s*[([](?P<names>{_LIST})[])]\s*:?=",
    rf"{_AIM}(?P<result>{_NAME})\s*:?=",
    rf"\s*(?:return\b|=)|{_AIM}",
]


class Variables:
    """Reads any heading, such as `f(a, b) =`. The formula proper begins at `start`."""

    def __init__(self, source: Source, dim: int) -> None:
        self._source, self._dim = source, dim
        heading = next(filter(None, (re.match(pattern, source.plain) for pattern in _HEADINGS)))
        self.start, found = heading.end(), heading.groupdict()
        self._result = found.get("result")
        given = [
            re.sub(r"[\s{}]|_(?=\{?\s*[0-9])", "", name) for name in re.split("[,;]", found.get("names", "x"))
        ]
        self._listed = len(given) > 1
        if self._listed and len(given) != dim:
            reason = f"The heading names {len(given)} variables, but there are bounds for {dim}."
            raise source.error(reason, *heading.span("names"))
        if len(set(given)) < len(given) or {*UNARY, *BINARY, *ALIASES} & set(given):
            reason = "Each variable needs a name of its own that is not a function's. Letter case is ignored."
            raise source.error(reason, *heading.span("names"))
        #: The names that stand alone, and the one that takes numbers, as x does in x1 and x[0].
        self.names = ["x", "y", "z"] if given == ["x"] else given
        self.stem = None if self._listed else given[0]
        from_zero = re.search(rf"{re.escape(given[0])}_?\{{?0(?![0-9.])", source.plain[self.start :])
        self._first = 0 if from_zero else 1
        self._style: tuple[str, str] | None = None

    def find(self, name: str, number: str | None, indexed: bool, start: int, end: int) -> int:
        """The column of `name`, `name` + `number` or `name[number]`, which stands at start:end."""
        whole = f"{name}[{number}]" if indexed else name + (number or "")
        if whole == self._result:
            raise self._source.error(f"{whole} is the result, so it cannot be a variable too.", start, end)
        if whole in self.names:
            style, column = "names", self.names.index(whole)
        elif name == self.stem and number:
            style, column = ("index", int(number)) if indexed else ("numbers", int(number) - self._first)
        else:
            hint = f" For a power write {name}^{number}." if number and not indexed else ""
            raise self._source.error(f"There is no variable {whole}.{hint}", start, end)
        self._style = self._style or (style, whole)
        if style != self._style[0]:
            hint = " For a power write ^, as in x^2." if "numbers" in (style, self._style[0]) else ""
            reason = f"{self._style[1]} and {whole} name the variables in different ways. Keep to one.{hint}"
            raise self._source.error(reason, start, end)
        if column >= self._dim:
            labels = self.labels()
            known = " and ".join(labels) if self._dim <= 2 else f"{labels[0]} to {labels[-1]}"
            raise self._source.error(f"There is no variable {whole}: the bounds are for {known}.", start, end)
        return column

    def label(self, column: int) -> str:
        style = self._style[0] if self._style else "names" if self._dim <= len(self.names) else "numbers"
        if style == "names" and column < len(self.names):
            return self.names[column]
        return f"{self.stem}[{column}]" if style == "index" else f"{self.stem}{column + self._first}"

    def labels(self) -> list[str]:
        return [self.label(column) for column in range(self._dim)]
