"""The sluice's long section and cross-section."""

from __future__ import annotations

import numpy as np

from danmen.document.drawing import Drawing, Label, Layer, Line, Measure, Polygon, Shape
from danmen.model.result import Result
from danmen.presentation.sketches import rectangle
from danmen.structures.sluice import bars
from danmen.structures.sluice.box import Profile, profile_at, profiles_of
from danmen.structures.sluice.case.definition import SluiceCase
from danmen.text import Text


def drawings(case: SluiceCase, result: Result) -> list[Drawing]:
    profiles = profiles_of(case.box)
    longest = max(profiles, key=lambda each: each.block.length)
    return [
        _long_section(case, profiles, result.section["spans"]),
        _cross_section(longest, result.section["top_bars"], result.section["bottom_bars"]),
    ]


def _long_section(case: SluiceCase, profiles: list[Profile], spans: int) -> Drawing:
    """The ground's surface is at y = 0. The invert is level, over the thickest base."""
    xs = [x for x, _ in case.fill]
    left, right, formation = min(*xs, 0), max(*xs, case.length), -case.ground.formation_depth
    gap, invert = 0.04 * (right - left), formation + max(each.block.base_slab for each in profiles)
    roof = invert + case.box.cell_height
    shapes: list[Shape] = [
        Polygon(case.fill, Layer.SEDIMENT),
        Line([(left - gap, 0), (right + gap, 0)], Layer.GROUND),
    ]
    for collar in case.collars:
        top = roof + profile_at(profiles, collar.x).block.top_slab + collar.top
        shapes.append(
            Polygon(
                rectangle(collar.x - collar.thickness / 2, roof, collar.x + collar.thickness / 2, top),
                Layer.CONCRETE,
            )
        )
    shapes += [
        Polygon(
            rectangle(x.start, invert - x.block.base_slab, x.end, roof + x.block.top_slab), Layer.CONCRETE
        )
        for x in profiles
    ]
    shapes.append(Polygon(rectangle(0, invert, case.length, roof), Layer.VOID))
    shapes += [
        Line([(x, formation), (x, roof + gap)], Layer.STEEL)
        for x in np.linspace(0, case.length, spans + 1)[1:-1]
    ]
    shapes += [
        Line([(pile.x, formation), (pile.x, formation - pile.length)], Layer.STEEL)
        for pile in case.sheet_piles
    ]
    below = max((pile.length for pile in case.sheet_piles), default=0.0) + 0.5 * gap
    if 1 < len(profiles) <= 8:
        shapes += [Measure((x.start, formation), (x.end, formation), -below) for x in profiles]
    crest = max(y for _, y in case.fill)
    return Drawing(
        Text("Long section", "縦断図"),
        [
            *shapes,
            Measure((0, formation), (case.length, formation), -below - gap, "L"),
            Measure((right, 0), (right, crest), -1.5 * gap),
            Label((left, crest), Text("Land side", "川裏"), "right"),
            Label((right, crest), Text("River side", "川表"), "left"),
        ],
    )


def _cross_section(profile: Profile, top_bars: str, bottom_bars: str) -> Drawing:
    box, block, width, height = profile.box, profile.block, profile.width, profile.height
    floor, roof, ledge, gap = (
        block.base_slab,
        height - block.top_slab,
        block.overhang,
        0.07 * max(width, height),
    )
    ledges = [
        (width + ledge, 0.0),
        (width + ledge, floor),
        (width, floor),
        (width, height),
        (0.0, height),
        (0.0, floor),
        (-ledge, floor),
        (-ledge, 0.0),
    ]
    shapes: list[Shape] = [Polygon(ledges if ledge else rectangle(0, 0, width, height), Layer.CONCRETE)]
    for cell in range(int(box.cells)):
        left = block.wall + cell * (box.cell_width + (box.middle_wall or 0.0))
        right, first, last = (
            left + box.cell_width,
            box.haunch * (cell == 0),
            box.haunch * (cell == box.cells - 1),
        )
        corners = [
            (left, floor),
            (right, floor),
            (right, roof - last),
            (right - last, roof),
            (left + first, roof),
            (left, roof - first),
        ]
        shapes.append(Polygon(list(dict.fromkeys(corners)), Layer.VOID))
    levels = ((height - profile.cover, roof + profile.cover), (profile.cover, floor - profile.cover))
    for layout, pair in zip((top_bars, bottom_bars), levels, strict=True):
        for face, y in zip(bars.faces(layout) or (), pair, strict=True):
            half, count = face.size / 2000, face.bars(profile.bar_spread)
            reach = (count - 1) * face.pitch / 2000 if face.pitch else profile.bar_spread / 2
            shapes += [
                Polygon(rectangle(x - half, y - half, x + half, y + half), Layer.STEEL)
                for x in width / 2 + np.linspace(-reach, reach, count)
            ]
    shapes += [
        Label((width / 2, height), top_bars, "above"),
        Label((width / 2, 0), bottom_bars, "below"),
        Measure((-ledge, 0), (width + ledge, 0), -1.4 * gap, "D"),
        Measure((0, 0), (0, height), gap + ledge, "H"),
        Measure((width, floor), (width, roof), -gap - ledge),
    ]
    return Drawing(Text("Cross-section, with the longitudinal bars", "横断図（縦方向鉄筋）"), shapes)
