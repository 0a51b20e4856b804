"""The tables that describe the stream: its flood, the spillway, a debris flow and the valley."""

from __future__ import annotations

from typing import Annotated, Literal

from pydantic import Field

from danmen.model.case import Pair, Part, Searchable
from danmen.model.keys import COMMON, UNCONFIRMED, Key
from danmen.text import Text


class LandUse(Part):
    name: Annotated[str, Key("Land use", "土地利用")] = ""
    area_ha: Annotated[float, Key("Area", "面積", "ha", "A", 0.001, 1e6)]
    runoff: Annotated[float, Key("Runoff coefficient", "流出係数", "", "f", 0.05, 1, 2)]


class Flood(Part):
    discharge: Annotated[
        float | None, Key("Peak discharge", "最大洪水流量", "m3/s", "Q", 0.001, 100_000, 1, aliases=("流量",))
    ] = None
    catchment_ha: Annotated[
        float | None,
        Key(
            "Catchment area",
            "集水面積",
            "ha",
            "Ac",
            0.001,
            1e6,
            1,
            usual=(0.5, 20_000),
            aliases=("流域面積",),
        ),
    ] = None
    runoff: Annotated[float | None, Key("Runoff coefficient", "流出係数", "", "fr", 0.05, 1, 2)] = None
    land_uses: Annotated[list[LandUse], Key("Land uses", "土地利用別の面積")] = Field(default_factory=list)
    rainfall_mm_h: Annotated[
        float | None,
        Key(
            "Rainfall intensity",
            "設計雨量強度",
            "mm/h",
            "r",
            1,
            1000,
            1,
            usual=(20, 300),
            aliases=("雨量強度", "降雨強度", "雨量", "rainfall"),
        ),
    ] = None
    flood_mark_area: Annotated[
        float | None, Key("Flow area at the flood marks", "洪水痕跡による断面積", "m2", "Am", 0.01, 10_000, 1)
    ] = None
    correction: Annotated[float | None, Key("Correction factor", "補正係数", "", "fq", 1, 20, 2)] = None


class Spillway(Part):
    method: Annotated[
        Literal["weir", "channel"],
        Key(
            "Spillway formula",
            "放水路の計算法",
            choices={"weir": Text("Contracted weir", "縮流ぜき"), "channel": Text("Open channel", "開水路")},
        ),
    ]
    bottom_width: Annotated[
        Searchable, Key("Spillway width", "放水路下長", "m", "B1", 0.1, 500, 1, aliases=("放水路幅",))
    ]
    side_slope: Annotated[
        float, Key("Side slope of the spillway", "放水路の側のり", "", "ns", 0, 5, 1, slope=True)
    ]
    discharge_coefficient: Annotated[
        float, Key("Discharge coefficient", "流量係数", "", "C", 0.3, 0.9, 2, COMMON)
    ] = 0.6
    roughness: Annotated[float | None, Key("Manning's roughness", "粗度係数", "", "nm", 0.008, 0.3, 3)] = None
    bed_slope: Annotated[
        float | None, Key("Gradient of the silted bed", "計画勾配", "", "I", 0.0001, 0.6, 3)
    ] = None
    depth_step: Annotated[
        float, Key("The depth is rounded up to", "越流水深の切上げ単位", "m", "Δh", 0.001, 1, 1, UNCONFIRMED)
    ] = 0.1
    small_stream_freeboard: Annotated[
        float, Key("Freeboard under 50 m³/s", "余裕高（50m³/s 未満）", "m", "f0", 0, 3, 1, UNCONFIRMED)
    ] = 0.4
    freeboard: Annotated[float | None, Key("Freeboard", "余裕高", "m", "hf", 0, 5, 1)] = None
    max_depth: Annotated[
        float | None, Key("Greatest overflow depth allowed", "越流水深の上限", "m", "ha", 0.05, 20, 1)
    ] = None
    stream_width: Annotated[float | None, Key("Width of the stream", "渓床幅", "m", "Bs", 0.1, 1000, 1)] = (
        None
    )


class DebrisFlow(Part):
    depth: Annotated[
        float | None, Key("Depth of the debris flow", "土石流の水深", "m", "Dd", 0.01, 30, 2)
    ] = None
    speed: Annotated[
        float | None, Key("Speed of the debris flow", "土石流の流速", "m/s", "U", 0.1, 40, 2)
    ] = None
    unit_weight: Annotated[
        float | None, Key("Unit weight of the debris flow", "土石流の単位体積重量", "kN/m3", "γd", 10, 26, 1)
    ] = None
    water_discharge: Annotated[
        float | None, Key("Water flow that sets it off", "清水の対象流量", "m3/s", "Qp", 0.001, 100_000, 1)
    ] = None
    bed_slope: Annotated[
        float | None, Key("Gradient of the stream bed, tan θ", "渓床勾配 tanθ", "", "Ib", 0.001, 3, 3)
    ] = None
    width: Annotated[
        float | None, Key("Width of the debris flow", "土石流の流下幅", "m", "Bd", 0.5, 500, 1)
    ] = None
    roughness: Annotated[
        float, Key("Roughness for the debris flow", "土石流の粗度係数", "", "nd", 0.01, 0.3, 2, UNCONFIRMED)
    ] = 0.1
    grain_weight: Annotated[
        float | None, Key("Unit weight of the stones", "礫の単位重量", "kN/m3", "σ", 20, 32, 1)
    ] = None
    fluid_weight: Annotated[
        float | None, Key("Unit weight of the muddy water", "泥水の単位重量", "kN/m3", "ρ", 9.8, 18, 1)
    ] = None
    friction_angle: Annotated[
        float,
        Key(
            "Friction angle of the bed deposit",
            "渓床堆積土砂の内部摩擦角",
            "deg",
            "φd",
            20,
            50,
            0,
            UNCONFIRMED,
        ),
    ] = 35.0
    bed_concentration: Annotated[
        float,
        Key("Concentration of the bed deposit", "渓床堆積土砂の容積濃度", "", "Cs", 0.4, 0.9, 2, UNCONFIRMED),
    ] = 0.6
    force_coefficient: Annotated[
        float, Key("Coefficient of the flow's force", "流体力係数", "", "K", 0.5, 5, 1, UNCONFIRMED)
    ] = 1.0


class Valley(Part):
    points: Annotated[
        list[Pair],
        Key("Surveyed ground line: distance, level", "横断地形（距離, 標高）", "m", "", -100_000, 100_000),
    ]
    embedment: Annotated[float, Key("Embedment", "根入れ", "m", "De", 0, 20, 1)]
    wing_slope: Annotated[float, Key("Rise of the wings per metre", "袖天端の勾配", "", "Iw", 0, 1, 3)]
    spillway_centre: Annotated[
        float | None, Key("Centre of the spillway", "放水路の中心位置", "m", "", -100_000, 100_000, 1)
    ] = None
    working_space: Annotated[
        float, Key("Working space beside the forms", "掘削の余裕幅", "m", "ws", 0, 5, 1, UNCONFIRMED)
    ] = 0.3
    cut_slope: Annotated[
        float, Key("Slope of the excavation", "掘削勾配", "", "nc", 0, 3, 1, UNCONFIRMED, slope=True)
    ] = 0.3
    least_keying: Annotated[
        float,
        Key("Least reach of a wing into its bank", "袖のかん入深さの下限", "m", "Lk", 0, 10, 1, UNCONFIRMED),
    ] = 1.0
