"""What an engineer should know about an abutment besides its verdict."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, Any

from danmen.constraints import Check, Rule
from danmen.document.numbers import fixed
from danmen.model.case import is_open
from danmen.model.case_values import CaseValues
from danmen.model.result import Details, NotChecked
from danmen.model.structure import Notice
from danmen.search.outcome import Outcome
from danmen.structures.abutment.block import Block
from danmen.structures.abutment.case.definition import AbutmentCase
from danmen.structures.abutment.problem import body_of
from danmen.structures.abutment.site import GEOMETRY, LEVELS
from danmen.structures.abutment.slab import STIFF_SHARE, Slab
from danmen.text import Text, join_texts

if TYPE_CHECKING:
    from danmen.structures.abutment.stress import Stresses

_CLEAR = Text("Principal stress clear of the corners ≦ allowable", "隅角部を除く主応力 ≦ 許容応力度")
_STRESS_RULES = (
    Rule("tension", Text("Concrete tension", "引張応力度"), _CLEAR, "N/mm2", 3),
    Rule("compression", Text("Concrete stress", "圧縮応力度"), _CLEAR, "N/mm2", 3),
)
_PLAIN_CONCRETE_TENSION = 0.22


def notices(given: CaseValues[AbutmentCase]) -> Iterator[Notice]:
    case, body = given.case, body_of(given.case, given.section)
    missing = [each.load_case.label for each in LEVELS if each not in body.levels]
    text = Text(
        "A reservoir level was not checked, and may govern: {}. rules.require_all_levels makes this an error.",
        "照査していない水位があり、それが支配する可能性があります：{}。rules.require_all_levels でエラーにできます。",
    )
    yield Notice(bool(missing), text.format(join_texts(missing, "; ")))
    waters = [body.water_at(level) for level in body.levels]
    yield Notice(
        any(each.with_waves > body.height for each in waters),
        Text("The waves reach above the crest.", "波浪が天端を越えます。"),
    )
    yield Notice(
        case.loads.hydrodynamic
        and case.levels.reservoir_bed is None
        and any(x.seismic is not None and x.still > 0 for x in waters),
        Text(
            "Without levels.reservoir_bed, the hydrodynamic pressure takes the reservoir as no deeper than the base, which is too low.",
            "levels.reservoir_bed がないため、動水圧は基礎標高までの水深で算定しており、過小となります。",
        ),
    )
    yield Notice(
        is_open(case.section.back_slope),
        Text(
            "The stability of the cut itself is not checked: keep the back slope's range to what the ground can stand.",
            "背面勾配を探索しましたが、掘削斜面自体の安定は照査していません。地山が安定する範囲を指定してください。",
        ),
    )
    if isinstance(body, Block) and case.measured:
        yield from _measured_notices(
            body, Block(CaseValues(case.model_copy(update={"measured": None}), given.section))
        )
    if isinstance(body, Slab):
        yield from _slab_notices(case, body, [float(each.still) for each in waters])


def _measured_notices(block: Block, geometric: Block) -> Iterator[Notice]:
    text = Text(
        "{} was used, though the dimensions and slopes give {}.",
        "{} を用いましたが、寸法と勾配からは {} となります。",
    )
    volume, (_, x, z) = float(geometric.volume()), map(float, geometric.axis_body)
    yield Notice(
        abs(float(block.volume()) / volume - 1) > 0.03, text.format("measured.volume", fixed(volume, 1))
    )
    moved = max(abs(float(block.axis_body.x) / x - 1), abs(float(block.axis_body.z) / z - 1)) > 0.03
    yield Notice(
        block.given.has("measured.axis_centroid") and moved,
        text.format("measured.axis_centroid", f"{x:.3f}, {z:.3f}"),
    )


def _slab_notices(case: AbutmentCase, slab: Slab, depths: list[float]) -> Iterator[Notice]:
    text = Text(
        "T is {} H, under the 0.2 H advised for stiffness. rules.require_thickness makes this a limit.",
        "厚さ T が {} H で、剛性の目安 0.2 H を下回ります。rules.require_thickness で制約にできます。",
    )
    thin = slab.thickness < STIFF_SHARE * slab.height * (1 - 1e-9)
    yield Notice(
        thin and not case.rules.require_thickness, text.format(fixed(float(slab.thickness / slab.height), 3))
    )
    combined = min(
        (stage.factors["combined"] for stage in slab.stages() if "combined" in stage.factors), default=1e9
    )
    text = Text(
        "The method leaves the shear along the axis out of the sliding check. With it the factor is {}. "
        "rules.require_combined_shear makes this a limit.",
        "この方法はダム軸方向のせん断力を滑動の照査に含めません。合成すると安全率は {} です。"
        "rules.require_combined_shear で制約にできます。",
    )
    yield Notice(
        combined < case.rules.shear_friction_factor and not case.rules.require_combined_shear,
        text.format(fixed(float(combined), 2)),
    )
    yield Notice(
        not case.rules.limit_length_to_spread,
        Text(
            "Length beyond the 45° spread counts against sliding here, though it may carry little load.",
            "45°の応力伝達範囲を超える長さも滑動抵抗に算入しています。その部分には荷重がほとんど伝わらないおそれがあります。",
        ),
    )
    yield Notice(
        any(depth > slab.groundwater for depth in depths),
        Text(
            "The groundwater behind stays below the reservoir, which presumes a working cut-off.",
            "背面の地下水位を貯水位より低く設定しています。止水工が機能することが前提です。",
        ),
    )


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
        return Details(figures, list(_not_checked(case)))
    from danmen.structures.abutment.stress import analyse

    stresses = analyse(body)
    figures["stress"] = {
        each.load_case.name: each.peaks._asdict()
        | {"before_halving": each.coarse._asdict(), "load": each.load, "reaction": each.reaction}
        for each in stresses
    }
    return Details(
        figures,
        list(_not_checked(case)),
        _stress_warnings(case, stresses),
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


def _stress_warnings(case: AbutmentCase, stresses: list[Stresses]) -> list[str]:
    tension = max(each.peaks.tension for each in stresses)
    if tension <= _PLAIN_CONCRETE_TENSION or (case.stress and case.stress.allowable_tension):
        return []
    text = Text(
        "The slab has a tension of {} N/mm2, over the {} usually allowed in plain concrete: reshape or reinforce it.",
        "躯体に {} N/mm2 の引張応力が生じ、無筋コンクリートの目安 {} を超えます。形状の改善か鉄筋補強を検討してください。",
    )
    return [text.format(fixed(tension, 2), _PLAIN_CONCRETE_TENSION)]


def _not_checked(case: AbutmentCase) -> Iterator[NotChecked]:
    lacks = Text("{}: not checked, for want of {}.", "{}：{} の入力がないため照査していません。")
    for level in LEVELS:
        if getattr(case.levels, level.key) is None:
            yield NotChecked(level.load_case.name, lacks.format(level.load_case.label, f"levels.{level.key}"))
    dry = all(getattr(case.levels, level.key) is None for level in LEVELS)
    ran = case.stress is not None and case.stress.run
    wanting: list[tuple[bool, str, str, str]] = [
        (
            case.foundation.allowable_bearing is None,
            "bearing",
            Text("Bearing", "地盤支持力"),
            "foundation.allowable_bearing",
        ),
        (not case.has_dam, "load_spread", Text("Load spread", "応力伝達長"), "dam.base_width"),
        (case.levels.silt is not None and dry, "silt", Text("Silt pressure", "泥圧"), "levels.design_flood"),
        (case.levels.silt is None, "silt", Text("Silt pressure", "泥圧"), "levels.silt"),
        (
            case.type == "standard" and not case.punch_through,
            "punch_through",
            Text("Punch-through", "押し抜きせん断"),
            "[punch_through]",
        ),
        (
            case.type == "inclined" and not ran,
            "stress",
            Text("Stress in the slab", "躯体の応力"),
            "stress.run = true",
        ),
    ]
    one_plane = case.punch_through is not None and not case.punch_through.scan
    wanting.append(
        (one_plane, "punch_through", Text("Other planes", "他のせん断面"), "punch_through.scan = true")
    )
    for rule in _STRESS_RULES:
        key = f"allowable_{rule.name}"
        wanting.append(
            (
                ran and getattr(case.stress, key) is None,
                rule.name,
                rule.label,
                f"stress.{key}",
            )
        )
    yield from (NotChecked(name, lacks.format(label, key)) for wanted, name, label, key in wanting if wanted)
    yield NotChecked(
        "back_slope",
        Text(
            "The stability and deformation of the slope behind, and seepage.",
            "背面地山の安定と変形、および止水性。",
        ),
    )
    if case.type == "standard":
        yield NotChecked(
            "stress",
            Text("Stress inside the block and around a gallery.", "躯体内部および監査廊まわりの応力。"),
        )
