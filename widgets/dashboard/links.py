"""Settings as the part of an address after "#", such as `tab=race&a=woa&optimum=0,0`."""

import json
import math
import re
from collections.abc import Mapping
from typing import Any
from urllib.parse import quote, unquote

from mbwo_core import checks

MAX_LENGTH = 6000
_WORDS = {"true": True, "false": False, "null": None}
_NUMBER = re.compile(r"-?\d{1,30}(\.\d{1,30})?(e[-+]?\d{1,3})?", re.ASCII)
#: Settings that stay as they were typed, whatever they look like.
_TEXTS = ("formula",)


def write(settings: Mapping[str, Any]) -> str:
    """Values are names, numbers, truth values, None, or flat lists of them."""

    def word(value: Any) -> str:
        if isinstance(value, float) and value.is_integer() and abs(value) < 1e15:
            value = int(value)
        return quote(value if isinstance(value, str) else json.dumps(value), safe="")

    def words(value: Any) -> str:
        if isinstance(value, list | tuple):
            return ",".join(map(word, value)) + "," * (len(value) < 2)
        return word(value)

    return "&".join(f"{name}={words(value)}" for name, value in settings.items())


def read(link: Any) -> dict[str, Any]:
    """The settings in a whole address, or in its part after "#"."""
    if not isinstance(link, str):
        raise TypeError(f"A link must be text such as 'tab=race', not {checks.shown(link)}.")
    if len(link) > MAX_LENGTH:
        raise ValueError(f"It is longer than the {MAX_LENGTH} characters that a link may have.")
    link = link.strip()
    if "#" in link or link.startswith(("http://", "https://")):
        link = link.partition("#")[2]
    settings: dict[str, Any] = {}
    for part in filter(None, link.split("&")):
        name, sign, text = part.partition("=")
        if not sign:
            raise ValueError(f"{checks.shown(part)} has no value. The link may have been cut short.")
        if name in settings:
            raise ValueError(f"{checks.shown(name)} is given twice.")
        if name in _TEXTS:
            settings[name] = unquote(text)
        elif "," in text:
            settings[name] = [_value(item) for item in text.split(",") if item]
        else:
            settings[name] = _value(text)
    return settings


def _value(quoted: str) -> Any:
    text = unquote(quoted)
    if not _NUMBER.fullmatch(text):
        return _WORDS.get(text, text)
    if text.lstrip("-").isdecimal():
        return int(text)
    return float(text) if math.isfinite(float(text)) else text
