"""The buttress dam's calculation."""

from __future__ import annotations

from danmen.document.blocks import Block, Cell, Heading, Number, Paragraph, Row, Table, Verdict
from danmen.mechanics.stability import LoadSet, peak_pressure
from danmen.mechanics.terms import (
    total,
)
from danmen.model.case import dimension_key, key_of, unit_in
from danmen.model.case_values import CaseValues
from danmen.model.result import Result, shown_section
from danmen.presentation.phrases import dimension_text
from danmen.presentation.sketches import base_pressure
from danmen.presentation.tables import (
    CHECKS,
    DESIGN_CONDITIONS,
    TOTAL,
    check_tables,
    design_conditions,
    headed,
    working,
)
from danmen.structures.buttress.bay import EARTHQUAKE, FULL
from danmen.structures.buttress.case.definition import ButtressCase
from danmen.structures.buttress.case.keys import SCHEMES
from danmen.structures.buttress.problem import scheme_of, single_dam
from danmen.structures.buttress.report.drawing import load_diagram
from danmen.text import Text

_MEMBERS = (
    Text("Buttresses", "支壁"),
    Text("Deck", "遮水版"),
    Text("Struts", "水平支材"),
    Text("Connecting walls", "連結壁"),
)
_BY_MEMBER = Text("Concrete by member", "部材別のコンクリート量")


def summary(case: ButtressCase, result: Result) -> list[Block]:
    return [*_members(result), *_tiers(case, result), *_schemes(case, result)]


def sheet(given: CaseValues[ButtressCase], result: Result) -> list[Block]:
    case = given.case
    (bare, _), (dam, bands) = single_dam(given.untraced()), single_dam(given)
    blocks: list[Block] = []

    def chapter(title: str, *load_sets: LoadSet) -> None:
        blocks.extend([Heading(title), *working(case, dam.calc.new_steps(), load_sets)])

    chapter(Text("Deck and buttress", "遮水版と支壁"))
    loads, plain, full = dam.stream_loads, bare.stream_loads, dam.full_reservoir_checks()
    chapter(FULL.label, loads)
    peak = peak_pressure(
        bare.calc, plain.sums.vertical, plain.sums.eccentricity, bare.foot, bare.base_thickness
    )
    blocks += [load_diagram(bare, plain.loads), base_pressure(case, FULL.label, bare.foot, plain.sums, peak)]
    checks = dam.earthquake_checks() + full
    chapter(EARTHQUAKE.label)
    dam.tiers(bands)
    volumes = [
        dam.calc.step(f"V{n}", x, label, "m3", 1)
        for n, (label, x) in enumerate(zip(_MEMBERS, dam.members(), strict=True), 1)
    ]
    dam.calc.step("V", total(volumes), TOTAL, "m3", 1)
    chapter(Text("Struts and volumes", "支材の断面と体積"))
    tables = ("section.", "shape.", "loads.", "materials.", "foundation.", "rules.")
    return [
        Heading(DESIGN_CONDITIONS),
        *design_conditions(dam.given, *tables, shown=result.section),
        *blocks,
        Heading(CHECKS),
        *check_tables(case, checks, clauses=True),
        *summary(case, result),
    ]


def _members(result: Result) -> list[Block]:
    volumes = result.details["members"].values()
    rows = [
        Row([label, Number(x, 1), Number(100 * x / sum(volumes), 1)])
        for label, x in zip(_MEMBERS, volumes, strict=True)
        if x
    ]
    rows.append(Row([TOTAL, Number(sum(volumes), 1), Number(100, 1)], "strong"))
    note = Text(
        "{} bays, all at full height. The steel is the main steel of struts, deck and outer buttresses only.",
        "全 {} 径間を最大堤高として算定しています。鉄筋量は支材・遮水版・外端支壁の主鉄筋のみです。",
    ).format(result.details["all_bays"])
    if block := result.details.get("block"):
        note = Text("Rigid blocks: {}. ", "剛性部は {} 箇所。").format(block["count"]) + note
    return [
        Heading(_BY_MEMBER),
        Table([Text("Member", "部材"), headed(Text("Volume", "体積"), "m3"), "%"], rows),
        Paragraph(note, "note"),
    ]


def _tiers(case: ButtressCase, result: Result) -> list[Block]:
    force = unit_in(case, "kN")
    columns = {
        "depth": (headed(Text("Depth", "深さ"), "m"), 1),
        "compression": (headed(Text("Compression", "圧縮力"), force), 0),
        "anchor_force": (headed(Text("Anchor force", "鎮定力"), force), 0),
        "concrete_area_m2": (headed(Text("Concrete", "コンクリート"), "m2"), 2),
        "steel_area_cm2": (headed(Text("Steel", "鋼材"), "cm2"), 1),
        "deck_thickness": (headed(Text("Deck", "版厚"), "m"), 2),
    }
    tiers = result.details["tiers"]
    columns = {name: column for name, column in columns.items() if tiers[0][name] is not None}
    rows = [
        Row([str(n), *(Number(tier[name], digits) for name, (_, digits) in columns.items())])
        for n, tier in enumerate(tiers, 1)
    ]
    return [
        Heading(Text("Struts, tier by tier", "段別の水平支材")),
        Table([Text("Tier", "段"), *(label for label, _ in columns.values())], rows),
    ]


def _schemes(case: ButtressCase, result: Result) -> list[Block]:
    outcomes = result._alternatives
    if len(outcomes) == 1:
        return []
    sections = [shown_section(each.problem, each.best.section) for each in outcomes]
    dams = [single_dam(CaseValues(case, each.best.section))[0] for each in outcomes]
    for section, dam in zip(sections, dams, strict=True):
        section.setdefault("bays", round(float(dam.all_bays)))
    names = ("spacing", "bays", "rigid_bays", "thickness_factor", "strut_size", "stiffness_ratio")
    lines: list[list[Cell]] = [
        [
            key_of(case, dimension_key(case, name)).label,
            *(dimension_text(case, name, x[name]) if name in x else "" for x in sections),
        ]
        for name in names
    ]
    lines += [
        [Text("Concrete (m³)", "コンクリート（m³）"), *(Number(total(dam.members()), 0) for dam in dams)],
        [Text("Steel (t)", "鉄筋（t）"), *(Number(dam.steel(), 1) for dam in dams)],
        [
            Text("Deflection (mm)", "撓み（mm）"),
            *(Number(each.best.checks[0].demand, 2) for each in outcomes),
        ],
        [Text("Governing", "支配する照査"), *(each.best.governing.rule.label for each in outcomes)],
        [Text("Required checks", "必須の照査"), *(Verdict(each.best.passed) for each in outcomes)],
    ]
    header = ["", *(SCHEMES[scheme_of(each.best.section)] for each in outcomes)]
    return [
        Heading(Text("The best of each scheme", "方式別の最適案")),
        Table(header, [Row(line) for line in lines]),
    ]
