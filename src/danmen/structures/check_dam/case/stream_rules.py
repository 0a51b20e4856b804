"""The rules between the keys of a flood, a spillway, a debris flow and a valley."""

from __future__ import annotations

from collections.abc import Iterator

from danmen.mechanics.calculator import Calculator
from danmen.mechanics.terms import Value, number
from danmen.model.case import MISSING, AnyLookup, Refusal, ends, is_open
from danmen.structures.check_dam.case.stream_keys import DebrisFlow, Flood, Spillway, Valley
from danmen.structures.check_dam.debris import ENTERED, concentration_of, surge
from danmen.structures.check_dam.spillway import at_width, opening, peak_discharge
from danmen.structures.check_dam.valley import front_of
from danmen.text import Text

DEEPEST_OVERFLOW = 20.0
_DERIVED = ("bed_slope", "width")


def spillway_refusals(read: AnyLookup, flood: Flood, spillway: Spillway) -> Iterator[Refusal]:
    rational = {
        name: getattr(flood, name) not in (None, [])
        for name in ("catchment_ha", "runoff", "land_uses", "rainfall_mm_h")
    }
    wanted = (
        ()
        if flood.discharge is not None
        else ("land_uses", "rainfall_mm_h")
        if flood.land_uses
        else ("catchment_ha", "runoff", "rainfall_mm_h")
    )
    forms = Text(
        "give either discharge, or rainfall_mm_h with catchment_ha and runoff, or rainfall_mm_h with land_uses",
        "discharge か、rainfall_mm_h と catchment_ha と runoff か、rainfall_mm_h と land_uses のいずれかを指定してください",
    )
    for name, given in rational.items():
        yield Refusal(given != (name in wanted), f"flood.{name}", forms)
    both = flood.correction is not None and flood.flood_mark_area is not None
    yield Refusal(
        both,
        "flood.correction",
        Text("give either this or flood_mark_area", "flood_mark_area とどちらか一方を指定してください"),
    )
    for name in ("roughness", "bed_slope"):
        yield Refusal(
            spillway.method == "channel" and getattr(spillway, name) is None,
            f"spillway.{name}",
            MISSING + ' (method = "channel")',
        )
    for name in ("max_depth", "stream_width"):
        cause = Text(
            "is required to search the spillway's width, which it limits",
            "放水路下長を探索する場合は、その制約となるため必要です",
        )
        yield Refusal(
            is_open(spillway.bottom_width) and getattr(spillway, name) is None, f"spillway.{name}", cause
        )
    widest = opening(Calculator(), at_width(read, ends(read("spillway.bottom_width"))[1]), flood, spillway)
    cause = Text(
        "the spillway cannot pass the flood at any depth up to {:g} m; widen it",
        "越流水深 {:g} m 以内では洪水を流せません。放水路を広げてください",
    )
    # Traced, the solve would make one vast formula; the workbook checks the capacity instead.
    yield Refusal(
        number(widest.depth) > DEEPEST_OVERFLOW, "spillway.bottom_width", cause.format(DEEPEST_OVERFLOW)
    )


def debris_refusals(
    read: AnyLookup, flow: DebrisFlow, flood: Flood | None, water: Value
) -> Iterator[Refusal]:
    entered = any(getattr(flow, name) is not None for name in ENTERED)
    forms = Text(
        "give either depth, speed and unit_weight, or bed_slope and width with water_discharge or [flood]",
        "depth・speed・unit_weight か、bed_slope・width（と water_discharge または [flood]）のどちらかを指定してください",
    )
    for name in (*ENTERED, *_DERIVED):
        yield Refusal(
            (getattr(flow, name) is not None) != ((name in ENTERED) == entered), f"debris_flow.{name}", forms
        )
    yield Refusal(
        flow.water_discharge is not None if entered else flow.water_discharge is None and flood is None,
        "debris_flow.water_discharge",
        forms,
    )
    if not entered:
        cause = Text(
            "is steeper than the formula allows: the flow would be as dense as the bed. Give depth, speed and unit_weight instead",
            "算定式の適用範囲を超える勾配です（土石流濃度が堆積土砂の濃度に達します）。depth・speed・unit_weight を直接指定してください",
        )
        yield Refusal(
            concentration_of(read) >= read("debris_flow.bed_concentration"), "debris_flow.bed_slope", cause
        )
    found = surge(Calculator(), read, flow, peak_discharge(Calculator(), read, flood) if flood else None)
    yield Refusal(
        found.depth >= read("section.height"),
        "debris_flow",
        Text("the flow is as deep as the dam is high", "土石流の水深が堤高以上です"),
    )
    yield Refusal(
        found.unit_weight < water,
        "debris_flow",
        Text("the flow is lighter than materials.water", "土石流の単位体積重量が水より小さくなっています"),
    )


def valley_refusals(read: AnyLookup, valley: Valley, flood: Flood, spillway: Spillway) -> Iterator[Refusal]:
    xs = [x for x, _ in valley.points]
    yield Refusal(
        len(xs) < 3 or xs[0] == xs[-1],
        "valley.points",
        Text("needs three points or more, from bank to bank", "両岸にわたる 3 点以上が必要です"),
    )
    for place in range(1, len(xs)):
        cause = Text(
            "the ground line doubles back: distance {:g} follows {:g}",
            "地形線が折り返しています（距離 {1:g} の次が {0:g}）",
        )
        if xs[place] < xs[place - 1]:
            yield Refusal(True, f"valley.points[{place + 1}]", cause.format(xs[place], xs[place - 1]))
    centre = valley.spillway_centre
    yield Refusal(
        centre is not None and not xs[0] < centre < xs[-1],
        "valley.spillway_centre",
        Text("lies outside the survey", "測量範囲の外です"),
    )
    height = number(read("section.height"))
    yield Refusal(
        valley.embedment >= height,
        "valley.embedment",
        Text("is no less than the dam's height", "堤高以上です"),
    )
    narrowest, widest = (
        front_of(
            valley,
            height,
            opening(Calculator(), at_width(lambda key: number(read(key)), width), flood, spillway),
        )
        for width in ends(spillway.bottom_width)
    )
    cause = Text(
        "the spillway is wider than the valley at the crest's level",
        "放水路が天端の高さでの谷幅に収まりません",
    )
    yield Refusal(narrowest.room < 0, "spillway.bottom_width", cause)
    cause = Text(
        "the survey ends below the wings' top plus the embedment; extend it up both banks",
        "測量範囲の端が袖天端＋根入れの高さに届きません。両岸をさらに高い位置まで入力してください",
    )
    yield Refusal(max(narrowest.reach, widest.reach) < 0, "valley.points", cause)
