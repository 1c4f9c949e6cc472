"""The drawings' font, and how much room text takes in it."""

import re
from functools import cache
from pathlib import Path

import matplotlib
from ezdxf.fonts import fonts

__all__ = ["FONT", "HEIGHT", "LINE", "figure", "width_of", "wrapped"]

FONT = "DejaVuSans.ttf"
"""It comes with matplotlib. It is wider than the fonts that CAD programs put in its place, so text stays apart."""
HEIGHT = 2.5
"""Of a capital, in mm on paper."""
LINE = 4.2


@cache
def _font() -> fonts.AbstractFont:
    if not fonts.font_manager.has_font(FONT):
        fonts.font_manager.scan_folder(Path(matplotlib.get_data_path(), "fonts", "ttf"))
    return fonts.make_font(FONT, 1.0)


def width_of(text: str, height: float = HEIGHT) -> float:
    return height * _font().text_width(text)


def wrapped(text: str, width: float, height: float = HEIGHT) -> list[str]:
    """The text in lines no wider than `width`. A word that is wider on its own is broken."""
    lines = [""]
    for word in re.findall(r"(?:Ra )?\S+", text):
        if width_of(joined := f"{lines[-1]} {word}".strip(), height) <= width:
            lines[-1] = joined
            continue
        lines += [""] * bool(lines[-1])
        for letter in word:
            lines += [""] * (width_of(lines[-1] + letter, height) > width)
            lines[-1] += letter
    return lines


def figure(value: float, sign: str = "") -> str:
    """To a micrometre, with no trailing zeros.

    >>> figure(12.5), figure(0.021, "+"), figure(0, "+")
    ('12.5', '+0.021', '0')
    """
    return f"{value:{sign}.3f}".rstrip("0").rstrip(".") if round(value, 3) else "0"
