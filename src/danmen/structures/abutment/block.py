"""The standard block: a gravity body that widens upwards, with a vertical face to the valley."""

from __future__ import annotations

from functools import cached_property
from typing import NamedTuple

import numpy as np

from danmen.constraints import Check, LoadCase, Rule
from danmen.mechanics.faces import hydrodynamic, hydrostatic
from danmen.mechanics.stability import Direction, Load, load, peak_pressure, resultant
from danmen.mechanics.terms import Value, quotient
from danmen.structures import stability_checks
from danmen.structures.abutment import site
from danmen.structures.abutment.case import AbutmentCase
from danmen.structures.abutment.punch_through import punch_through
from danmen.structures.abutment.site import Level, Site, Stage
from danmen.structures.givens import Givens
from danmen.structures.tables import LoadSet
from danmen.text import Text

EMPTY = LoadCase("empty-earthquake", Text("Empty, earthquake downstream", "空虚時（地震・下流向き）"))
EMPTY_UPSTREAM = LoadCase(
    "empty-earthquake-upstream", Text("Empty, earthquake upstream", "空虚時（地震・上流向き）")
)
RESULTANT = Rule(
    "overturning",
    Text("Overturning", "転倒"),
    Text("X ≦ 2T/3, from the heel", "X ≦ 2T/3（山側端から）"),
    "m",
    3,
)
HEEL = Rule(
    "heel",
    Text("Resultant on base", "合力位置"),
    Text("d ≦ T: not beyond the heel", "d ≦ T（山側端を越えない）"),
    "m",
    3,
)
MOMENTS = stability_checks.OVERTURNING._replace(clause="MH ≦ Mv")


class Solid(NamedTuple):
    """An area or a volume, and its centroid."""

    size: Value
    x: Value
    z: Value

    def less(self, hole: Solid) -> Solid:
        size = self.size - hole.size
        return Solid(
            size,
            *(
                (self.size * own - hole.size * other) / size
                for own, other in zip(self[1:], hole[1:], strict=True)
            ),
        )


def trapezoid(base: Value, top: Value, height: Value) -> Solid:
    """With one vertical side, from which x is measured."""
    sides = base + top
    return Solid(
        sides * height / 2,
        (base**2 + base * top + top**2) / (3 * sides),
        height * (base + 2 * top) / (3 * sides),
    )


class Block(Site):
    def __init__(self, given: Givens[AbutmentCase]) -> None:
        super().__init__(given)
        assert self.case.block
        self.options = self.case.block
        self.upstream, self.downstream = given("block.upstream_slope"), given("block.downstream_slope")
        self.flare = self.calc.step(
            "m", self.upstream + self.downstream, Text("Both end slopes", "上下流面勾配の和"), "", 2
        )
        self.back_slope = self.slope
        if given.has("measured.top_width"):
            slope = (given("measured.top_width") - self.thickness) / self.height
            self.back_slope = self.calc.step(
                "n'", slope, Text("Back slope of the axis section", "ダム軸方向断面の背面勾配")
            )

    def _named(self, solid: Solid, symbols: str, label: str, unit: str) -> Solid:
        size, x, z = symbols.split()
        return Solid(
            self.calc.step(
                size,
                solid.size,
                label + (Text(": volume", "：体積") if unit == "m3" else Text(": area", "：断面積")),
                unit,
            ),
            self.calc.step(x, solid.x, label + Text(": centroid, along", "：重心（水平）"), "m"),
            self.calc.step(z, solid.z, label + Text(": centroid, up", "：重心（高さ）"), "m"),
        )

    @cached_property
    def gallery(self) -> Solid:
        """Its cross-section, with x from the upstream edge."""
        width, wall = self.given("gallery.width"), self.given("gallery.wall_height")
        pi = self.calc.constant(np.pi)
        area = self.calc.step(
            "Ag", width * wall + pi * width**2 / 8, Text("Gallery area", "監査廊の断面積"), "m2"
        )
        moment = width * wall**2 / 2 + pi * width**2 * wall / 8 + width**3 / 12
        height = self.calc.step(
            "zg",
            self.given("gallery.floor") + moment / area,
            Text("Gallery centroid, up", "監査廊の重心高"),
            "m",
        )
        return Solid(area, self.given("gallery.from_upstream"), height)

    def _gallery_length(self, height: Value) -> Value:
        return (
            self.given("gallery.length")
            if self.given.has("gallery.length")
            else self.thickness + self.slope * height
        )

    def _moment(self, base: Value, slope: Value, power: int) -> Value:
        """The integral over the height of (base + slope z)(L + m z) z^power."""
        height, length, flare = self.height, self.length, self.flare
        first = base * length * height if power == 0 else base * length * height**2 / 2
        return (
            first
            + (base * flare + slope * length) * height ** (power + 2) / (power + 2)
            + slope * flare * height ** (power + 3) / (power + 3)
        )

    @cached_property
    def gross(self) -> Solid:
        """The block with no gallery, with x from the upstream edge."""
        volume = self.calc.step(
            "V0", self._moment(self.thickness, self.slope, 0), Text("Gross volume", "総体積"), "m3"
        )
        z = self.calc.step(
            "z0",
            self._moment(self.thickness, self.slope, 1) / volume,
            Text("Its centroid, up", "その重心高"),
            "m",
        )
        return Solid(volume, self.length / 2 + (self.downstream - self.upstream) * z / 2, z)

    @cached_property
    def whole(self) -> Solid:
        solid = self.gross
        if self.case.gallery:
            solid = solid.less(
                self.gallery._replace(size=self.gallery.size * self._gallery_length(self.gallery.z))
            )
        if self.given.has("measured.volume"):
            solid = solid._replace(size=self.given("measured.volume"))
        return self._named(solid, "Vb xb zb", Text("Block", "躯体"), "m3")

    def volume(self) -> Value:
        return self.whole.size

    @cached_property
    def stream_body(self) -> Solid:
        if self.options.stream_model == "block":
            return self.whole
        area, _, z = trapezoid(self.length, self.length + self.flare * self.height, self.height)
        label = Text("Stream section", "上下流方向断面")
        z = self.calc.step("z1", z, label + Text(": gross centroid, up", "：総断面の重心高"), "m")
        area = self.calc.step("A1", area, label + Text(": gross area", "：総断面積"), "m2")
        solid = Solid(area, self.length / 2 + (self.downstream - self.upstream) * z / 2, z)
        return self._named(solid.less(self.gallery) if self.case.gallery else solid, "As xs zs", label, "m2")

    @cached_property
    def axis_body(self) -> Solid:
        """Per metre of base, with x from the toe."""
        label = Text("Axis section", "ダム軸方向断面")
        solid = self._axis_block() if self.options.axis_model == "block" else self._axis_slice(label)
        if self.case.measured and self.case.measured.axis_centroid:
            drawn = Text("Centroid, from the drawing", "重心（図面による）")
            x, z = (
                self.calc.given(name, value, drawn, "m")
                for name, value in zip(("xm", "zm"), self.case.measured.axis_centroid, strict=True)
            )
            solid = Solid(solid.size, x, z)
        return self._named(solid, "Aa xa za", label, "m2")

    def _axis_slice(self, label: str) -> Solid:
        """Cut along the gallery, where the block is lightest."""
        slope = self.back_slope
        top = self.calc.step("b", self.thickness + slope * self.height, Text("Top width", "天端幅"), "m")
        solid = trapezoid(self.thickness, top, self.height)
        if not self.case.gallery:
            return solid
        floor, height = (
            self.given("gallery.floor"),
            self.given("gallery.wall_height") + self.given("gallery.width") / 2,
        )
        low = self.calc.step(
            "b1", self.thickness + slope * floor, Text("Width at the gallery's floor", "監査廊敷高の幅"), "m"
        )
        high = self.calc.step("b2", low + slope * height, Text("Width at its crown", "監査廊頂部の幅"), "m")
        band = trapezoid(low, high, height)
        size = self.given("gallery.length") * height if self.given.has("gallery.length") else band.size
        band = self._named(
            Solid(size, band.x, floor + band.z), "A3 x3 z3", Text("Gallery band", "監査廊部"), "m2"
        )
        return self._named(solid, "A2 x2 z2", label + Text(", gross", "（総断面）"), "m2").less(band)

    def _axis_block(self) -> Solid:
        # Each level's centroid lies at half its width, T + n z.
        gross = self.gross
        solid = gross._replace(x=(self.thickness + self.slope * gross.z) / 2)
        if self.case.gallery:
            length = self._gallery_length(self.gallery.z)
            solid = solid.less(Solid(self.gallery.size * length, length / 2, self.gallery.z))
        return Solid(self.whole.size / self.length, solid.x, self.whole.z)

    def stages(self) -> list[Stage]:
        shape = [self.spread_check()] if self.case.has_dam else []
        # Read here, so that the sheet derives them before the first load case.
        figures = {
            "volume": self.volume(),
            "stream_size": self.stream_body.size,
            "axis_area": self.axis_body.size,
        }
        stages = [self.stage(site.GEOMETRY, [], shape, figures)]
        for load_case, shaken in ((site.CONSTRUCTION, False), (site.CONSTRUCTION_EARTHQUAKE, True)):
            stages.append(self._construction(load_case, shaken))
        if self.case.punch_through:
            stages += [
                punch_through(self, stages[1], shaken=False),
                punch_through(self, stages[2], shaken=True),
            ]
        seismic = self.given("loads.seismic_coefficient")
        stages += [self._stream(EMPTY, seismic, []), self._stream(EMPTY_UPSTREAM, -seismic, [])]
        for level in self.levels:
            stages.append(self._impounded(level))
        return stages

    def _construction(self, load_case: LoadCase, shaken: bool) -> Stage:
        calc, body, thickness = self.calc, self.axis_body, self.thickness
        loads = [load(calc, "W", site.SELF_WEIGHT, Direction.DOWN, self.concrete * body.size, body.x)]
        if shaken:
            loads.append(
                load(
                    calc,
                    "I",
                    site.INERTIA,
                    Direction.FORWARD,
                    self.construction_seismic * loads[0].force,
                    body.z,
                )
            )
        flare = self.flare / self.length if self.options.axis_model == "block" else None
        loads += self.groundwater_loads(self.back_slope, shaken=shaken, flare=flare)
        sums = resultant(calc, loads, thickness)
        from_heel = calc.step(
            "X",
            thickness - sums.distance,
            Text("Resultant, from the heel", "合力の作用位置（山側端から）"),
            "m",
        )
        if self.options.overturning_rule == "moment":
            checks = [Check(MOMENTS, load_case, sums.overturning_moment, sums.resisting_moment)]
        else:
            checks = [
                Check(
                    RESULTANT,
                    load_case,
                    from_heel,
                    calc.step("Xa", 2 * thickness / 3, Text("Its limit", "その限界"), "m"),
                )
            ]
        checks.append(Check(HEEL, load_case, sums.distance, thickness))
        peak = peak_pressure(calc, sums.vertical, sums.eccentricity, thickness)
        sliding, factors = self.sliding(load_case, thickness, (sums.vertical, sums.horizontal))
        factors |= {
            "overturning": quotient(sums.resisting_moment, sums.overturning_moment),
            "from_heel": from_heel,
            "eccentricity": sums.eccentricity,
            "pressure": peak,
        }
        return self.stage(
            load_case, [LoadSet(loads, sums)], [*checks, sliding, *self.bearing(load_case, peak)], factors
        )

    @property
    def _face(self) -> tuple[Value, Value]:
        """The width of the upstream face and its flare; neither for a slice."""
        return (self.thickness, self.slope) if self.options.stream_model == "block" else (None, None)

    @property
    def _per(self) -> str:
        return "" if self.options.stream_model == "block" else "/m"

    def _impounded(self, level: Level) -> Stage:
        water, (width, flare) = self.water_at(level), self._face

        def add(name: str, label: str, direction: Direction, force: Value, arm: Value) -> Load:
            loads.append(load(self.calc, name, label, direction, force, arm, self._per))
            return loads[-1]

        loads: list[Load] = []
        static = add(
            "Pw",
            site.STATIC_WATER,
            Direction.FORWARD,
            *hydrostatic(self.water, water.with_waves, width, flare),
        )
        if water.seismic is not None and self.case.loads.hydrodynamic:
            dynamic = hydrodynamic(
                water.seismic, self.water, water.still, water.reservoir_depth, width, flare
            )
            add("Pd", site.HYDRODYNAMIC, Direction.FORWARD, *dynamic)
        if self.silt is not None:
            weight = self.given("materials.silt_coefficient") * self.given("materials.submerged_silt")
            add("Ps", site.SILT, Direction.FORWARD, *hydrostatic(weight, self.silt, width, flare))
        head = water.with_waves if self.options.uplift_includes_waves else water.still
        uplift = self.given("loads.uplift_factor") * self.water * head * self.length / 2
        if width is not None:
            spread = self.given.has("block.uplift_spread")
            uplift = uplift * (width + self.given("block.uplift_spread") * head if spread else width)
        add("U", site.UPLIFT, Direction.UP, uplift, 2 * self.length / 3)
        if self.options.overhang_uplift:
            add(
                "Pv",
                site.STATIC_WATER,
                Direction.UP,
                self.upstream * static.force,
                self.length + self.upstream * static.arm,
            )
        return self._stream(level.load_case, water.seismic, loads)

    def _stream(self, load_case: LoadCase, seismic: Value, water_loads: list[Load]) -> Stage:
        """The toe is the downstream edge."""
        calc, body, length, width, per = self.calc, self.stream_body, self.length, self._face[0], self._per
        loads = [
            load(calc, "W", site.SELF_WEIGHT, Direction.DOWN, self.concrete * body.size, length - body.x, per)
        ]
        if seismic is not None:
            loads.append(
                load(calc, "I", site.INERTIA, Direction.FORWARD, seismic * loads[0].force, body.z, per)
            )
        loads += water_loads
        sums = resultant(calc, loads, length, per)
        third = stability_checks.middle_third(calc, load_case, sums.eccentricity, length)
        peak = peak_pressure(calc, sums.vertical, sums.eccentricity, length, width)
        sliding, factors = self.sliding(
            load_case, length if width is None else length * width, (sums.vertical, sums.horizontal)
        )
        factors |= {"eccentricity": sums.eccentricity, "pressure": peak}
        checks = [third, sliding, *self.bearing(load_case, peak)]
        return self.stage(load_case, [LoadSet(loads, sums, per)], checks, factors, along_stream=True)
