"""The whole dam in its valley: the front elevation, and its concrete, formwork and excavation.

The foundation follows the ground, `embedment` below it. Under the spillway's crest the dam thickens as
its section does; the wings above are as thick as the crest, and end where their top meets the foundation.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from danmen.constraints import Quantity
from danmen.mechanics.calculator import Calculator
from danmen.mechanics.polygons import positive_part, with_crossings
from danmen.mechanics.terms import Array, Value, maximum, number, sqrt
from danmen.model.case import Lookup
from danmen.structures.check_dam.case.stream_keys import Valley
from danmen.structures.check_dam.spillway import Opening
from danmen.text import Text

# Parts the two ends of a vertical step, so that each line is a function of the distance.
_HAIR = 1e-9


class Front(NamedTuple):
    """Integrals over the front elevation."""

    length: Value
    body_area: Value
    """Below the spillway's crest."""
    body_moment: Value
    """Of that area about the crest."""
    wing_area: Value
    room: Value
    """The least height of the crest over the ground, across the spillway."""
    reach: Value
    """The least height of the foundation over the wings' top, at the two ends of the survey."""


class Elevation:
    def __init__(self, valley: Valley, height: float, width: float, top_width: float, rise: float) -> None:
        xs, levels = np.array(valley.points).T
        lowest = xs[levels == levels.min()]
        self.centre = (
            (lowest[0] + lowest[-1]) / 2 if valley.spillway_centre is None else valley.spillway_centre
        )
        self.base = levels.min() - valley.embedment
        self.crest, self.width = self.base + height, width
        xs = xs + _HAIR * np.arange(len(xs))
        half, shoulder = width / 2, max(top_width / 2, width / 2 + _HAIR)
        corners = np.clip(self.centre + np.array([-shoulder, -half, half, shoulder]), xs[0], xs[-1])
        self.x: Array = np.union1d(xs, corners)
        self.ground: Array = np.interp(self.x, xs, levels)
        self.foundation = self.ground - valley.embedment
        away = np.abs(self.x - self.centre)
        self.top = (
            self.crest
            + np.interp(away, [half, shoulder], [0, rise])
            + valley.wing_slope * maximum(away - shoulder, 0)
        )

    def front(self) -> Front:
        length, area, _ = positive_part(self.x, self.top - self.foundation)
        _, body, moment = positive_part(self.x, self.crest - self.foundation)
        # The spillway's edges may stand right against a vertical bank.
        inner = np.interp(self.centre + np.array([-1, 1]) * (self.width / 2 - 1e-5), self.x, self.ground)
        highest = max(
            inner.max(),
            self.ground[np.abs(self.x - self.centre) < self.width / 2 - 1e-5].max(initial=-np.inf),
        )
        return Front(
            length,
            body,
            moment,
            area - body,
            self.crest - highest,
            (self.foundation - self.top)[[0, -1]].min(),
        )

    def outlines(self) -> list[list[tuple[float, float]]]:
        """Of the concrete, one for each stretch between places where the foundation rises above it."""
        x, depth = with_crossings(self.x, self.top - self.foundation)
        inside = depth[:-1] + depth[1:] > 1e-12
        bounds = np.flatnonzero(np.diff([False, *inside, False])).reshape(-1, 2)
        return [
            [
                (at, float(np.interp(at, self.x, line)))
                for line, run in ((self.foundation, x[a : b + 1]), (self.top, x[a : b + 1][::-1]))
                for at in run
            ]
            for a, b in bounds
        ]


def front_of(valley: Valley, height: Value, spillway: Opening) -> Front:
    """For one spillway or an array of them."""
    sizes = np.broadcast_arrays(
        *map(number, (height, spillway.bottom_width, spillway.top_width, spillway.height))
    )
    _, first, places = np.unique(sizes[1], return_index=True, return_inverse=True)
    fronts = np.array([Elevation(valley, *(each.flat[row] for each in sizes)).front() for row in first])
    return Front(*fronts.T[:, places.reshape(sizes[0].shape)])


def quantities(calc: Calculator, read: Lookup, valley: Valley, spillway: Opening) -> list[Quantity]:
    def step(symbol: str, value: Value, en: str, ja: str, unit: str) -> Value:
        return calc.step(symbol, value, Text(en, ja), unit, 2, exact=True)

    front, embedment = front_of(valley, read("section.height"), spillway), read("valley.embedment")
    b, n, m = (read(f"section.{name}") for name in ("crest_width", "downstream_slope", "upstream_slope"))
    length = step("L", front.length, "Length of the dam", "堤長", "m")
    body = step("Af", front.body_area, "Front area below the spillway", "正面積（放水路天端以下）", "m2")
    moment = step(
        "Sf", front.body_moment, "Its first moment about the crest", "その天端まわりの断面1次モーメント", "m3"
    )
    wings = step("Aw", front.wing_area, "Front area of the wings", "正面積（袖部）", "m2")
    cheeks = 2 * b * spillway.height * sqrt(1 + read("spillway.side_slope") ** 2)
    trench = b + 2 * read("valley.working_space") + read("valley.cut_slope") * embedment
    return [
        Quantity(
            "concrete",
            step("V", b * (body + wings) + (n + m) * moment, "Concrete", "コンクリート", "m3"),
            "m3",
        ),
        Quantity(
            "formwork",
            step(
                "F",
                body * (sqrt(1 + n**2) + sqrt(1 + m**2)) + 2 * wings + cheeks,
                "Formwork",
                "型枠",
                "m2",
            ),
            "m2",
        ),
        Quantity(
            "excavation",
            step("E", embedment * (trench * length + (n + m) * body), "Excavation", "掘削", "m3"),
            "m3",
        ),
    ]
