"""The check dam's section and load diagrams. The toe is at the origin and the water on the right."""

from __future__ import annotations

from danmen.document.drawing import Arrow, Drawing, Label, Layer, Line, Measure, Polygon, Shape, label_along
from danmen.document.numbers import plain
from danmen.mechanics.polygons import Point
from danmen.mechanics.stability import Direction
from danmen.structures.check_dam.case import CheckDamCase
from danmen.structures.check_dam.checks import stability_in
from danmen.structures.check_dam.loads import Dam, Situation
from danmen.structures.givens import Givens
from danmen.structures.result import Result
from danmen.structures.sketches import base_pressure, labelled_block, rectangle
from danmen.text import Text


def drawings(case: CheckDamCase, result: Result) -> list[Drawing]:
    return [section_drawing(Dam(Givens(case, result._outcome.best.section)))]


def section_drawing(dam: Dam) -> Drawing:
    h, base = dam.h, dam.base
    front, back = (dam.n * h, h), (dam.back_edge, h)
    gap = 0.08 * max(h, base)
    shapes: list[Shape] = [
        Polygon([(0, 0), (base, 0), back, front], Layer.CONCRETE),
        Line([(-gap, 0), (base + gap, 0)], Layer.GROUND),
        Measure(front, back, gap, "b"),
        Measure((0, 0), (base, 0), -1.2 * gap, "B"),
        Measure((0, 0), (0, h), 2 * gap, "h"),
        label_along((0, 0), front, f"1:{plain(dam.n, 2, 4)}"),
        label_along(back, (base, 0), f"1:{plain(dam.m, 2, 4)}"),
        Label((0, -2.2 * gap), Text("Downstream", "下流"), "left"),
        Label((base, -2.2 * gap), Text("Upstream", "上流"), "right"),
    ]
    return Drawing(Text("Section", "断面図"), shapes)


def load_diagram(dam: Dam, situation: Situation) -> Drawing:
    """Weights in place; pressures beside the dam, all to one scale."""
    h, base = dam.h, dam.base
    loads = {each.name: each for each in dam.loads(situation)}
    size = max(h, base)
    shapes: list[Shape] = []
    for name, (corners, layer) in _weight_blocks(dam, situation).items():
        if name in loads and loads[name].force:
            # Loose sediment and its water fill the same wedge.
            shared = name == "W3" and situation.type == 1
            shapes += labelled_block("W3, E1" if shared else name, corners, layer, size)
    sealed = dam.depths(situation.type)[0] or 0.0
    scale = 0.45 / dam.water(situation.type)
    columns = [
        [("W5", sealed, h, False), ("E2", 0.0, sealed, False)],
        [("W6", sealed, h, True), *([("E3", 0.0, sealed, True)] if sealed else [])],
        [] if sealed else [("E3", 0.0, h, True)],
    ]
    left = base + 0.1 * size
    for column in columns:
        widths = []
        for name, low, high, triangular in column:
            if name in loads and loads[name].force:
                width = scale * loads[name].force / (high - low) * (2 if triangular else 1)
                corners = (
                    [(left, low), (left + width, low), (left, high)]
                    if triangular
                    else rectangle(left, low, left + width, high)
                )
                shapes += labelled_block(
                    name, corners, Layer.WATER if name[0] == "W" else Layer.SEDIMENT, size
                )
                widths.append(width)
        left += max(widths) + 0.08 * size if widths else 0.0
    for each in loads.values():
        if each.direction is Direction.UP and each.force:
            depth = 2 * scale * each.force / base
            shapes += labelled_block(each.name, [(0, 0), (base, 0), (base, -depth)], Layer.WATER, size)
    shapes += _earthquake_arrows(dam, situation, left)
    shapes.append(Line([(-0.05 * size, 0), (left, 0)], Layer.GROUND))
    return Drawing(situation.load_case.label, shapes)


def _weight_blocks(dam: Dam, situation: Situation) -> dict[str, tuple[list[Point], Layer]]:
    h, base, front, back = dam.h, dam.base, dam.n * dam.h, dam.back_edge
    sealed = dam.depths(situation.type)[0] or 0.0
    shore, surface = base - dam.m * sealed, h + dam.overflow
    blocks = {
        "D1": ([(0.0, 0.0), (front, 0.0), (front, h)], Layer.CONCRETE),
        "D2": (rectangle(front, 0, back, h), Layer.CONCRETE),
        "D3": ([(back, 0.0), (base, 0.0), (back, h)], Layer.CONCRETE),
        "W1": (rectangle(front, h, back, surface), Layer.WATER),
        "W2": (rectangle(back, h, base, surface), Layer.WATER),
        "W3": ([(back, h), (shore, sealed), (shore, h)], Layer.WATER),
        "W4": (rectangle(shore, sealed, base, h), Layer.WATER),
        "E1": ([(shore, sealed), (base, 0.0), (base, sealed)], Layer.SEDIMENT),
    }
    return {name: block for name, block in blocks.items() if sealed or name != "E1"}


def _earthquake_arrows(dam: Dam, situation: Situation, right: float) -> list[Shape]:
    if situation.event != "earthquake":
        return []
    h, length = dam.h, 0.12 * dam.h
    shapes: list[Shape] = []
    for name, height in (("K2", h / 2), ("K1, K3", h / 3)):
        face = dam.n * height - 0.02 * h
        shapes += [
            Arrow((face, height), (face - length, height)),
            Label((face - length, height), name, "left"),
        ]
    for each in dam.loads(situation):
        if each.name == "Pd":
            shapes += [
                Arrow((right + length, each.arm), (right, each.arm)),
                Label((right + length, each.arm), "Pd", "right"),
            ]
    return shapes


def pressure_diagram(dam: Dam, situation: Situation) -> Drawing:
    found = stability_in(dam, situation)
    return base_pressure(dam.case, situation.load_case.label, dam.base, found.sums, found.peak)
