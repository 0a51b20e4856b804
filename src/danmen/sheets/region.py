"""A picture of where sections pass, around the one found."""

from __future__ import annotations

import numpy as np

from danmen.constraints import Dimension
from danmen.constraints.check import all_pass, peak_utilisation
from danmen.document.charts import Chart, Series
from danmen.document.numbers import typeset_unit
from danmen.mechanics.terms import Array
from danmen.model.case import Case, dimension_key, key_of
from danmen.model.result import Result
from danmen.text import Text

_REACH = 15
_PASSES, _FAILS = Text("Passes", "OK"), Text("Fails", "NG")


def axis_label(case: Case, dotted: str) -> Text:
    key = key_of(case, dotted)
    return (
        key.label
        + (f" {key.symbol}" if key.symbol else "")
        + (f" ({typeset_unit(key.unit)})" if key.unit else "")
    )


def _ticks(dimension: Dimension, values: Array) -> list[tuple[float, str]]:
    return [(each, str(dimension.shown(each))) for each in values] if dimension.labels else []


def passing_region(result: Result) -> Chart | None:
    """Along the one open dimension, or across the two with the most values."""
    problem, best, case = result._outcome.problem, result._outcome.best.section, result.case
    if not problem.open:
        return None
    across, *others = sorted(problem.open, key=lambda each: -(each.count or 10**6))
    xs, x_label = across.around(best[across.name], _REACH), axis_label(case, dimension_key(case, across.name))
    chosen = (
        Text("The section found", "採用断面")
        if result.passed
        else Text("The nearest section", "最も近い断面")
    )
    title = Text("Where sections pass the required checks", "必須の照査を満足する範囲")
    if problem.slow_checks:
        title += Text(", before the numerical analysis", "（数値解析による照査を除く）")
    if not others:
        section = best | {across.name: xs}
        checks = problem.evaluate(section)
        passing = np.broadcast_to(all_pass(checks), xs.shape)
        peak = np.broadcast_to(peak_utilisation(checks), xs.shape)
        curves = {
            rule.label: np.broadcast_to(
                peak_utilisation([each for each in checks if each.rule.name == rule.name]), xs.shape
            )
            for rule in {each.name: each.rule for each in checks}.values()
        }
        highest = sorted(curves, key=lambda label: -curves[label][xs == best[across.name]].max(initial=0))[:6]
        top = max(2.0, 1.3 * float(peak.min()))
        series = [
            *(Series(label, xs, np.minimum(curves[label], 10 * top)) for label in highest),
            Series(Text("Limit", "限界"), xs[[0, -1]], [1, 1], "limit"),
            Series(_PASSES, xs[passing], peak[passing], "passing"),
            Series(_FAILS, xs[~passing], peak[~passing], "failing"),
            Series(chosen, [best[across.name]], [peak[np.abs(xs - best[across.name]).argmin()]], "chosen"),
        ]
        return Chart(
            title, x_label, Text("Utilisation", "検定比"), series, (0, top), x_ticks=_ticks(across, xs)
        )
    up = others[0]
    ys = up.around(best[up.name], 10)
    x, y = (each.ravel() for each in np.meshgrid(xs, ys))
    section = best | {across.name: x, up.name: y}
    buildable = np.broadcast_to(problem.is_buildable(section), x.shape)
    x, y = x[buildable], y[buildable]
    passing = np.broadcast_to(all_pass(problem.evaluate(best | {across.name: x, up.name: y})), x.shape)
    series = [
        Series(_PASSES, x[passing], y[passing], "passing"),
        Series(_FAILS, x[~passing], y[~passing], "failing"),
        Series(chosen, [best[across.name]], [best[up.name]], "chosen"),
    ]
    title += Text(", with the other dimensions as found", "（他の寸法は採用値）") if others[1:] else ""
    return Chart(
        title,
        x_label,
        axis_label(case, dimension_key(case, up.name)),
        series,
        x_ticks=_ticks(across, xs),
        y_ticks=_ticks(up, ys),
    )
