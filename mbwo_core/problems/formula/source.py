"""Turn what was typed or pasted into plain lower-case text, and remember where each character came from."""

import re
import unicodedata
from itertools import groupby

MAX_LENGTH = 500
#: A run of raised characters, as in x⁻², stands between these two.
RAISE, LOWER = "⁽", "⁾"

_LOOKALIKES = {
    **dict.fromkeys("−–—‐‑‒", "-"),
    **dict.fromkeys("×·⋅∙•∗✕⨯", "*"),
    **dict.fromkeys("÷∕⁄", "/"),
    **dict.fromkeys("ˆ∧", "^"),
    **{"∣": "|", "〖": "(", "〗": ")", "π": " pi ", "√": " sqrt", "∛": " cbrt"},
}
_COMMANDS = {
    "cdot": "*",
    "times": "*",
    "div": "/",
    "lvert": "|",
    "rvert": "|",
    "vert": "|",
    "{": "{",
    "}": "}",
}
_COMMANDS |= {"lfloor": "⌊", "rfloor": "⌋", "lceil": "⌈", "rceil": "⌉", "dfrac": " frac", "tfrac": " frac"}

#: What surrounds a formula in LaTeX, Python or a sentence, and what to put in its place.
_WRAPPINGS = [
    (r"#.*", ""),
    (r"(?s)^\s*\{\s*\\displaystyle(.*)\}\s*$", r"\1"),
    (r"[$`]|\\[][()]", ""),
    (r"\\(?:left|right|bigg?[lr]?|displaystyle|q?quad)(?![a-z])|\\[,;:! ]", " "),
    (r"\\(?:mathrm|mathbf|mathit|boldsymbol|vec|text|operatorname)\s*\{([^{}]*)\}", r" \1"),
    (r"\\sqrt\s*\[\s*([0-9]+)\s*\]", r" root_\1"),
    (r"(?<![a-z_])(?:np|numpy|math|jnp|torch|sympy|sp)\.(?=[a-z])", " "),
    (r"[\s;,.]+$", ""),
]


class FormulaError(ValueError):
    """A formula cannot be read. `reason` says why, and `text[start:end]` is the place."""

    def __init__(self, reason: str, text: str, start: int, end: int) -> None:
        super().__init__(reason, text, start, end)
        self.reason, self.text, self.start, self.end = reason, text, start, end

    def __str__(self) -> str:
        first, last = max(0, self.start - 40), self.start + 40
        line = "".join(c if c.isprintable() else " " for c in self.text[first:last])
        marks = "^" * max(1, min(self.end, last) - self.start)
        gap = " " * (self.start - first)
        return f"At character {self.start + 1}: {self.reason}\n    {line}\n    {gap}{marks}"


class Source:
    """`plain` is the text to read, and `place` leads from a stretch of it back to the original."""

    def __init__(self, text: str) -> None:
        if len(text) > MAX_LENGTH:
            reason = f"The formula has {len(text):,} characters, above the limit of {MAX_LENGTH}."
            raise FormulaError(reason, text, MAX_LENGTH, len(text))
        self.text, self.plain = text, ""
        self._places: list[tuple[int, int]] = []
        for level, run in groupby(enumerate(text), lambda item: _level(item[1])):
            self._read(level, list(run))
        for pattern, replacement in _WRAPPINGS:
            for match in reversed(list(re.finditer(pattern, self.plain))):
                self._replace(match, match.expand(replacement))
        for match in reversed(list(re.finditer(r"\\([a-z]+|[{}])", self.plain))):
            self._replace(match, _COMMANDS.get(match[1], f" {match[1]}"))

    def place(self, start: int, end: int) -> tuple[int, int]:
        if start >= len(self._places):
            after = self._places[-1][1] if self._places else 0
            return after, after
        return self._places[start][0], self._places[max(start, end - 1)][1]

    def error(self, reason: str, start: int, end: int) -> FormulaError:
        return FormulaError(reason, self.text, *self.place(start, end))

    def _read(self, level: str, run: list[tuple[int, str]]) -> None:
        before, after = {"<super>": (RAISE, LOWER), "<sub>": ("_", " ")}.get(level, ("", ""))
        self._add(before, run[0][0])
        for index, character in run:
            # Word and PowerPoint leave invisible marks, and write variables in an italic alphabet.
            plain = (
                "" if unicodedata.category(character) == "Cf" else unicodedata.normalize("NFKC", character)
            )
            if level == "<fraction>":
                if self.plain.rstrip()[-1:].isdigit():
                    reason = "A mixed number could be a sum or a product. Write it as a decimal."
                    raise FormulaError(reason, self.text, index, index + 1)
                plain = f"({plain})"
            self._add("".join(_LOOKALIKES.get(c, c) for c in plain.lower()), index)
        self._add(after, run[-1][0])

    def _add(self, plain: str, index: int) -> None:
        self.plain += plain
        self._places += [(index, index + 1)] * len(plain)

    def _replace(self, match: re.Match[str], new: str) -> None:
        start, end = match.span()
        kept = bool(match.lastindex) and new == match[1]
        places = self._places[slice(*match.span(1))] if kept else [self.place(start, end)] * len(new)
        self._places[start:end] = places
        self.plain = self.plain[:start] + new + self.plain[end:]


def _level(character: str) -> str:
    """Unicode's tag for a raised or lowered character or a fraction, such as "<super>"."""
    return unicodedata.decomposition(character).partition(" ")[0]
