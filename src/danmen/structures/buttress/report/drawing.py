"""The buttress dam's section and elevation."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from danmen.document.drawing import Drawing, Label, Layer, Line, Measure, Polygon, Shape, label_along
from danmen.document.numbers import fixed, plain
from danmen.mechanics.polygons import Point
from danmen.mechanics.stability import Load
from danmen.mechanics.terms import Value
from danmen.model.case_values import CaseValues
from danmen.model.result import Result
from danmen.presentation.sketches import load_arrows
from danmen.structures.buttress.bay import FULL, Bay
from danmen.structures.buttress.case.definition import ButtressCase
from danmen.structures.buttress.deck import Band
from danmen.structures.buttress.problem import single_dam
from danmen.structures.buttress.valley import rigid_bays
from danmen.text import Text

_MOST_BAYS_DRAWN = 26


def drawings(case: ButtressCase, result: Result) -> list[Drawing]:
    dam, bands = single_dam(CaseValues(case, result._outcome.best.section))
    tiers = result.details["tiers"]
    return [
        _section(dam, bands, [(each["depth"], each["concrete_area_m2"]) for each in tiers]),
        _elevation(dam, [each["depth"] for each in tiers]),
    ]


def _faces(dam: Bay, depth: Value) -> tuple[Point, Point]:
    """The downstream and upstream edge at a depth below the virtual crown. The toe is at the origin."""
    slope, level = float(dam.given("shape.upstream_slope")), float(dam.foot - depth)
    return ((1 - slope) * level, level), (float(dam.foot) - slope * level, level)


def _outline(dam: Bay) -> list[Point]:
    front, back = _faces(dam, dam.crown)
    return [(0, 0), (float(dam.foot), 0), back, front]


def _section(dam: Bay, bands: list[Band], tiers: list[tuple[float, float]]) -> Drawing:
    foot, height = float(dam.foot), float(dam.height)
    outline, gap, slope = _outline(dam), 0.07 * foot, float(dam.given("shape.upstream_slope"))
    shapes: list[Shape] = [
        Polygon(outline, Layer.CONCRETE),
        Line([(-gap, 0), (foot + 2 * gap, 0)], Layer.GROUND),
    ]
    for band in bands:
        (x0, y0), (x1, y1) = (
            _faces(dam, depth)[1] for depth in (max(band.top, float(dam.crown)), band.bottom)
        )
        across = min(float(band.thickness), foot) * np.hypot(1, slope)
        shapes.append(Polygon([(x0, y0), (x1, y1), (x1 + across, y1), (x0 + across, y0)], Layer.CONCRETE))
    for depth, area in tiers:
        front, back = _faces(dam, depth + dam.crown)
        shapes.append(Line([front, back], Layer.STEEL))
        shapes += (
            [Label((front[0] - 0.2 * gap, front[1] - 0.4 * gap), f"{fixed(area, 2)} m²", "left")]
            if len(tiers) <= 16
            else []
        )
    shapes += [
        Measure((0, 0), (foot, 0), -gap, "Y"),
        Measure((0, 0), (0, height), 3.2 * gap, "H"),
        label_along((outline[2][0] + gap, height), (foot + gap, 0), f"1:{plain(slope, 2)}"),
        Line([outline[2], (foot, height)], Layer.WATER),
    ]
    return Drawing(
        Text("Buttress, with the struts' area at each tier", "支壁の断面図（各段の支材断面積）"), shapes
    )


def _elevation(dam: Bay, depths: list[float]) -> Drawing:
    all_bays, spacing, height = round(float(dam.all_bays)), float(dam.spacing), float(dam.height)
    survey, (run, rigid) = dam.case.survey, dam.pattern
    count = all_bays if survey else min(all_bays, _MOST_BAYS_DRAWN)
    gap, places = 0.04 * max(count * spacing, height), np.arange(count + 1.0) * spacing
    heights = survey.under_buttresses(spacing, count) if survey else np.full(count + 1, height)
    means = survey.under_bays(spacing, count).mean(axis=1) if survey else heights
    walled, levels = rigid_bays(all_bays, round(float(run)), round(float(rigid))), height - heights
    shapes: list[Shape] = []
    for bay in range(count):
        left, right = places[bay : bay + 2]
        if walled[bay]:
            corners = [(left, levels[bay]), (right, levels[bay + 1]), (right, height), (left, height)]
            shapes.append(Polygon(corners, Layer.CONCRETE))
        else:
            tiers = [height - depth for depth in depths if depth < means[bay]]
            shapes += [Line([(left, level), (right, level)], Layer.STEEL) for level in tiers]
    top, base = float(dam.thickness_at(dam.crown)) / 2, float(dam.base_thickness) / 2
    for x, level in zip(places[heights > 0], levels[heights > 0], strict=True):
        half = float(dam.thickness_at(dam.foot - level)) / 2
        shapes.append(
            Polygon(
                [(x - half, level), (x + half, level), (x + top, height), (x - top, height)], Layer.CONCRETE
            )
        )
    along = np.linspace(-gap, count * spacing + gap, 400 if survey else 2)
    ground = height - survey.depth(along) if survey else 0 * along
    shapes += [
        Line([*zip(along, ground, strict=True)], Layer.GROUND),
        Measure((0, height), (spacing, height), gap, "l", 1),
        Measure((0, 0), (count * spacing, 0), -gap, "", 1),
        Measure((0, 0), (0, height), gap + base, "H", 1),
    ]
    title = Text("Elevation from downstream: {} of {} bays", "下流側正面図（全 {1} 径間のうち {0} 径間）")
    return Drawing(title.format(count, round(float(dam.all_bays))), shapes)


def load_diagram(dam: Bay, loads: Sequence[Load]) -> Drawing:
    outline = _outline(dam)
    return Drawing(
        Text("Loads: ", "荷重図：") + FULL.label,
        [Polygon(outline, Layer.CONCRETE), *load_arrows(loads, outline)],
    )
