"""Cut a formula into tokens. Letters that run together, as in 2pixy or xsiny, are split into known names."""

import difflib
import math
import re
from collections.abc import Iterator
from typing import NamedTuple

from .arithmetic import ALIASES, BINARY, CONSTANTS, UNARY
from .source import LOWER, RAISE, Source
from .terms import Term, number
from .variables import Variables

_FUNCTIONS = {name: name for name in (*UNARY, *BINARY, "frac")} | ALIASES
_NUMBER = re.compile(r"(?:[0-9]+(?:\.(?![*/^])[0-9]*)?|\.[0-9]+)(?:e[-+]?[0-9]+)?")
_SIGN = re.compile(rf"\*\*|//|\.[*/^]|[-+*/^%,|()[\]{{}}⌊⌋⌈⌉{RAISE}{LOWER}]")
_SPELLINGS = {"**": "^", ".^": "^", ".*": "*", "./": "/"}
_WORD = re.compile(r"[^\W\d_]+")
_SUBSCRIPT = re.compile(r"_?([0-9]+)(?!\.[0-9])|_\s*[{(]\s*([0-9]+)\s*[})]")
_INDEX = re.compile(r"\[\s*(?:(?::|\.\.\.)\s*,\s*)?([0-9]+)\s*\]")
_CALL = re.compile(r"\(\s*([0-9]+)\s*\)")
_STRAYS = {
    "=": "A formula is a quantity to minimise, not an equation. Only a heading such as f(x, y) = may have =.",
    **dict.fromkeys("<>≤≥", "A formula cannot compare. Try min, max, abs or sign."),
    **dict.fromkeys("∑∏", "Write the terms out one by one."),
    "_": "A subscript must be a number on a variable, as in x_1.",
    "°": "Angles are in radians: multiply degrees by pi/180.",
}


class Token(NamedTuple):
    """`kind` is "number", "constant", "variable", "function", "end", or the sign itself."""

    kind: str
    start: int
    end: int
    #: Whether it was typed right against the token before it.
    tight: bool = False
    name: str = ""
    #: Its value, or a function's subscript.
    term: Term | None = None


def scan(source: Source, variables: Variables) -> list[Token]:
    """The tokens after the heading, with their places in the text as it was typed."""
    tokens, reached = [], -1
    for token in _tokens(source, variables):
        start, end = source.place(token.start, token.end)
        # Tidying adds spaces, as around π, that were never typed.
        tokens.append(token._replace(start=start, end=end, tight=start <= reached))
        reached = end
    return tokens


def _tokens(source: Source, variables: Variables) -> Iterator[Token]:
    text, at = source.plain, variables.start
    known = sorted({*variables.names, *CONSTANTS, *_FUNCTIONS}, key=lambda name: (-len(name), name))
    # A heading may name x1 and x2, and the formula write x_1 and x_2.
    known += sorted({name.rstrip("0123456789") for name in variables.names} - set(known))
    word = (0, 0)
    while at < len(text):
        if text[at].isspace():
            at += 1
            continue
        if match := _NUMBER.match(text, at):
            if not math.isfinite(value := float(match[0])):
                raise source.error("This number is too large: the limit is about 1e308.", *match.span())
            token = Token("number", *match.span(), term=number(value))
        elif match := _SIGN.match(text, at):
            token = Token(_SPELLINGS.get(match[0], match[0]), *match.span())
        elif match := _WORD.match(text, at):
            word = word if at < word[1] else match.span()
            name = next((name for name in known if text.startswith(name, at)), None)
            if name is None:
                raise source.error(_unknown(text[slice(*word)], variables), *word)
            token = _named(name, at, source, variables)
        else:
            shown = f"“{text[at]}”" if text[at].isprintable() else f"U+{ord(text[at]):04X}"
            raise source.error(_STRAYS.get(text[at], f"{shown} has no meaning in a formula."), at, at + 1)
        yield token
        at = token.end
    yield Token("end", at, at)


def _named(name: str, start: int, source: Source, variables: Variables) -> Token:
    text, end = source.plain, start + len(name)
    subscript = _SUBSCRIPT.match(text, end)
    digits = subscript and (subscript[1] or subscript[2])
    if name in _FUNCTIONS:
        if name in ("log", "root") and subscript and digits and text[end] == "_":
            return Token("function", start, subscript.end(), name=name, term=number(float(digits)))
        return Token("function", start, end, name=_FUNCTIONS[name])
    if name in CONSTANTS and name not in variables.names:
        return Token("constant", start, end, term=Term((CONSTANTS[name],), name.replace("pi", "π")))
    if name == variables.stem and (called := _CALL.match(text, end)):
        n = called[1]
        reason = f"{name}({n}) could be a variable or a product. Write {name}{n} or {name}*{n}."
        raise source.error(reason, start, called.end())
    index = _INDEX.match(text, end)
    if index:
        digits, end = index[1], index.end()
    elif subscript:
        end = subscript.end()
    column = variables.find(name, digits, bool(index), start, end)
    return Token("variable", start, end, term=Term((column,), variables.label(column)))


def _unknown(word: str, variables: Variables) -> str:
    near = difflib.get_close_matches(word, [*UNARY, *BINARY, *ALIASES], n=1) if len(word) > 2 else []
    if near:
        return f"“{word}” is not a known name. Did you mean {near[0]}?"
    if len(word) > 2:
        return f"“{word}” is not a known function or variable."
    labels = ", ".join(variables.labels()[:3])
    mend = "Put a number in its place, or name your variables by beginning with f(a, b) ="
    return f"“{word}” is not a variable ({labels}). {mend}"
