"""A result as the document that `--json` prints."""

from __future__ import annotations

from typing import Any

from danmen.constraints import Check
from danmen.constraints.check import governing
from danmen.model.case import FORMAT
from danmen.model.result import Result, cost_lines, cost_unit, needs_of, objective_of, reported, shown_section


def result_json(result: Result) -> dict[str, Any]:
    amounts, keys = _quantities_json(result), {each.name: each.key for each in result.failure_modes}
    return {
        "format": FORMAT,
        "structure": result.case.structure,
        "title": result.case.title,
        "passed": result.passed,
        "verdict": str(result.verdict),
        "section": result.section,
        "concrete": amounts["concrete"],
        "quantities": amounts,
        "cost": _cost_json(result),
        "checks": [_check_json(check) for check in result.checks],
        "advised": [_check_json(check) for check in result.advised],
        "conditions": [each._asdict() for each in result.conditions],
        "strict_design": result.strict_design and _strict_json(result, result.strict_design),
        "search": _search_json(result),
        "details": result._details.figures,
        "failure_modes": [each._asdict() for each in result.failure_modes],
        "not_checked": [each._asdict() | {"key": keys[each.name]} for each in result.not_checked],
        "warnings": result.warnings,
    }


def _check_json(check: Check) -> dict[str, Any]:
    names = ("name", "case", "demand", "limit", "unit", "utilisation", "passed")
    return {name: getattr(check, name) for name in names} | {"rule": check.rule.clause}


def _quantities_json(result: Result) -> dict[str, Any]:
    return {name: {"value": each.value, "unit": each.unit} for name, each in result.quantities.items()}


def _strict_json(result: Result, strict: Result) -> dict[str, Any]:
    amounts = _quantities_json(strict)
    return {
        "section": strict.section,
        "concrete": amounts["concrete"],
        "quantities": amounts,
        "cost": _cost_json(strict),
        "extra": reported(objective_of(strict) - objective_of(result)),
        "proven": strict.proven,
    }


def _cost_json(result: Result) -> dict[str, Any] | None:
    if result.case.prices is None:
        return None
    lines = [line._asdict() | {"amount": line.amount} for line in cost_lines(result)]
    return {"value": result.cost, "unit": cost_unit(result), "items": lines}


def _search_json(result: Result) -> dict[str, Any]:
    outcome = result._outcome
    problem, cheaper, relaxed = outcome.problem, outcome.next_cheaper, outcome.relaxed
    return {
        "proven": result.proven,
        "governing": result.governing,
        "governing_case": governing(result.checks).case,
        "stopped_by": result.stopped_by,
        "one_step_smaller": [
            {
                "dimension": step.dimension.name,
                "reason": step.reason,
                "value": None if step.value is None else step.dimension.shown(step.value),
                "fails": [_check_json(check.settled(result.case.units)) for check in step.fails],
            }
            for step in result._smaller
        ],
        "ruled_out": sum(each.ruled_out for each in result._alternatives),
        "next_cheaper": cheaper
        and {
            "section": shown_section(problem, cheaper.section),
            "objective": round(cheaper.cost, 9),
            "fails": [
                _check_json(check.settled(result.case.units)) for check in cheaper.checks if not check.passed
            ],
        },
        "relaxed": relaxed
        and {"section": shown_section(problem, relaxed), "objective": problem.cost(relaxed)},
        "blocking": list(dict.fromkeys(check.name for check in result.checks if not check.passed)),
        "needs": [] if result.passed else [need._asdict() for need in needs_of(result.case, result.checks)],
    }
