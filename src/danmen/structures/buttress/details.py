"""What an engineer should know about a buttress dam besides its verdict."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

from danmen.constraints.check import all_pass
from danmen.document.numbers import fixed
from danmen.model.case import entered
from danmen.model.case_values import CaseValues
from danmen.model.result import Details, NotChecked, shown_section
from danmen.model.structure import Notice
from danmen.search.outcome import Outcome
from danmen.structures.buttress.case.definition import ButtressCase
from danmen.structures.buttress.deck import Band
from danmen.structures.buttress.frame import STRUT_DEPTH, Frame
from danmen.structures.buttress.problem import scheme_of, single_dam
from danmen.structures.buttress.rigid_blocks import RigidBlocks
from danmen.structures.buttress.struts import Struts
from danmen.text import Text

_UNECONOMIC_STRUTS = 0.3


_OWN_KEYS = {
    ("frame",): ("section.stiffness_ratio", "loads.deck_share"),
    ("struts", "rigid-blocks"): ("section.strut_size", "loads.weight_ratio", "rules.anchor_movement"),
    ("rigid-blocks",): (
        "section.rigid_bays",
        "rules.full_eccentricity",
        "rules.keyed_into_rock",
        "rules.most_steel",
    ),
}


def notices(given: CaseValues[ButtressCase]) -> Iterator[Notice]:
    case, (dam, bands) = given.case, single_dam(given)
    idle = [
        key
        for schemes, keys in _OWN_KEYS.items()
        if not set(schemes) & set(case.schemes)
        for key in keys
        if entered(case, key)[1]
    ]
    yield Notice(
        bool(idle),
        Text("Not used by this scheme: {}.", "この方式では使用しないキー: {}。").format(", ".join(idle)),
    )
    if isinstance(dam, Frame):
        yield Notice(
            not dam.earthquake_checks()[0].passed,
            Text(
                "The frame sways too far. Where stiffer struts will not do, try the anchored schemes: "
                'section.scheme = "struts" or "rigid-blocks".',
                "架構の撓みが過大です。支材の剛度を上げても足りなければ、"
                '支材を鎮定する方式（section.scheme = "struts" または "rigid-blocks"）を検討してください。',
            ),
        )
        share = STRUT_DEPTH * given("section.stiffness_ratio")
        text = Text(
            "The struts are {} of the buttress in area. The paper calls over 0.3 uneconomic, 0.5 hard to build and 1.5 impossible.",
            "支材の断面積は支壁の {} 倍です。原論文は 0.3 超を不経済、0.5 以上を実施困難、1.5 を実施不可能としています。",
        )
        yield Notice(share > _UNECONOMIC_STRUTS + 1e-9, text.format(fixed(float(share), 2)))
    else:
        yield Notice(
            dam.tiers(bands)[0].concrete_area < case.shape.least_thickness**2,
            Text(
                "The top strut needs less than shape.least_thickness square. Build it larger: buckling is not checked.",
                "最上段の支材の必要断面が shape.least_thickness の正方形より小さくなっています。"
                "座屈は照査していないため、断面を大きくしてください。",
            ),
        )
    yield from _entered_weight_notices(dam, bands)


def _entered_weight_notices(dam: Frame | Struts, bands: list[Band]) -> Iterator[Notice]:
    """An entered ratio stands in for the real weights, which may be greater."""
    case, name = dam.case, "deck_share" if isinstance(dam, Frame) else "weight_ratio"
    if getattr(case.loads, name) is None:
        return
    from_volumes = case.model_copy(update={"loads": case.loads.model_copy(update={name: None})})
    real = type(dam)(CaseValues(from_volumes, dam.given.section), dam.deck)
    text = Text(
        "With the weights of its own volumes in place of loads.{0}, this section fails. Leave the key out for a real design.",
        "loads.{0} の代わりに体積から求めた重量を使うと、この断面は NG になります。実設計ではこのキーを省略してください。",
    )
    yield Notice(bool(all_pass(dam.checks())) and not all_pass(real.checks()), text.format(name))
    if not isinstance(dam, Frame):
        # The struts' stress depends on their size alone, so a load that is too low shows in their forces only.
        excess = max(
            own.load / taken.load for own, taken in zip(real.tiers(bands), dam.tiers(bands), strict=True)
        )
        text = Text(
            "The volumes load a tier of struts {} times as much as loads.weight_ratio does. Leave the key out for a real design.",
            "体積から求めた支材の荷重は、loads.weight_ratio による値の最大 {} 倍です。実設計ではこのキーを省略してください。",
        )
        yield Notice(excess > 1.01, text.format(fixed(float(excess), 2)))


def details(case: ButtressCase, outcome: Outcome, outcomes: Sequence[Outcome]) -> Details:
    dam, bands = single_dam(CaseValues(case, outcome.best.section))
    figures: dict[str, Any] = {
        "deflection_mm": outcome.best.checks[0].demand,
        "tiers": [
            {
                "depth": tier.depth,
                "load": tier.load,
                "compression": tier.compression,
                "anchor_force": tier.anchor_force,
                "concrete_area_m2": tier.concrete_area,
                "steel_area_cm2": tier.steel_area,
                "deck_thickness": round(float(band.thickness), 9),
            }
            for tier, band in zip(dam.tiers(bands), bands, strict=False)
        ],
        "members": dam.members()._asdict(),
        "all_bays": round(float(dam.all_bays)),
        "schemes": {
            scheme_of(each.best.section): {
                "passed": each.best.passed,
                "section": shown_section(each.problem, each.best.section),
                "concrete": each.problem.quantities(each.best.section)[0].value,
                "governing": each.best.governing.name,
            }
            for each in outcomes
        },
    }
    if isinstance(dam, RigidBlocks):
        figures["block"] = {
            "count": round(float(dam.blocks)),
            "deflection_mm": dam.block_deflection,
            "shear_deflection_mm": dam.shear_deflection,
            "moment": dam.moment,
            "steel_percent": dam.steel_percent,
            "wall_thickness": dam.wall_thickness,
        }
    derived = {} if "bays" in outcome.best.section else {"bays": round(float(dam.all_bays))}
    return Details(figures, list(_not_checked(case, isinstance(dam, RigidBlocks))), section=derived)


def _not_checked(case: ButtressCase, has_blocks: bool) -> Iterator[NotChecked]:
    if case.foundation is None:
        text = Text(
            "Stability along the stream, sliding, bearing and buttress stress: not checked, for want of [foundation].",
            "上下流方向の安定、滑動、支持力、支壁の応力：[foundation] の入力がないため照査していません。",
        )
        yield NotChecked("stream_stability", text)
    if has_blocks and case.rules.keyed_into_rock:
        text = Text(
            "Sliding of the blocks, and their stability when empty: waived, as keyed into rock.",
            "剛性部の滑動と空虚時の安定：岩盤に埋め込むため省略しました。",
        )
        yield NotChecked("block_stability", text)
    text = Text(
        "An earthquake along the stream, water above the crest, silt, uplift, buckling, and the anchors and corbels themselves.",
        "上下流方向の地震、堤頂を超える水位、泥圧、揚圧力、座屈、鎮定部と肱木の構造。",
    )
    yield NotChecked("other_loads", text)
