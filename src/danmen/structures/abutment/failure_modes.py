"""Every way that an abutment can fail."""

from __future__ import annotations

from dataclasses import replace

from danmen.model.case_values import CaseValues
from danmen.model.failure_modes import FailureMode
from danmen.structures.abutment.case.definition import AbutmentCase
from danmen.structures.abutment.site import LEVELS
from danmen.text import Text

_Mode = FailureMode[AbutmentCase]
_STABILITY = ("overturning", "heel", "base_resultant", "middle_third", "sliding", "bearing")
_NO_LIMIT = Text("it needs stress.run and a limit", "stress.run と許容応力度の入力が必要です")
_IMPOUNDED = "|".join(level.load_case.name for level in LEVELS)


def _is_slab(given: CaseValues[AbutmentCase]) -> bool:
    return given.case.type == "inclined"


def _is_impounded(given: CaseValues[AbutmentCase]) -> bool:
    return any(given.has(f"levels.{level.key}") for level in LEVELS)


def _is_block(given: CaseValues[AbutmentCase]) -> bool:
    return given.case.type == "standard"


_OF_AN_ABUTMENT = (
    _Mode(
        "overturning",
        Text("Overturning along the axis", "ダム軸方向の転倒"),
        ("overturning", "heel", "base_resultant"),
    ),
    _Mode(
        "stream_overturning",
        Text("Overturning along the stream", "上下流方向の転倒"),
        ("middle_third",),
    ),
    _Mode("sliding", Text("Sliding on the base", "底面の滑動"), ("sliding",)),
    _Mode(
        "combined_shear",
        Text("Sliding in both directions at once", "合成せん断力による滑動"),
        ("combined_shear",),
        key="levels.design_flood",
        applies=_is_slab,
    ),
    _Mode(
        "bearing",
        Text("Bearing under the base", "底面の地盤支持力"),
        ("bearing",),
        key="foundation.allowable_bearing",
    ),
    _Mode(
        "load_spread",
        Text("Too short to spread the dam's load", "応力伝達長"),
        ("load_spread",),
        key="dam.base_width",
    ),
    _Mode("thickness", Text("A slab too thin to act as rigid", "版の剛性"), ("thickness",), applies=_is_slab),
    _Mode(
        "construction", Text("Standing alone, in construction", "施工時の安定"), _STABILITY, "construction.*"
    ),
    _Mode("empty", Text("Complete, with the reservoir empty", "完成後の空虚時"), _STABILITY, "empty.*"),
    *(
        _Mode(
            level.load_case.name,
            level.load_case.label,
            _STABILITY,
            level.load_case.name,
            key=f"levels.{level.key}",
        )
        for level in LEVELS
    ),
    _Mode(
        "silt",
        Text("Silt pressure", "泥圧"),
        _STABILITY,
        _IMPOUNDED,
        key="levels.silt",
        why=Text("it needs a silt level and a reservoir level", "堆泥位と貯水位の両方の入力が必要です"),
        left_out=lambda given: given.case.levels.silt is None,
    ),
    _Mode(
        "absent_loads",
        Text("A lower water table, or less uplift", "地下水位の低下・揚圧力の減少"),
        _STABILITY,
        ".*-(low-water|no-uplift)",
        applies=lambda given: (
            given.case.levels.groundwater > given.value("levels.low_groundwater") or _is_impounded(given)
        ),
    ),
    _Mode(
        "other_model",
        Text("The block by its other model, slice or whole", "もう一方のモデル（単位幅・ブロック全体）"),
        _STABILITY,
        ".*-other-model.*",
        applies=_is_block,
    ),
    _Mode(
        "punch_through",
        Text("Punch-through, on the worst plane", "押し抜きせん断（最も危険な面）"),
        ("punch_through",),
        key="punch_through.scan",
        why=Text(
            "it needs [punch_through], with its scan on", "[punch_through] の入力とせん断面の探索が必要です"
        ),
        left_out=lambda given: not (given.case.punch_through and given.case.punch_through.scan),
    ),
    _Mode(
        "slope_bearing",
        Text("Bearing on the slope behind", "背面地山の支持力"),
        ("slope_bearing",),
        key="foundation.slope_bearing",
        applies=lambda given: given.case.leans or given.case.elements,
    ),
    _Mode(
        "stress",
        Text("Stress in the concrete", "躯体の応力"),
        ("tension", "compression"),
        key="stress.run",
        why=Text("it needs the finite elements and their limits", "FEM 解析と許容応力度が必要です"),
        left_out=lambda given: not given.has("stress.allowable_compression"),
    ),
    _Mode(
        "tension",
        Text("Cracking", "躯体の引張応力度"),
        ("tension", "steel_ratio"),
        key="stress.allowable_tension",
        why=_NO_LIMIT,
    ),
    _Mode(
        "compression",
        Text("Crushing", "躯体の圧縮応力度"),
        ("compression",),
        key="stress.allowable_compression",
        why=_NO_LIMIT,
    ),
    _Mode(
        "gallery",
        Text("Stress round the gallery", "監査廊まわりの応力"),
        applies=lambda given: given.case.gallery,
    ),
    _Mode(
        "deformation",
        Text("Deformation", "躯体の変形"),
        ("displacement",),
        key="stress.allowable_displacement",
        why=_NO_LIMIT,
    ),
    _Mode("back_slope", Text("A slip in the slope behind", "背面地山の安定")),
    _Mode("seepage", Text("Seepage, and the cut-off", "浸透と止水性")),
    _Mode("drawdown", Text("Rapid drawdown", "水位急低下時")),
    _Mode("level-2", Text("The Level 2 earthquake", "レベル2地震動")),
    _Mode("dam_joint", Text("The joint with the dam", "堤体との接合部")),
    _Mode("durability", Text("Thermal cracks and frost", "温度ひび割れ・凍害")),
)


def _unless_excavated(mode: _Mode) -> _Mode:
    return replace(mode, applies=lambda given: given.case.type != "excavated" and mode.applies(given))


FAILURE_MODES = (
    *map(_unless_excavated, _OF_AN_ABUTMENT),
    _Mode(
        "cut_slope",
        Text("A cut that never meets the ground", "切土の地表到達"),
        ("cut_slope",),
        applies=lambda given: given.case.type == "excavated",
    ),
    _Mode(
        "cut_stability",
        Text("A slip in the cuts", "切土法面の安定"),
        applies=lambda given: given.case.hillside,
    ),
    _Mode("dam", Text("The dam itself", "堤体の安定")),
)
