"""The buttress dam's warnings and conditions."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from danmen.constraints.check import all_pass
from danmen.document.numbers import fixed
from danmen.model.case import entered
from danmen.model.case_values import CaseValues
from danmen.model.notices import Notice, idle_keys
from danmen.structures.buttress.advice import advice, along_stream
from danmen.structures.buttress.case.definition import ButtressCase
from danmen.structures.buttress.deck import Band
from danmen.structures.buttress.frame import STRUT_DEPTH, Frame
from danmen.structures.buttress.problem import single_dam
from danmen.structures.buttress.situations import required_situations
from danmen.structures.buttress.struts import Struts
from danmen.structures.buttress.valley import LowerBay, lower_bays
from danmen.text import Text

_UNECONOMIC_STRUTS = 0.3


_OWN_KEYS = {
    ("frame",): ("section.stiffness_ratio", "loads.deck_share"),
    ("struts", "rigid-blocks"): (
        "section.strut_size",
        "loads.weight_ratio",
        "rules.anchor_movement",
        "shape.foot",
        "shape.least_strut",
        "rules.buckling_factor",
    ),
    ("rigid-blocks",): (
        "section.rigid_bays",
        "rules.full_eccentricity",
        "rules.keyed_into_rock",
    ),
}


def _idle(case: ButtressCase) -> dict[str, bool]:
    no_rock = case.foundation is None
    henny = case.foundation is not None and case.foundation.shear_strength is not None
    on_rock = ("rules.overturning_factor", "rules.sliding_factor", "materials.allowable_tension")
    blocks, fixed_foot = (
        "rigid-blocks" in case.schemes,
        case.shape.foot == "fixed" and "struts" in case.schemes,
    )
    return {
        **dict.fromkeys(on_rock, no_rock),
        **dict.fromkeys(("rules.sliding_margin", "rules.seismic_sliding_margin"), no_rock or henny),
        **dict.fromkeys(("loads.silt_coefficient", "materials.silt"), not case.loads.silt_depth),
        "loads.uplift_factor": no_rock and not (blocks or fixed_foot),
        "rules.shear_friction_factor": not henny,
        "rules.most_steel": not (blocks or fixed_foot),
        "rules.water_on_rock": case.valley is None,
        "shape.fit_bays": case.crest_length is None,
    }


def _lower_buttress_notices(dam: Frame | Struts, bands: list[Band]) -> Iterator[Notice]:
    """The search holds them against sliding only. Here each one meets every check."""
    case, survey = dam.case, dam.case.survey
    if survey is None or case.foundation is None or not all_pass(dam.checks()):
        return
    bays = lower_bays(survey, float(dam.spacing), bands)
    bays = bays[:, bays[0] < case.section.height]
    stream = dam.stream_on(LowerBay(*bays))
    checks = [check for each in required_situations(case) for check in stream.checks(each)]
    checks += [check for each in along_stream(stream) for check in each.checks]
    unmet = {check.name for check in (*dam.checks(), *advice(dam)) if not check.passed}
    text = Text(
        "A buttress {} m high, on the valley's side, does not meet: {} ({}).",
        "谷の斜面上の高さ {} m の支壁が、{}（{}）を満足しません。",
    )
    for check in checks:
        if check.name not in unmet and not np.all(check.passed):
            height = fixed(bays[0, np.argmax(check.utilisation)], 1)
            yield Notice(
                True, text.format(height, check.rule.label, check.load_case.label), "lower_buttresses"
            )
            return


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
    yield idle_keys(case, _idle(case))
    spacing = case.section.spacing
    if isinstance(spacing, float):
        text = Text(
            "section.spacing was changed from {:g} to {:g} m, to fit whole bays to the crest.",
            "堤頂長に合わせて割り付けるため、section.spacing を {:g} m から {:g} m に変更しました。",
        )
        yield Notice(abs(spacing - float(dam.spacing)) > 1e-9, text.format(spacing, float(dam.spacing)))
    yield from _lower_buttress_notices(dam, bands)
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
            case.shape.least_strut is None
            and float(dam.tiers(bands)[0].concrete_area) < case.shape.least_thickness**2,
            Text(
                "The top strut needs less than shape.least_thickness square. Give shape.least_strut to build it larger.",
                "最上段の支材の必要断面が shape.least_thickness の正方形より小さくなっています。"
                "shape.least_strut で最小寸法を指定してください。",
            ),
        )
    yield from _entered_weight_notices(dam, bands)


def _entered_weight_notices(dam: Frame | Struts, bands: list[Band]) -> Iterator[Notice]:
    """An entered ratio stands in for the real weights, which may be greater."""
    case, name = dam.case, "deck_share" if isinstance(dam, Frame) else "weight_ratio"
    if getattr(case.loads, name) is None:
        return
    from_volumes = case.model_copy(update={"loads": case.loads.model_copy(update={name: None})})
    real, _ = single_dam(CaseValues(from_volumes, dam.given.section))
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
