"""What an engineer should know about a check dam besides its verdict."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from danmen.constraints import TOLERANCE, Check, Problem, Trial
from danmen.constraints.check import all_pass, governing
from danmen.mechanics.terms import number
from danmen.model.case import presets
from danmen.model.case_values import CaseValues
from danmen.model.result import Details, Need, NotChecked, needs_of, shown_section
from danmen.model.structure import Notice
from danmen.search.outcome import Outcome, search
from danmen.structures.check_dam import standard
from danmen.structures.check_dam.case.definition import CheckDamCase
from danmen.structures.check_dam.checks import (
    Stability,
    base_stresses,
    sliding_ratio,
    stabilities,
    stability_in,
)
from danmen.structures.check_dam.loads import Dam, high_dam_loads_apply, type_situations
from danmen.structures.check_dam.valley import front_of
from danmen.text import Text

_GROUND_KEYS = ("foundation.allowable_bearing", "foundation.friction", "foundation.shear_strength")


class TreatedGround(NamedTuple):
    """The section that better ground would allow, and the ground that it needs."""

    trial: Trial
    needs: list[Need]


class Analysis(NamedTuple):
    by_type: dict[int, list[Check]]
    treated: TreatedGround | None


def notices(given: CaseValues[CheckDamCase]) -> Iterator[Notice]:
    case = given.case
    if case.section.downstream_slope is not None:
        n, m = number(given("section.downstream_slope")), number(given("section.upstream_slope"))
        low = number(given("section.height")) < standard.STEEP_FACE_FROM
        *steeper, ordinary = standard.LOW_DAM_SLOPES
        allowed = np.where(low, (n == ordinary) | (np.isin(n, steeper) & (m == 0)), n == standard.STEEP_SLOPE)
        yield Notice(
            ~allowed,
            Text(
                "The downstream slope is outside the standard (1:0.20 from 6 m; below it 1:0.30, or 1:0.20 or 1:0.25 "
                "with a vertical back), which keeps the face steep so that falling stones miss it.",
                "下流のり勾配が基準（堤高6m以上は1:0.20、6m未満は1:0.30、上流が直なら1:0.20・1:0.25も可）と異なります。"
                "基準は、落下する石礫がのり面に当たらないよう急勾配としています。",
            ),
        )
    yield Notice(
        "sand" in (case.foundation.ground or "") and case.foundation.allowable_bearing is None,
        Text(
            "Sand may be weaker than its listed values: confirm the bearing on site.",
            "砂質地盤は表の値を下回ることがあります。箇所ごとに支持力を確認してください。",
        ),
    )
    if case.foundation.ground:
        text = Text(
            "{} is above the value listed for this ground, and was used as entered.",
            "{} は地盤区分の値を上回っています。入力値をそのまま用いました。",
        )
        for key in ("foundation.allowable_bearing", "foundation.friction"):
            yield Notice(given(key) > presets(case)[key].value * (1 + TOLERANCE), text.format(key))
    yield Notice(
        case.spillway is not None
        and case.spillway.method == "weir"
        and (case.spillway.roughness or case.spillway.bed_slope) is not None,
        Text(
            "A weir takes no roughness or bed slope; they were not used.",
            "縮流ぜきの計算では粗度係数と計画勾配を使いません。",
        ),
    )
    yield Notice(
        bool(case.prices and case.prices.items and case.valley is None),
        Text(
            "Without [valley] the cost is per metre of dam, so each of prices.items must be too.",
            "[valley] がない場合、工事費は堤長1m当たりです。prices.items も1m当たりで入力してください。",
        ),
    )
    if stream := case.loads.stream_class or ("debris-flow" if case.debris_flow else None):
        label, advised = standard.STREAMS[stream]
        text = Text(
            "A crest of {1:g} m or more is advised for this stream ({0}).",
            "この渓流（{0}）では、天端厚 {1:g} m 以上が望まれます。",
        )
        yield Notice(given("section.crest_width") < advised, text.format(label, advised))
    if case.spillway and case.spillway.max_depth is not None:
        yield Notice(
            Dam(given).overflow > given("spillway.max_depth") * (1 + TOLERANCE),
            Text(
                "The spillway cannot pass the flood within spillway.max_depth: widen it.",
                "放水路は spillway.max_depth 以内の水深で洪水を流せません。放水路を広げてください。",
            ),
        )
    if case.debris_flow and (concentration := Dam(given).surge.concentration) is not None:
        share = number(concentration)
        yield Notice(
            (share < 0.3) | (share > 0.9 * number(given("debris_flow.bed_concentration"))),
            Text(
                "The debris flow's concentration is outside the usual range, from 0.3 to 0.9 of the bed's. It was used as computed.",
                "土石流濃度が通常の範囲（0.3～堆積土砂の濃度の 0.9 倍）を外れています。算定値をそのまま用いました。",
            ),
        )


def details(case: CheckDamCase, outcome: Outcome, _: Sequence[Outcome]) -> Details:
    dam = Dam(CaseValues(case, outcome.best.section))
    by_type = {
        load_type: [
            check.settled(case.units)
            for each in type_situations(case, [load_type])
            for check in stability_in(dam, each).checks
        ]
        for load_type in standard.TYPES
    }
    treated = _treated_ground(case, outcome)
    figures = {
        "base_width": round(float(dam.base), 9),
        "area": round(float(dam.area()), 9),
        "cases": {each.situation.load_case.name: _case_details(dam, each) for each in stabilities(dam)},
        "types": {
            f"type-{load_type}": {"passed": all_pass(checks), "governing": governing(checks).name}
            for load_type, checks in by_type.items()
        },
        "treated_ground": treated
        and {
            "section": shown_section(outcome.problem, treated.trial.section),
            "concrete": round(float(outcome.problem.quantities(treated.trial.section)[0].value), 9),
            **{need.key.removeprefix("foundation."): need.needed for need in treated.needs},
        },
    }
    if dam.spillway:
        figures["spillway"] = dam.spillway._asdict() | {"overflow_depth": round(float(dam.overflow), 9)}
    if case.debris_flow:
        figures["debris_flow"] = dam.surge._asdict()
    if case.valley and dam.spillway:
        front = front_of(case.valley, dam.h, dam.spillway)
        figures["valley"] = {"length": front.length, "front_area": front.body_area + front.wing_area}
    return Details(figures, list(_not_checked(case)), analysis=Analysis(by_type, treated))


def _case_details(dam: Dam, stability: Stability) -> dict[str, Any]:
    sums, stresses = stability.sums, base_stresses(dam, stability.sums)
    return {
        "vertical": sums.vertical,
        "horizontal": sums.horizontal,
        "resisting_moment": sums.resisting_moment,
        "overturning_moment": sums.overturning_moment,
        "resultant": sums.distance,
        "eccentricity": sums.eccentricity,
        "toe_pressure": stresses.toe,
        "heel_pressure": stresses.heel,
        "peak_pressure": stability.peak,
        "sliding_ratio": sliding_ratio(dam, sums),
        "loads": [each.as_data() for each in stability.loads],
    }


def _not_checked(case: CheckDamCase) -> Iterator[NotChecked]:
    applied = high_dam_loads_apply(case)
    if not (applied and case.loads.uplift_factor):
        yield NotChecked(
            "uplift", Text("Uplift: not required under 15 m.", "揚圧力：堤高15m未満のため考慮していません。")
        )
    if not (applied and case.loads.seismic_coefficient):
        yield NotChecked(
            "earthquake",
            Text("Earthquake: not required under 15 m.", "地震時：堤高15m未満のため照査していません。"),
        )
    if case.debris_flow:
        yield NotChecked(
            "boulder_impact", Text("The blow of a single boulder or log.", "巨礫・流木の衝撃力。")
        )
    if case.valley:
        yield NotChecked(
            "wings",
            Text(
                "The wings and the non-overflow section, scour, and the apron.",
                "袖部・非越流部の安定、洗掘、前庭保護工。",
            ),
        )


def _treated_ground(case: CheckDamCase, outcome: Outcome) -> TreatedGround | None:
    """The manual warns against widening a base only for the ground's sake."""
    problem, best = outcome.problem, outcome.best
    if not problem.open:
        return None
    # A design that passes may have been widened for bearing; one that does not may lack friction too.
    lifted = ("bearing",) if best.passed else ("bearing", "sliding", "shear_friction")

    def without_ground(original: Problem) -> Problem:
        return replace(
            original, checks=lambda s: [check for check in original.checks(s) if check.name not in lifted]
        )

    freed = replace(without_ground(problem), exact=problem.exact and without_ground(problem.exact))
    found = search(freed, explain=False).best
    trial = problem.trial(found.section)
    if not found.passed or trial.passed or (best.passed and found.cost >= best.cost * (1 - TOLERANCE)):
        return None
    return TreatedGround(trial, [need for need in needs_of(case, trial.checks) if need.key in _GROUND_KEYS])
