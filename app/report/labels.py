"""Units and figures as a page shows them."""

import math
import re

from markupsafe import Markup, escape

from ...calc.units import figure

__all__ = ["axis_label", "figure_text", "margin_text", "prose", "to_tolerance", "unit_text"]

_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def unit_text(unit: str) -> str:
    """A result file's unit, typeset.

    >>> unit_text("N*mm^2"), unit_text("um")
    ('N·mm²', 'µm')
    """
    plain = {"deg": "°", "um": "µm"}.get(unit, unit).replace("*", "·")
    return re.sub(r"\^(-?\d+)", lambda power: power[1].translate(_RAISED), plain)


def figure_text(value: object) -> str:
    """
    >>> figure_text(-2.5), figure_text(math.inf), figure_text("closed-ground")
    ('−2.5', '∞', 'closed-ground')
    """
    text = figure(value)
    return re.sub("^-", "−", text).replace("inf", "∞") if isinstance(value, int | float) else text


def axis_label(quantity: str, unit: str) -> str:
    """
    >>> axis_label("torque", "N*m")
    'Torque, N·m'
    """
    name = quantity[:1].upper() + quantity[1:] if quantity[:2].isascii() and quantity[:2].isalpha() else quantity
    return f"{name}, {'deg' if unit == 'deg' else unit_text(unit)}" if unit else name


def prose(text: str) -> Markup:
    """Escaped text, with the keys that it quotes set as names.

    >>> print(prose("Needs `speed` > 0"))
    Needs <span class="name">speed</span> &gt; 0
    """
    return Markup(re.sub(r"`([\w.]+)`", r'<span class="name">\1</span>', str(escape(text))))


def margin_text(margin: float) -> str:
    """A check's margin. One that fails never reads as zero.

    >>> [margin_text(each) for each in (0.254, 0.004, -0.00003, -1e-14, 40)]
    ['25%', '0.4%', '−0.003%', '0.0%', '> 999%']
    """
    if abs(margin) >= 9.995:
        return "> 999%" if margin > 0 else "< −999%"
    percent = round(100 * margin, 10) + 0.0
    text = f"{percent:.1g}" if -0.1 < percent < 0 else f"{percent:.{1 if abs(percent) < 9.95 else 0}f}"
    return text.replace("-", "−") + "%"


def to_tolerance(value: float, tolerance: float) -> str:
    """A measured figure, to the second digit of its tolerance, so that rounding noise does not show.

    >>> to_tolerance(7.068583, 0.094), to_tolerance(-3e-17, 0.02), to_tolerance(2, 0)
    ('7.069', '0.000', '2')
    """
    if not (tolerance > 0 and math.isfinite(tolerance) and math.isfinite(value)):
        return f"{value:.6g}".replace("-", "−")
    decimals = min(9, max(0, 1 - math.floor(math.log10(tolerance))))
    return f"{round(value, decimals) + 0.0:.{decimals}f}".replace("-", "−")
