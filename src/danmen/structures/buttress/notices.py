"""The buttress dam's warnings and conditions."""

from __future__ import annotations

from collections.abc import Iterator

from danmen.constraints.check import all_pass
from danmen.document.numbers import fixed
from danmen.model.case import entered
from danmen.model.case_values import CaseValues
from danmen.model.notices import Notice, idle_keys
from danmen.structures.buttress.case.definition import ButtressCase
from danmen.structures.buttress.deck import Band
from danmen.structures.buttress.frame import STRUT_DEPTH, Frame
from danmen.structures.buttress.problem import single_dam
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
    yield idle_keys(
        case, dict.fromkeys(("rules.overturning_factor", "rules.sliding_factor"), case.foundation is None)
    )
    yield Notice(
        case.foundation is None,
        Text(
            "Stability along the stream, sliding, bearing and the buttress's stress were not checked, for want of [foundation].",
            "[foundation] の入力がないため、上下流方向の安定、滑動、支持力、支壁の応力を照査していません。",
        ),
        "stream_stability",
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
    yield Notice(
        bool(all_pass(dam.checks())) and not all_pass(real.checks()), text.format(name), "entered_weights"
    )
    if not isinstance(dam, Frame):
        # The struts' stress depends on their size alone, so a load that is too low shows in their forces only.
        excess = max(
            own.load / taken.load for own, taken in zip(real.tiers(bands), dam.tiers(bands), strict=True)
        )
        text = Text(
            "The volumes load a tier of struts {} times as much as loads.weight_ratio does. Leave the key out for a real design.",
            "体積から求めた支材の荷重は、loads.weight_ratio による値の最大 {} 倍です。実設計ではこのキーを省略してください。",
        )
        yield Notice(excess > 1.01, text.format(fixed(float(excess), 2)), "entered_weights")
