"""What an engineer should know about a buttress dam besides its verdict."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

from danmen.document.numbers import fixed
from danmen.search.outcome import Outcome
from danmen.structures.buttress.blocks import RigidBlocks
from danmen.structures.buttress.case import ButtressCase
from danmen.structures.buttress.frame import STRUT_DEPTH, Frame
from danmen.structures.buttress.problem import scheme_of, single_dam
from danmen.structures.givens import Givens
from danmen.structures.result import Findings, NotChecked, shown_section
from danmen.structures.structure import Notice
from danmen.text import Text

_UNECONOMIC_STRUTS = 0.3


def notices(given: Givens[ButtressCase]) -> Iterator[Notice]:
    dam, _ = single_dam(given)
    if isinstance(dam, Frame):
        yield Notice(
            not dam.earthquake_checks()[0].passed,
            Text(
                'A frame this tall sways too far. Try the anchored schemes: section.scheme = "struts" or "rigid-blocks".',
                "この高さの架構式では撓みが過大です。"
                '支材を鎮定する方式（section.scheme = "struts" または "rigid-blocks"）を検討してください。',
            ),
        )
        share = STRUT_DEPTH * given("section.stiffness_ratio")
        text = Text(
            "The struts are {} of the buttress in area. The paper calls over 0.3 uneconomic, 0.5 hard to build and 1.5 impossible.",
            "支材の断面積は支壁の {} 倍です。原論文は 0.3 超を不経済、0.5 以上を実施困難、1.5 を実施不可能としています。",
        )
        yield Notice(share > _UNECONOMIC_STRUTS + 1e-9, text.format(fixed(share, 2)))
        key, actual = "loads.deck_share", dam.deck.volume / dam.buttress
    else:
        key, actual = "loads.weight_ratio", 1 + sum(dam.members()[1:]) / (dam.all_bays * dam.buttress)
    text = Text(
        "The volumes give {} = {}, more than was entered, so the earthquake load is too low. Leave the key out to use them.",
        "体積から求めた {} は {} で入力値を上回り、地震力が過小です。このキーを省略すると体積から算定します。",
    )
    yield Notice(given.has(key) and actual > given(key), text.format(key, fixed(float(actual), 2)))


def findings(case: ButtressCase, outcome: Outcome, outcomes: Sequence[Outcome]) -> Findings:
    dam, bands = single_dam(Givens(case, outcome.best.section))
    details: dict[str, Any] = {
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
        "all_bays": round(dam.all_bays),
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
        details["block"] = {
            "count": round(dam.blocks),
            "deflection_mm": dam.block_deflection,
            "moment": dam.moment,
            "steel_percent": dam.steel_percent,
            "wall_thickness": dam.wall_thickness,
        }
    derived = {} if "bays" in outcome.best.section else {"bays": round(dam.all_bays)}
    return Findings(details, list(_not_checked(case, isinstance(dam, RigidBlocks))), section=derived)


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
