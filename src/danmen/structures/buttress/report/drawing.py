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
from danmen.presentation.sketches import load_arrows, rectangle
from danmen.structures.buttress.bay import FULL, Bay
from danmen.structures.buttress.case.definition import ButtressCase
from danmen.structures.buttress.deck import Band
from danmen.structures.buttress.problem import single_dam
from danmen.structures.buttress.rigid_blocks import RigidBlocks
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
    slope, level = dam.case.shape.upstream_slope, float(dam.foot - depth)
    return ((1 - slope) * level, level), (float(dam.foot) - slope * level, level)


def _outline(dam: Bay) -> list[Point]:
    front, back = _faces(dam, dam.crown)
    return [(0, 0), (float(dam.foot), 0), back, front]


def _section(dam: Bay, bands: list[Band], tiers: list[tuple[float, float]]) -> Drawing:
    foot, height = float(dam.foot), float(dam.height)
    outline, gap, slope = _outline(dam), 0.07 * foot, dam.case.shape.upstream_slope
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


def _is_rigid(dam: Bay, bay: int) -> bool:
    """A run at the left bank, then block and run in turn; the last block may stand against the right bank."""
    if not isinstance(dam, RigidBlocks):
        return False
    period = dam.run + dam.rigid
    starts = (
        min(float(dam.run + place * period), float(dam.all_bays - dam.rigid))
        for place in range(round(float(dam.blocks)))
    )
    return any(start <= bay < start + dam.rigid for start in starts)


def _elevation(dam: Bay, depths: list[float]) -> Drawing:
    count, spacing, height = (
        min(round(float(dam.all_bays)), _MOST_BAYS_DRAWN),
        float(dam.spacing),
        float(dam.height),
    )
    gap = 0.04 * max(count * spacing, height)
    shapes: list[Shape] = []
    for bay in range(count):
        left, right = bay * spacing, (bay + 1) * spacing
        if _is_rigid(dam, bay):
            shapes.append(Polygon(rectangle(left, 0, right, height), Layer.CONCRETE))
        else:
            shapes += [
                Line([(left, height - depth), (right, height - depth)], Layer.STEEL) for depth in depths
            ]
    top, base = float(dam.thickness_at(dam.crown)) / 2, float(dam.base_thickness) / 2
    for x in np.arange(count + 1) * spacing:
        shapes.append(
            Polygon([(x - base, 0), (x + base, 0), (x + top, height), (x - top, height)], Layer.CONCRETE)
        )
    shapes += [
        Line([(-gap, 0), (count * spacing + gap, 0)], Layer.GROUND),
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
