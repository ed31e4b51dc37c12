"""Pictures as arrays of pixels, and as small PNGs. Only `font` needs more than NumPy."""

import struct
import zlib
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import numpy as np

from mbwo_core.style import palette

from .ground import TOP, UNDEFINED

SEA, NO_COST, HATCH = palette.SEA["light"], palette.NO_COST["light"], palette.HATCH["light"]


@cache
def font(size: int, bold: bool = False) -> Any:
    """DejaVu Sans, which has the mathematical signs. Matplotlib ships it, and need not be imported for it."""
    from PIL import ImageFont

    spec = find_spec("matplotlib")
    home = Path(spec.origin).parent if spec and spec.origin else Path()
    path = home / "mpl-data" / "fonts" / "ttf" / f"DejaVuSans{'-Bold' if bold else ''}.ttf"
    return ImageFont.truetype(str(path), size) if path.exists() else ImageFont.load_default(size)


def sea(shares: np.ndarray) -> np.ndarray:
    """The colour of the water at each share of the way from the lowest cost to the highest."""
    stops = np.linspace(0, 1, len(SEA))
    return np.stack([np.interp(shares, stops, channel) for channel in np.transpose(SEA)], -1).astype(np.uint8)


def ground_pixels(ground: dict[str, Any], size: int) -> np.ndarray:
    """The filled contours of a `ground`, as (size, size, 3) bytes."""
    samples = ground["samples"]
    places = (np.arange(size) + 0.5) * (samples - 1) / size
    cell, share = places.astype(int), (places % 1).astype(np.float32)[:, None]

    def enlarged(field: np.ndarray) -> np.ndarray:
        field = field.reshape(samples, samples).astype(np.float32)
        for _ in ("down", "across"):
            field = (field[cell] + np.diff(field, axis=0)[cell] * share).T
        return field

    heights = np.frombuffer(ground["heights"], "<u2")
    bands = max(len(ground["levels"]) - 1, 1)
    band = np.minimum((enlarged(heights) + 0.5) * (bands / TOP), bands - 1).astype(int)
    pixels = sea(np.linspace(0, 1, bands) if bands > 1 else np.ones(1))[band]
    if ground["gaps"]:
        pixels[enlarged(heights == UNDEFINED) > 0.5] = NO_COST
    if ground["fence"]:
        outside = enlarged(np.frombuffer(ground["fence"], np.uint8)) > 127.5
        stripes = np.add.outer(np.arange(size), np.arange(size)) % 9 == 0
        edge = (np.diff(outside, axis=0, prepend=outside[:1])) | np.diff(
            outside, axis=1, prepend=outside[:, :1]
        )
        pixels[outside] = pixels[outside] // 6 + (208, 203, 201)
        pixels[outside & stripes] = (200, 155, 148)
        pixels[edge] = HATCH
    return pixels


def few_colours(image: Any, colours: int) -> tuple[np.ndarray, bytes]:
    """Each pixel's place in a palette, and the palette. The commonest colours stay exact and steady."""
    red, green, blue = np.moveaxis(np.asarray(image), -1, 0)[:3].astype(np.uint32, order="C")
    pixels = red | green << 8 | blue << 16
    codes, counts = np.unique(pixels, return_counts=True)
    seen = (codes[:, None] >> np.array([0, 8, 16]) & 255).astype(np.float32)
    sizes, weights = (seen**2).sum(axis=1), np.sqrt(counts)
    chosen = np.argsort(-counts, kind="stable")[: colours // 2].tolist()
    gaps = sizes + (sizes[chosen] - 2 * seen @ seen[chosen].T).min(axis=1)  # squared, to the nearest chosen
    while len(chosen) < colours and gaps.any():  # the rest go to whatever is worst served
        chosen.append(worst := int((gaps * weights).argmax()))
        gaps = np.minimum(gaps, sizes + sizes[worst] - 2 * (seen @ seen[worst]))
    table, nearest = seen[chosen], np.zeros(1 << 24, np.uint8)
    nearest[codes] = (sizes[chosen] - 2 * seen @ table.T).argmin(axis=1)
    return nearest[pixels], table.astype(np.uint8).tobytes()


def png(image: Any, colours: int = 96) -> bytes:
    """(height, width, 3) bytes, or a Pillow image, as a palette PNG: a third of the usual size."""
    places, table = few_colours(image, colours)
    chunks = (
        b"IHDR" + struct.pack(">2I5B", *places.shape[::-1], 8, 3, 0, 0, 0),  # 8 bits a pixel, on a palette
        b"PLTE" + table,
        b"IDAT" + zlib.compress(np.pad(places, ((0, 0), (1, 0))).tobytes()),  # 0 before a row: no filter
        b"IEND",
    )
    framed = (
        struct.pack(">I", len(chunk) - 4) + chunk + struct.pack(">I", zlib.crc32(chunk)) for chunk in chunks
    )
    return b"\x89PNG\r\n\x1a\n" + b"".join(framed)
