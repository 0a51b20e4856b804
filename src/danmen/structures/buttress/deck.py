"""The deck slab: simply supported between buttresses, and stepped in thickness from tier to tier."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from danmen.mechanics.concrete import STEEL_DENSITY
from danmen.mechanics.terms import (
    Value,
    ceil,
    maximum,
    number,
    quotient,
    sqrt,
    total,
)
from danmen.model.case_values import CaseValues
from danmen.structures.buttress.case.definition import ButtressCase
from danmen.text import Text

THICKNESS_STEP = 0.05


def shape_volume(given: CaseValues[ButtressCase], depth: Value) -> Value:
    """Of a buttress of unit crown thickness, from its virtual crown down to `depth`."""
    return depth**2 / 2 + depth**3 / (3 * given("shape.doubling_depth"))


class Band(NamedTuple):
    """The part of a bay that one tier of struts holds. Depths are from the virtual crown."""

    top: float
    bottom: float
    strutted: bool
    """False for the lowest part, which the ground holds."""
    thickness: Value
    volume: Value
    centre: float
    steel: Value
    compression: Value
    shear: Value


class Deck(NamedTuple):
    """One bay's totals."""

    volume: Value
    strutted_volume: Value
    strutted_depth: Value
    centre: Value
    steel: Value
    compression: Value
    shear: Value
    worst_share: Value
    """The greatest ratio, from the crown down to a tier, of deck to a buttress of unit crown thickness."""


def bands_of(given: CaseValues[ButtressCase], spacing: Value) -> list[Band]:
    """Each as thick as bending and shear need at its lower edge, with the reservoir at the crest."""
    step, height, cover = given.calc.step, given("section.height"), given("shape.cover")
    slope, concrete, steel = (
        given("shape.upstream_slope"),
        given("materials.allowable_compression"),
        given("materials.allowable_steel"),
    )
    ratio, shear = given("materials.modular_ratio"), given("materials.allowable_shear")
    axis = step(
        "k0", ratio * concrete / (ratio * concrete + steel), Text("Neutral axis over the depth", "中立軸比")
    )
    lever = step("j", 1 - axis / 3, Text("Lever arm over the depth", "応力中心距離比"))
    strength = step(
        "R", concrete * axis * lever / 2, Text("Moment of resistance over d²", "抵抗モーメント係数"), "kN/m2"
    )
    rake = step(
        "ls", sqrt(1 + slope**2), Text("Length of deck per metre of height", "高さ1m当たりの版の長さ")
    )
    own = step(
        "g",
        given("materials.concrete") * slope / rake,
        Text("Its weight, square to the face", "版に直角な単位重量"),
        "kN/m3",
    )
    half = step(
        "d0",
        own * spacing**2 / (16 * strength),
        Text("Half the depth that carries only itself", "自重に対する必要有効高の 1/2"),
        "m",
        4,
    )
    tier, crown = float(spacing), float(spacing) / 2
    foot, bands = float(height) + crown, []
    for place in range(1, math.ceil(foot / tier - 1e-9) + 1):
        top, bottom, name = (
            (place - 1) * tier,
            min(place * tier, foot),
            Text("Band {}: ", "第{}帯：").format(place),
        )
        upper, lower = max(top - crown, 0.0), bottom - crown
        depth = step(f"z{place}", lower, name + Text("depth of its lower edge", "下端の水深"), "m")
        load = step(
            f"p{place}",
            given("materials.water") * depth + own * cover,
            name + Text("water and cover", "水圧とかぶりの自重"),
            "kN/m2",
        )
        for_bending = step(
            f"dm{place}",
            half + sqrt(half**2 + load * spacing**2 / (8 * strength)),
            name + Text("depth for bending", "曲げの必要有効高"),
            "m",
        )
        for_shear = step(
            f"dq{place}",
            quotient(load * spacing, 2 * shear * lever - own * spacing),
            name + Text("depth for shear", "せん断の必要有効高"),
            "m",
        )
        needed = maximum(for_bending, for_shear)
        thickness = maximum(
            THICKNESS_STEP * ceil((needed + cover) / THICKNESS_STEP), given("shape.least_thickness")
        )
        thickness = step(f"td{place}", thickness, name + Text("thickness", "版厚"), "m", 2)
        effective = thickness - cover
        moment, rise = (load + own * effective) * spacing**2 / 8, depth - upper
        volume = step(f"Vd{place}", thickness * rake * rise * spacing, name + Text("volume", "体積"), "m3", 1)
        bars = STEEL_DENSITY * moment / (steel * lever * effective) * rake * rise * spacing
        stresses = (
            2 * moment / (axis * lever * effective**2),
            (load + own * effective) * spacing / (2 * lever * effective),
        )
        bands.append(
            Band(
                top,
                bottom,
                top < float(height) - 1e-9,
                thickness,
                volume,
                crown + (upper + lower) / 2,
                number(bars),
                *stresses,
            )
        )
    return bands


def deck_of(given: CaseValues[ButtressCase], bands: list[Band]) -> Deck:
    step, strutted = given.calc.step, [band for band in bands if band.strutted]
    volume = step(
        "Vd", total(band.volume for band in bands), Text("Deck of one bay", "1径間の遮水版"), "m3", 1
    )
    above = np.cumsum([number(band.volume) for band in strutted])
    share = max(above / shape_volume(given.untraced(), np.array([band.bottom for band in strutted])))
    return Deck(
        volume,
        step(
            "Vd'",
            total(band.volume for band in strutted),
            Text("Its part that struts hold", "うち支材が支える部分"),
            "m3",
            1,
        ),
        step(
            "ys",
            strutted[-1].bottom,
            Text("Depth of that part, from the virtual crown", "その下端（仮想頂点から）"),
            "m",
        ),
        step(
            "yd",
            total(band.volume * band.centre for band in bands) / volume,
            Text("Depth of the deck's centroid", "遮水版の重心深さ"),
            "m",
        ),
        sum(band.steel for band in bands),
        step(
            "σd",
            max((band.compression for band in bands), key=float),
            Text("Greatest bending stress", "曲げ圧縮応力度の最大値"),
            "kN/m2",
            1,
        ),
        step(
            "τd",
            max((band.shear for band in bands), key=float),
            Text("Greatest shear stress", "せん断応力度の最大値"),
            "kN/m2",
            1,
        ),
        float(share),
    )


class Decks:
    """The deck depends on the spacing alone, so a search sizes it once for each."""

    def __init__(self, case: ButtressCase) -> None:
        self._given = CaseValues(case)
        self._sized: dict[float, Deck] = {}

    def at(self, spacing: Value) -> Deck:
        distinct, places = np.unique(number(spacing), return_inverse=True)
        for each in map(float, distinct):
            if each not in self._sized:
                self._sized[each] = deck_of(self._given, bands_of(self._given, each))
        columns = np.array([self._sized[each] for each in distinct]).T
        return Deck(*(columns[:, 0] if len(distinct) == 1 else columns[:, places]))
