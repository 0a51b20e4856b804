"""The tables of a buttress-dam case."""

from __future__ import annotations

from typing import Annotated, Literal, TypeAlias

from danmen.model.case import Pair, Part, Searchable
from danmen.model.keys import UNCONFIRMED, Key
from danmen.text import Text

PAPER = Text("Mononobe's paper", "物部論文")
Scheme: TypeAlias = Literal["frame", "struts", "rigid-blocks"]
SCHEMES = {
    "frame": Text("Stiff frame", "架構式"),
    "struts": Text("Anchored struts", "両岸鎮定の水平支材"),
    "rigid-blocks": Text("Rigid blocks", "剛性部併用"),
}
_SPANS = {
    "centres": Text("Centre to centre", "支壁中心間"),
    "clear": Text("The clear span", "純径間"),
    "corbels": Text("Between corbels", "肱木間"),
}
_FEET = {"hinged": Text("Hinged", "ヒンジ"), "fixed": Text("Fixed", "固定")}


class Section(Part):
    scheme: Annotated[Scheme | list[Scheme] | None, Key("Scheme", "耐震方式", choices=SCHEMES)] = None
    height: Annotated[float, Key("Height", "堤高", "m", "H", 2, 120, 1)]
    crest_length: Annotated[
        float | None, Key("Crest length", "堤頂長", "m", "Lc", 5, 3000, 1, aliases=("堤長",))
    ] = None
    spacing: Annotated[Searchable | None, Key("Buttress spacing", "支壁間隔", "m", "l", 2, 30, 1)] = None
    bays: Annotated[
        Searchable | None,
        Key("Bays (per block, if any)", "径間数（剛性部ごと）", "", "N", 2, 500, whole=True),
    ] = None
    rigid_bays: Annotated[
        Searchable | None, Key("Rigid bays", "剛性部の径間数", "", "m", 1, 50, whole=True)
    ] = None
    thickness_factor: Annotated[
        Searchable | None, Key("Thickness factor", "支壁厚の倍率", "", "ft", 0.1, 10, 2)
    ] = None
    strut_size: Annotated[Searchable | None, Key("Strut size", "支材断面の倍率", "", "r", 0.1, 50, 2)] = None
    stiffness_ratio: Annotated[
        Searchable | None, Key("Stiffness ratio", "支材の剛度比", "", "β", 0.01, 1, 2)
    ] = None


class Shape(Part):
    crown_thickness: Annotated[
        float, Key("Buttress thickness at the virtual crown", "仮想頂点の支壁厚", "m", "t0", 0.1, 3, 2, PAPER)
    ] = 0.35
    doubling_depth: Annotated[
        float, Key("Depth at which it has doubled", "支壁厚が2倍になる深さ", "m", "s", 1, 100, 0, PAPER)
    ] = 10.0
    upstream_slope: Annotated[
        Searchable, Key("Upstream slope", "上流面勾配", "", "i", 0.1, 1, 2, PAPER, slope=True)
    ] = 0.9
    least_thickness: Annotated[
        float,
        Key(
            "Least thickness of buttress, deck and walls",
            "支壁・遮水版・連結壁の最小厚",
            "m",
            "tmin",
            0.15,
            2,
            2,
            UNCONFIRMED,
        ),
    ] = 0.3
    cover: Annotated[
        float, Key("Face of the deck to its steel", "遮水版の鉄筋位置", "m", "dc", 0.03, 0.14, 2, UNCONFIRMED)
    ] = 0.08
    deck_span: Annotated[
        Literal["centres", "clear", "corbels"], Key("Span of the deck", "遮水版の支間", choices=_SPANS)
    ] = "centres"
    foot: Annotated[
        Literal["hinged", "fixed"], Key("Foot of a buttress", "支壁下端の構造", origin=PAPER, choices=_FEET)
    ] = "hinged"
    fit_bays: Annotated[bool, Key("Fit the bays to the crest", "支壁間隔を堤頂長に合わせて割り付ける")] = (
        False
    )
    least_strut: Annotated[
        float | None, Key("Least side of a strut", "支材の最小辺長", "m", "amin", 0.1, 2, 2)
    ] = None


class Bedrock(Part):
    points: Annotated[
        list[Pair],
        Key(
            "Line of the foundation rock: distance, level",
            "基礎岩盤線（距離, 標高）",
            "m",
            "",
            -100_000,
            100_000,
        ),
    ]


class Loads(Part):
    seismic_coefficient: Annotated[
        float, Key("Seismic coefficient", "設計震度", "", "k", 0.01, 1, 2, PAPER, usual=(0.1, 0.5))
    ] = 0.2
    weight_ratio: Annotated[
        float | None,
        Key("Weight of a bay over that of its buttress", "1径間と支壁の重量比", "", "a", 1, 20, 1),
    ] = None
    deck_share: Annotated[
        float | None,
        Key(
            "Weight of a frame's deck over the buttress's",
            "遮水版と支壁の重量比（架構式）",
            "",
            "ad",
            0,
            20,
            1,
        ),
    ] = None
    overflow_depth: Annotated[
        float | None, Key("Flood level above the crest", "洪水位（堤頂からの越流水深）", "m", "h'", 0, 20, 2)
    ] = None
    silt_depth: Annotated[float | None, Key("Depth of silt", "堆泥深", "m", "he", 0, 120, 1)] = None
    silt_coefficient: Annotated[
        float, Key("Silt pressure coefficient", "泥圧係数", "", "Ce", 0.1, 1, 2, UNCONFIRMED, usual=(0.3, 1))
    ] = 0.5
    uplift_factor: Annotated[
        float | None, Key("Uplift factor", "揚圧力係数", "", "μ", 0, 1, 2, usual=(0.33, 1))
    ] = None


class Materials(Part):
    concrete: Annotated[
        float | None,
        Key("Unit weight of concrete", "コンクリート単位重量", "kN/m3", "w", 10, 40, 1, usual=(22, 26)),
    ] = None
    water: Annotated[float | None, Key("Unit weight of water", "水単位重量", "kN/m3", "γ", 9, 25, 1)] = None
    modulus: Annotated[
        float | None, Key("Modulus of concrete", "コンクリートの弾性係数", "kN/m2", "E", 5e6, 4.5e7)
    ] = None
    modular_ratio: Annotated[float, Key("Modular ratio", "ヤング係数比", "", "n", 4, 20, 0, PAPER)] = 15.0
    allowable_compression: Annotated[
        float | None, Key("Allowable compression", "許容圧縮応力度", "kN/m2", "σca", 1000, 20_000)
    ] = None
    allowable_steel: Annotated[
        float | None, Key("Allowable steel stress", "鉄筋の許容応力度", "kN/m2", "σsa", 50_000, 300_000)
    ] = None
    allowable_shear: Annotated[
        float | None, Key("Allowable shear", "許容せん断応力度", "kN/m2", "τa", 150, 1400)
    ] = None
    allowable_tension: Annotated[
        float | None,
        Key("Allowable principal tension", "許容主引張応力度", "kN/m2", "σta", 1, 3000, usual=(1, 600)),
    ] = None
    silt: Annotated[
        float | None, Key("Submerged unit weight of silt", "堆泥の水中単位重量", "kN/m3", "we", 2, 15, 1)
    ] = None
    seismic_increase: Annotated[
        float, Key("Increase in an earthquake", "地震時の割増し", "", "α", 1, 2, 1, PAPER)
    ] = 1.5
    concrete_strength: Annotated[
        float,
        Key("Strength of concrete", "コンクリートの設計基準強度", "N/mm2", "fck", 10, 80, 0, UNCONFIRMED),
    ] = 18.0
    steel_yield: Annotated[
        float, Key("Yield stress of steel", "鉄筋の降伏点", "N/mm2", "fy", 200, 700, 0, UNCONFIRMED)
    ] = 345.0


class Foundation(Part):
    friction: Annotated[float, Key("Friction coefficient", "摩擦係数", "", "f", 0.01, 2, 2, usual=(0.3, 1.2))]
    allowable_bearing: Annotated[
        float, Key("Allowable bearing", "許容支持力", "kN/m2", "Qa", 1, 100_000, usual=(600, 10_000))
    ]
    shear_strength: Annotated[
        float | None,
        Key("Shear strength of the rock", "岩盤のせん断強度", "kN/m2", "τ0", 0, 20_000, usual=(0, 4000)),
    ] = None


class Rules(Part):
    deflection_limit: Annotated[
        float, Key("Deflection limit", "撓みの制限値", "mm", "δa", 0.1, 1000, 0, PAPER)
    ] = 10.0
    anchor_movement: Annotated[
        float, Key("Movement of the anchors in the banks", "鎮定部の変位", "mm", "δ0", 0, 100, 0, PAPER)
    ] = 0.0
    round_bays_up: Annotated[
        bool, Key("Round up the bays in compression and tension", "圧縮・引張径間数の切上げ", origin=PAPER)
    ] = True
    full_eccentricity: Annotated[
        float,
        Key("Eccentricity allowed when full, over m·l", "満水時の許容偏心率", "", "ef", 0.05, 0.5, 2, PAPER),
    ] = 0.2
    keyed_into_rock: Annotated[
        bool, Key("The rigid blocks are keyed into rock", "剛性部を岩盤に埋め込む")
    ] = False
    most_steel: Annotated[
        float, Key("Most vertical steel", "鉛直鉄筋比の上限", "%", "pa", 0.1, 8, 1, UNCONFIRMED)
    ] = 2.0
    overturning_factor: Annotated[
        float, Key("Factor against overturning", "転倒の安全率", "", "Fo", 1, 10, 1, UNCONFIRMED)
    ] = 1.0
    sliding_factor: Annotated[
        float, Key("Factor against sliding", "滑動の安全率", "", "Fs", 1, 10, 1, UNCONFIRMED)
    ] = 1.0
    sliding_margin: Annotated[
        float, Key("Advised factor against sliding", "滑動の推奨安全率", "", "Fm", 1, 10, 1, UNCONFIRMED)
    ] = 1.5
    seismic_sliding_margin: Annotated[
        float,
        Key(
            "Advised factor against sliding, earthquake",
            "滑動の推奨安全率（地震時）",
            "",
            "Fm'",
            1,
            10,
            1,
            UNCONFIRMED,
        ),
    ] = 1.2
    shear_friction_factor: Annotated[
        float, Key("Required Henny factor", "所要せん断摩擦安全率", "", "Fr", 1, 20, 1, UNCONFIRMED)
    ] = 4.0
    buckling_factor: Annotated[
        float, Key("Factor against a strut's buckling", "支材の座屈安全率", "", "Fb", 1, 20, 1, UNCONFIRMED)
    ] = 3.0
    water_on_rock: Annotated[
        float,
        Key(
            "Most water that the deck may hand straight to the rock",
            "遮水版から岩盤へ直接伝える水圧の比の上限",
            "",
            "ra",
            0.01,
            1,
            2,
            UNCONFIRMED,
            usual=(0.01, 0.2),
        ),
    ] = 0.1
    deepest_deck: Annotated[
        float | None,
        Key(
            "Greatest thickness of the deck over its span",
            "版厚／支間の上限",
            "",
            "ρa",
            0.05,
            1,
            2,
            usual=(0.1, 0.5),
        ),
    ] = None
