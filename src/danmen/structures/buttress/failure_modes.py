"""Every way that a buttress dam can fail."""

from __future__ import annotations

from collections.abc import Callable

from danmen.model.case_values import CaseValues
from danmen.model.failure_modes import FailureMode
from danmen.structures.buttress.case.definition import ButtressCase
from danmen.structures.buttress.deck import DEEPEST_BEAM
from danmen.structures.buttress.problem import scheme_of, single_dam
from danmen.text import Text

_Mode = FailureMode[ButtressCase]


def _scheme_is(*schemes: str) -> Callable[[CaseValues[ButtressCase]], bool]:
    return lambda given: scheme_of(given.section) in schemes


_FRAME, _BLOCKS, _STRUTS = (
    _scheme_is("frame"),
    _scheme_is("rigid-blocks"),
    _scheme_is("struts", "rigid-blocks"),
)

_STABILITY = ("overturning", "sliding", "middle_third")


def _load(name: str, label: str, key: str, load_cases: str) -> _Mode:
    """A load that enters the checks along the stream once it is given, with a foundation."""
    return _Mode(
        name,
        label,
        _STABILITY,
        load_cases,
        key=key,
        why=Text("it, or [foundation], is not given", "この荷重または [foundation] の入力がありません"),
        left_out=lambda given: not given.value(key),
        key_helps=lambda given: not given.value(key),
    )


FAILURE_MODES = (
    _Mode(
        "deflection",
        Text("Leaking joints, from sway along the axis", "堤軸方向の撓みによる目地の漏水"),
        ("deflection", "coupled_deflection"),
    ),
    _Mode("frame_bending", Text("Bending of the frame", "架構の曲げ"), ("frame_bending",), applies=_FRAME),
    _Mode(
        "struts",
        Text("Crushing or tearing of a strut", "支材の圧縮・引張破壊"),
        (
            "strut_compression",
            "strut_tension",
            "concrete_reserve",
            "steel_reserve",
            "strut_weight",
            "coupled_compression",
            "coupled_tension",
        ),
        applies=_STRUTS,
    ),
    _Mode(
        "block_strength",
        Text("Stress in a rigid block", "剛性部の応力"),
        ("block_compression", "vertical_steel", "wall_shear"),
        applies=_BLOCKS,
    ),
    _Mode(
        "block_overturning",
        Text("Overturning of a full block", "剛性部の転倒（満水時）"),
        ("block_stability",),
        "block-full.*",
        applies=_BLOCKS,
    ),
    _Mode(
        "block_stability",
        Text("Sliding of a block, and its stability when empty", "剛性部の滑動と空虚時の安定"),
        ("block_stability", "sliding"),
        "block-.*",
        key="[foundation]",
        why=Text(
            "waived as keyed into rock, or its input is missing",
            "岩盤に埋め込むため省略したか、入力がありません",
        ),
        applies=_BLOCKS,
        left_out=lambda given: given.case.rules.keyed_into_rock or given.case.foundation is None,
        key_helps=lambda given: not given.case.rules.keyed_into_rock,
    ),
    _Mode(
        "deck", Text("Bending or shear of the deck", "遮水版の曲げ・せん断"), ("deck_bending", "deck_shear")
    ),
    _Mode(
        "buttress_thickness",
        Text("A buttress too thin to build", "支壁の最小厚"),
        ("buttress_thickness", "buttress_gap"),
    ),
    _Mode(
        "stream_stability",
        Text("Overturning and sliding along the stream", "上下流方向の転倒・滑動"),
        _STABILITY,
        "full-reservoir.*",
        key="[foundation]",
    ),
    _Mode("bearing", Text("Bearing failure", "地盤の支持力"), ("bearing",), key="[foundation]"),
    _Mode(
        "buttress_compression",
        Text("Crushing of a buttress", "支壁の圧壊"),
        ("buttress_compression",),
        key="[foundation]",
    ),
    _Mode(
        "buttress_tension",
        Text("Principal tension at a buttress's base", "支壁底の主引張応力"),
        ("buttress_tension",),
        key="[foundation]",
    ),
    _Mode(
        "sliding_margin",
        Text("Too little margin against sliding", "滑動に対する余裕の不足"),
        ("sliding_margin", "shear_friction"),
        key="[foundation]",
    ),
    _Mode(
        "stream_earthquake",
        Text("An earthquake along the stream", "上下流方向の地震"),
        _STABILITY,
        "stream-earthquake.*",
        key="[foundation]",
    ),
    _load("flood", Text("Water above the crest", "堤頂を超える水位"), "loads.overflow_depth", "flood.*"),
    _load("silt", Text("Silt", "泥圧"), "loads.silt_depth", "full-reservoir"),
    _load("uplift", Text("Uplift", "揚圧力"), "loads.uplift_factor", "full-reservoir"),
    _Mode("other_loads", Text("Waves, tailwater, and silt's own inertia", "波浪・下流水位・地震時の動泥圧")),
    _Mode(
        "empty",
        Text("The empty dam, along the stream", "空虚時の上下流方向の安定"),
        _STABILITY,
        "empty.*",
        key="[foundation]",
    ),
    _Mode(
        "lower_sliding",
        Text("Sliding of a lower buttress, on the valley's side", "谷の斜面上の低い支壁の滑動"),
        ("sliding",),
        "lower-.*",
        key="[valley]",
        why=Text("it needs [valley] and [foundation]", "[valley] と [foundation] の入力が必要です"),
        key_helps=lambda given: given.case.valley is None,
    ),
    _Mode(
        "water_on_rock",
        Text("A gorge or steep bank that no buttress stands in", "支壁のない深い谷・急な斜面"),
        ("water_on_rock",),
        key="[valley]",
    ),
    _Mode(
        "block_height",
        Text("A rigid block too low for the weight counted on", "高さが足りず自重が不足する剛性部"),
        ("block_height",),
        key="[valley]",
        applies=_BLOCKS,
    ),
    _Mode(
        "valley_side",
        Text(
            "Slipping down the valley's side, and the deck's seat on the rock",
            "谷の斜面方向の滑りと、遮水版の着岩部",
        ),
    ),
    _Mode(
        "deep_deck",
        Text("A deck too thick to act as a beam", "厚すぎて梁とみなせない遮水版"),
        ("deck_proportion",),
        key="rules.deepest_deck",
        why=Text(
            "it is over a quarter of its span thick, yet sized as a beam",
            "版厚が支間の 1/4 を超えますが、梁として算定しています",
        ),
        applies=lambda given: (
            given.has("rules.deepest_deck") or single_dam(given)[0].deck.proportion > DEEPEST_BEAM
        ),
    ),
    _Mode("ice", Text("Ice pressure", "氷圧")),
    _Mode("joint_shear", Text("Shear on a lift joint or in the rock", "打継目・岩盤内のせん断")),
    _Mode("strut_buckling", Text("Buckling of a strut", "支材の座屈"), ("strut_buckling",), applies=_STRUTS),
    _Mode("buckling", Text("Buckling of a buttress", "支壁の座屈")),
    _Mode(
        "buttress_foot",
        Text("Bending at a buttress's fixed foot", "支壁下端の曲げ（固定の場合）"),
        ("foot_steel", "foot_compression"),
        applies=lambda given: _STRUTS(given) and given.case.shape.foot == "fixed",
    ),
    _Mode(
        "hinge",
        Text("The hinge that each buttress needs at its foot", "各支壁の下端に必要なヒンジ"),
        why=Text(
            'the design assumes one; without it, set shape.foot = "fixed"',
            'ヒンジがあるものとして設計しています。設けない場合は shape.foot = "fixed" とします',
        ),
        applies=lambda given: _STRUTS(given) and given.case.shape.foot == "hinged",
    ),
    _Mode(
        "strut_temperature",
        Text("Temperature in struts held at both ends", "両端を拘束された支材の温度応力"),
        why=Text(
            "15 K adds about 2 N/mm² at the paper's modulus, which the struts are not sized for",
            "15 K の温度変化で約 2 N/mm²（原論文の弾性係数）が加わりますが、断面には見込んでいません",
        ),
        applies=_STRUTS,
    ),
    _Mode("anchors", Text("The anchors in the banks", "両岸の鎮定部"), applies=_STRUTS),
    _Mode(
        "corbels",
        Text("The corbels under the deck", "肱木（受け台）"),
        ("corbel_bending", "corbel_shear"),
        key="shape.deck_span",
    ),
    _Mode("temperature", Text("Temperature and shrinkage", "温度変化・乾燥収縮")),
    _Mode("settlement", Text("Uneven settlement", "不同沈下")),
    _Mode("seepage", Text("Seepage and piping", "浸透・パイピング")),
    _Mode("spillway", Text("The spillway, and scour", "洪水吐きと洗掘")),
    _Mode("durability", Text("Frost, and rust in the thin members", "凍害・鉄筋の腐食")),
)
