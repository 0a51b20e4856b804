"""How numbers and units are printed."""

from __future__ import annotations

import math
import re

from danmen.mechanics.terms import UNBOUNDED, round_half_up

_MOST_DIGITS = 12


def is_unbounded(value: float) -> bool:
    return abs(value) >= UNBOUNDED / 10


def fixed(value: float, digits: int, *, commas: bool = True) -> str:
    """Rounded half-up to `digits` decimals."""
    if math.isnan(value):
        return "-"
    if is_unbounded(value):
        return "∞" if value > 0 else "-∞"
    return f"{round_half_up(value, digits):{',' if commas else ''}.{digits}f}"


def decimals_of(value: float, least: int = 0, most: int = 6) -> int:
    """The decimals that show `value` in full, within `least` and `most`."""
    for digits in range(least, most):
        if abs(round(value, digits) - value) <= 1e-12 * abs(value):
            return digits
    return max(least, most)


def plain(value: float, least: int = 0, most: int = 6) -> str:
    """As the user would have typed it: 0.35, 8.00 or 1,400,000."""
    return fixed(value, decimals_of(value, least, most))


def decimals_apart(first: float, second: float, least: int) -> int:
    """The decimals at which two different numbers stop printing alike."""
    apart = (d for d in range(least, _MOST_DIGITS) if fixed(first, d) != fixed(second, d))
    return next(apart, least)


def typeset_unit(unit: str) -> str:
    """kN.m/m as kN·m/m and m3 as m³. Units are kept in ASCII for JSON and for cp932 consoles."""
    raised = re.sub(r"(?<=m)[234]\b", lambda power: "²³⁴"[int(power[0]) - 2], unit)
    return re.sub(r"(?<=[Nf])\.(?=m)", "·", raised).replace("deg", "°")
