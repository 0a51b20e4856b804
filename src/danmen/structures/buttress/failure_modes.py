"""Every way that a buttress dam can fail."""

from __future__ import annotations

from collections.abc import Callable

from danmen.model.case_values import CaseValues
from danmen.model.failure_modes import FailureMode
from danmen.structures.buttress.case.definition import ButtressCase
from danmen.structures.buttress.problem import scheme_of
from danmen.text import Text

_Mode = FailureMode[ButtressCase]


def _scheme_is(*schemes: str) -> Callable[[CaseValues[ButtressCase]], bool]:
    return lambda given: scheme_of(given.section) in schemes


_FRAME, _BLOCKS, _STRUTS = (
    _scheme_is("frame"),
    _scheme_is("rigid-blocks"),
    _scheme_is("struts", "rigid-blocks"),
)

FAILURE_MODES = (
    _Mode(
        "deflection",
        Text("Leaking joints, from sway along the axis", "堤軸方向の撓みによる目地の漏水"),
        ("deflection",),
    ),
    _Mode("frame_bending", Text("Bending of the frame", "架構の曲げ"), ("frame_bending",), applies=_FRAME),
    _Mode(
        "struts",
        Text("Crushing or tearing of a strut", "支材の圧縮・引張破壊"),
        ("strut_compression", "strut_tension", "concrete_reserve", "steel_reserve", "strut_weight"),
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
        "block-full",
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
        "buttress_thickness", Text("A buttress too thin to build", "支壁の最小厚"), ("buttress_thickness",)
    ),
    _Mode(
        "stream_stability",
        Text("Overturning and sliding along the stream", "上下流方向の転倒・滑動"),
        ("overturning", "sliding", "middle_third"),
        "full-reservoir",
        key="[foundation]",
    ),
    _Mode("bearing", Text("Bearing failure", "地盤の支持力"), ("bearing",), key="[foundation]"),
    _Mode(
        "buttress_compression",
        Text("Crushing of a buttress", "支壁の圧壊"),
        ("buttress_compression",),
        key="[foundation]",
    ),
    _Mode("buttress_tension", Text("Principal tension in a buttress", "支壁の主引張応力")),
    _Mode("stream_earthquake", Text("An earthquake along the stream", "上下流方向の地震")),
    _Mode("other_loads", Text("Water above the crest, silt and uplift", "堤頂を超える水位・泥圧・揚圧力")),
    _Mode("empty", Text("The empty dam, along the stream", "空虚時の上下流方向の安定")),
    _Mode("ice", Text("Ice pressure", "氷圧")),
    _Mode("joint_shear", Text("Shear on a lift joint or in the rock", "打継目・岩盤内のせん断")),
    _Mode("buckling", Text("Buckling of struts and buttresses", "支材・支壁の座屈")),
    _Mode(
        "buttress_foot",
        Text("Bending at a buttress's foot, unless hinged", "支壁下端の曲げ（ヒンジでない場合）"),
        applies=_STRUTS,
    ),
    _Mode("anchors", Text("The anchors in the banks", "両岸の鎮定部"), applies=_STRUTS),
    _Mode("corbels", Text("The corbels under the deck", "肱木（受け台）")),
    _Mode("temperature", Text("Temperature and shrinkage", "温度変化・乾燥収縮")),
    _Mode("settlement", Text("Uneven settlement", "不同沈下")),
    _Mode("seepage", Text("Seepage and piping", "浸透・パイピング")),
    _Mode("spillway", Text("The spillway, and scour", "洪水吐きと洗掘")),
    _Mode("durability", Text("Frost, and rust in the thin members", "凍害・鉄筋の腐食")),
)
