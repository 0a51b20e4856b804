"""The figures that go with an abutment's verdict."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from danmen.constraints import Check, Rule
from danmen.document.numbers import fixed
from danmen.model.notices import Notice
from danmen.model.result import Details
from danmen.search.outcome import Outcome
from danmen.structures.abutment.case.definition import AbutmentCase
from danmen.structures.abutment.problem import body_of
from danmen.structures.abutment.site import GEOMETRY
from danmen.structures.abutment.slab import Slab
from danmen.text import Text

if TYPE_CHECKING:
    from danmen.structures.abutment.stress import Stresses

_CLEAR = Text("Principal stress clear of the corners ≦ allowable", "隅角部を除く主応力 ≦ 許容応力度")
_STRESS_RULES = (
    Rule("tension", Text("Concrete tension", "引張応力度"), _CLEAR, "N/mm2", 3),
    Rule("compression", Text("Concrete stress", "圧縮応力度"), _CLEAR, "N/mm2", 3),
)
_PLAIN_CONCRETE_TENSION = 0.22


def details(case: AbutmentCase, outcome: Outcome, _: Sequence[Outcome]) -> Details:
    body = body_of(case, outcome.best.section)
    stages = [stage for stage in body.stages() if stage.load_case != GEOMETRY]
    figures: dict[str, Any] = {
        "type": case.type,
        "height": round(float(body.height), 9),
        "spread_length": body.spread if case.has_dam else None,
        "factors": {stage.load_case.name: stage.factors for stage in stages},
        "loads": {
            stage.load_case.name: [each.as_data() for each in stage.load_sets[0].loads]
            for stage in stages
            if stage.load_sets
        },
    }
    if not (case.stress and case.stress.run and isinstance(body, Slab)):
        return Details(figures)
    from danmen.structures.abutment.stress import analyse

    stresses = analyse(body)
    figures["stress"] = {
        each.load_case.name: each.peaks._asdict()
        | {"before_halving": each.coarse._asdict(), "load": each.load, "reaction": each.reaction}
        for each in stresses
    }
    return Details(
        figures,
        [_tension_notice(case, stresses)],
        _stress_checks(case, stresses),
        analysis=stresses,
    )


def _stress_checks(case: AbutmentCase, stresses: list[Stresses]) -> list[Check]:
    """On the larger value of the two meshes."""
    return [
        Check(
            rule, each.load_case, max(getattr(each.peaks, rule.name), getattr(each.coarse, rule.name)), limit
        )
        for each in stresses
        for rule in _STRESS_RULES
        if (limit := getattr(case.stress, f"allowable_{rule.name}")) is not None
    ]


def _tension_notice(case: AbutmentCase, stresses: list[Stresses]) -> Notice:
    tension = max(each.peaks.tension for each in stresses)
    unlimited = not (case.stress and case.stress.allowable_tension)
    text = Text(
        "The slab has a tension of {} N/mm2, over the {} usually allowed in plain concrete: reshape or reinforce it.",
        "躯体に {} N/mm2 の引張応力が生じ、無筋コンクリートの目安 {} を超えます。形状の改善か鉄筋補強を検討してください。",
    )
    return Notice(
        unlimited and tension > _PLAIN_CONCRETE_TENSION,
        text.format(fixed(tension, 2), _PLAIN_CONCRETE_TENSION),
        "tension",
    )
