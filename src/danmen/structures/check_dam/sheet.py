"""The check dam's calculation, in the order of the manual's printed examples."""

from __future__ import annotations

from collections.abc import Iterator

from danmen.constraints.check import all_pass, governing
from danmen.document.blocks import (
    Block,
    Cell,
    Equations,
    Heading,
    Paragraph,
    Row,
    Table,
    Unit,
    Utilisation,
    Verdict,
)
from danmen.mechanics.terms import Term
from danmen.structures.case import Refusal
from danmen.structures.check_dam import standard
from danmen.structures.check_dam.case import CheckDamCase
from danmen.structures.check_dam.checks import base_stresses, sliding_ratio, stabilities, stability_in
from danmen.structures.check_dam.drawing import load_diagram, pressure_diagram
from danmen.structures.check_dam.findings import Analysis
from danmen.structures.check_dam.loads import Dam, high_dam_loads_apply, situations
from danmen.structures.givens import Givens
from danmen.structures.phrases import amount_text, check_text, needs_table, section_text
from danmen.structures.result import Result
from danmen.structures.tables import CONDITIONS, VERDICT, check_table, conditions, load_table
from danmen.text import Text

_LOADS = Text("Loads", "計算表")


def summary(case: CheckDamCase, result: Result) -> list[Block]:
    dam = Dam(Givens(case, result._outcome.best.section))
    tables = [
        load_table(case, x.loads, x.sums, caption=x.situation.load_case.label) for x in stabilities(dam)
    ]
    return [Heading(_LOADS), *tables, *_other_types(case, result), *_treated_ground(case, result)]


def workbook_limits(given: Givens[CheckDamCase]) -> Iterator[Refusal]:
    if not high_dam_loads_apply(given.case):
        cause = Text(
            "from 15 m this sheet lacks uplift and earthquake; rerun danmen",
            "堤高15m以上の揚圧力・地震はこのシートにありません。danmen で再計算してください",
        )
        yield Refusal(given("section.height") >= standard.HIGH_DAM, "section.height", cause)


def sheet(given: Givens[CheckDamCase], result: Result) -> list[Block]:
    case, plain_dam, dam = given.case, Dam(given.untraced()), Dam(given)
    area = dam.area()
    every = situations(case, case.loads.types)
    diagrams: list[Block] = []
    tables: list[Block] = []
    resultants: list[Block] = []
    stresses: list[Block] = []
    ratios: list[Block] = []
    limits: list[Block] = []
    checks = []
    for situation in every:
        found, label = stability_in(dam, situation), situation.load_case.label
        title: list[Block] = [Heading(label, 2)] if len(every) > 1 else []
        edges = base_stresses(dam, found.sums)
        diagrams.append(load_diagram(plain_dam, situation))
        tables.append(load_table(case, found.loads, found.sums, caption=label))
        resultants += [*title, Equations([found.sums.distance, found.sums.eccentricity])]
        stresses += [*title, Equations([*edges, found.peak]), pressure_diagram(plain_dam, situation)]
        ratios += [*title, Equations([sliding_ratio(dam, found.sums)])]
        shown = (found.peak, found.sums.resisting_moment)
        sides = [side for check in found.checks for side in (check.demand, check.limit)]
        steps = [
            x for x in sides if isinstance(x, Term) and x.op == "step" and not any(x is y for y in shown)
        ]
        limits += [*title, Equations(steps)]
        checks += found.checks
    shared = [step for step in dam.calc.steps if step.symbol in ("c", "s'", "h1", "h2")]
    waters = [
        Row([each.label, each.symbol, each, Unit(each.unit), standard.COURSE])
        for each in dam.course_waters.values()
    ]
    return [
        Heading(Text("Load diagram", "荷重区分図")),
        *diagrams,
        Heading(Text("Dimensions", "各部寸法")),
        *conditions(dam.given, "section.", shown=result.section),
        Heading(CONDITIONS),
        *conditions(dam.given, "loads.", "materials.", "foundation.", "rules.", "rounding", more=waters),
        *([Equations(shared)] if shared else []),
        Heading(_LOADS),
        Paragraph(
            Text(
                "Per metre of dam. Arms and moments are about the toe.",
                "堤長1m当たり。アームとモーメントは堤底下流端を支点とします。",
            ),
            "note",
        ),
        *tables,
        Heading(Text("Base width and section area", "堤底厚及び断面積")),
        Equations([dam.base, area]),
        Heading(Text("Resultant and eccentricity", "合力の作用位置及び偏心距離")),
        *resultants,
        Heading(Text("Internal stress and base pressure", "内部応力及び地盤反力")),
        *stresses,
        Heading(Text("Sliding coefficient", "滑動係数")),
        *ratios,
        Heading(Text("Stability checks", "安定の検討")),
        *limits,
        check_table(case, checks, clauses=True),
        *_other_types(case, result),
        *_treated_ground(case, result),
    ]


def _other_types(case: CheckDamCase, result: Result) -> list[Block]:
    analysis: Analysis = result._findings.analysis
    rows = []
    for load_type, checks in analysis.by_type.items():
        worst = governing(checks)
        cells: list[Cell] = [
            standard.TYPES[load_type],
            worst.rule.label,
            Utilisation(worst.utilisation),
            Verdict(all_pass(checks)),
        ]
        rows.append(Row(cells, "strong" if load_type in case.loads.types else "plain"))
    header = [
        Text("Load type", "型"),
        Text("Governing", "支配する照査"),
        Text("Utilisation", "検定比"),
        VERDICT,
    ]
    blocks: list[Block] = [
        Heading(Text("This section under all five types", "各型に対する判定")),
        Table(header, rows),
    ]
    if result.passed and not all(map(all_pass, analysis.by_type.values())):
        advice = Text(
            "Only type {} counts in the verdict. If the dam may stand under another, as it does until it has "
            "silted up, list both: type = [4, 5].",
            "判定の対象は{}型のみです。堆砂前など他の型の状態も想定される場合は、type = [4, 5] のように併記してください。",
        )
        blocks.append(Paragraph(advice.format(", ".join(map(str, case.loads.types))), "note"))
    return blocks


def _treated_ground(case: CheckDamCase, result: Result) -> list[Block]:
    treated = result._findings.analysis.treated
    if treated is None:
        return []
    problem = result._outcome.problem
    text = Text(
        "Treated ground would allow {}, with {}. On this ground it fails: {}. Compare treating the ground "
        "before widening the base.",
        "基礎処理を行えば、{}（{}）が可能です。現地盤では NG となります（{}）。堤底を広げる前に基礎処理と比較してください。",
    ).format(
        section_text(case, problem, treated.trial.section),
        amount_text(case, problem, treated.trial.cost),
        check_text(case, treated.trial.governing),
    )
    return [
        Heading(Text("Alternative: treated ground", "比較案：基礎処理")),
        Paragraph(text),
        needs_table(case, treated.needs),
    ]
