"""The answer for one case, and its JSON."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from danmen.constraints import Check, Problem, Quantity
from danmen.constraints.check import all_pass, governing
from danmen.document.numbers import is_unbounded
from danmen.mechanics.terms import (
    UNBOUNDED,
    Numbers,
    Value,
    number,
)
from danmen.model.case import FORMAT, QUANTITY_LABELS, Case
from danmen.model.case_values import CaseValues
from danmen.search.outcome import Outcome
from danmen.text import Language, say


class NotChecked(NamedTuple):
    name: str
    reason: str


@dataclass(frozen=True)
class Details:
    """What a structure has to add about the section found."""

    figures: Mapping[str, Any]
    """The JSON's `details`."""
    not_checked: Sequence[NotChecked] = ()
    warnings: Sequence[str] = ()
    checks: Sequence[Check] = ()
    """Run on this section alone, after the search. They count towards the verdict."""
    section: Mapping[str, Any] = field(default_factory=dict)
    """Dimensions that follow from the searched ones."""
    analysis: Any = None
    """Whatever the structure's own sheet would otherwise compute again."""


class Need(NamedTuple):
    """The least value of an input with which a section would pass the checks that rest on it."""

    key: str
    given: float
    needed: float
    blocks: bool


class CostLine(NamedTuple):
    name: str
    quantity: float
    unit: str
    price: float

    @property
    def amount(self) -> float:
        return self.quantity * self.price


def needs_of(case: Case, checks: Sequence[Check]) -> list[Need]:
    """Rounded up to three figures, so that the printed value does pass."""
    needs = []
    for key in dict.fromkeys(check.needed_input.key for check in checks if check.needed_input):
        resting = [check for check in checks if check.needed_input and check.needed_input.key == key]
        with np.errstate(all="ignore"):
            values = [float(check.needed_input.value()) for check in resting if check.needed_input]
        if any(math.isnan(value) or is_unbounded(value) for value in values):
            continue
        if any(is_unbounded(float(check.demand)) for check in resting):
            continue
        most = max(*values, 0.0)
        scale = 10.0 ** (2 - math.floor(math.log10(most))) if most > 1e-9 else 1e9
        needed = round(math.ceil(most * scale * (1 - 1e-12)) / scale, 10)
        needs.append(Need(key, float(CaseValues(case).value(key)), needed, not all_pass(resting)))
    return needs


def reported(quantity: Value) -> Numbers:
    """Without float dust: 2494.8, not 2494.8000000000025."""
    return np.round(number(quantity), 8)


def shown_section(problem: Problem, section: Mapping[str, float]) -> dict[str, Any]:
    return {each.name: each.shown(section[each.name]) for each in problem.dimensions}


@dataclass(frozen=True, repr=False)
class Result:
    """A checked or designed section. If nothing passes, it is the section nearest to passing."""

    case: Case
    checks: tuple[Check, ...]
    warnings: tuple[str, ...]
    _outcome: Outcome
    _alternatives: tuple[Outcome, ...]
    _details: Details

    def __repr__(self) -> str:
        return f"Result(passed={self.passed}, section={self.section}, governing={self.governing!r})"

    @property
    def passed(self) -> bool:
        return bool(all_pass(self.checks))

    @property
    def section(self) -> dict[str, Any]:
        return shown_section(self._outcome.problem, self._outcome.best.section) | dict(self._details.section)

    @property
    def quantities(self) -> dict[str, Quantity]:
        """By name, each with a `value` and a `unit`. The first is the material that a design minimises."""
        found = self._outcome.problem.quantities(self._outcome.best.section)
        return {each.name: each._replace(value=float(reported(each.value))) for each in found}

    @property
    def concrete(self) -> float:
        return float(self.quantities["concrete"].value)

    @property
    def cost(self) -> float | None:
        """The total of the priced quantities and the user's own items; None without [prices]."""
        amounts = {name: each.value for name, each in self.quantities.items()}
        return float(self.case.prices.total(amounts)) if self.case.prices else None

    @property
    def governing(self) -> str:
        """The name of the check with the highest utilisation."""
        return governing(self.checks).name

    @property
    def proven(self) -> bool:
        """Whether every cheaper buildable section was seen to fail or, where none passes, every section."""
        late_failure = self._outcome.best.passed and not self.passed
        return was_searched(self) and not late_failure and all(each.proven for each in self._alternatives)

    @property
    def details(self) -> dict[str, Any]:
        return dict(to_json(self._details.figures))

    @property
    def not_checked(self) -> tuple[NotChecked, ...]:
        return tuple(self._details.not_checked)

    def to_dict(self, lang: Language = "en") -> dict[str, Any]:
        """The document that `--json` prints."""
        amounts = {name: {"value": q.value, "unit": q.unit} for name, q in self.quantities.items()}
        document = {
            "format": FORMAT,
            "structure": self.case.structure,
            "title": self.case.title,
            "passed": self.passed,
            "section": self.section,
            "concrete": amounts["concrete"],
            "quantities": amounts,
            "cost": _cost_json(self),
            "checks": [_check_json(check) for check in self.checks],
            "search": _search_json(self),
            "details": self._details.figures,
            "not_checked": [each._asdict() for each in self.not_checked],
            "warnings": self.warnings,
        }
        return dict(to_json(document, lang))


def was_searched(result: Result) -> bool:
    return len(result._alternatives) > 1 or bool(result._outcome.problem.open)


def cost_unit(result: Result) -> str:
    return result.case.prices.unit(result.quantities["concrete"].unit) if result.case.prices else ""


def cost_lines(result: Result) -> list[CostLine]:
    prices = result.case.prices
    if prices is None:
        return []
    quantities = result.quantities
    computed = [
        CostLine(QUANTITY_LABELS[name], float(quantities[name].value), quantities[name].unit, price)
        for name, price in prices.by_quantity().items()
    ]
    return computed + [CostLine(item.name, item.quantity, item.unit, item.price) for item in prices.items]


def to_json(value: Any, lang: Language = "en") -> Any:
    """Plain, finite JSON types."""
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, Mapping):
        return {str(key): to_json(item, lang) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [to_json(item, lang) for item in value]
    if isinstance(value, float):
        return None if math.isnan(value) else min(max(value, -UNBOUNDED), UNBOUNDED) + 0.0
    return say(value, lang) if isinstance(value, str) else value


def _check_json(check: Check) -> dict[str, Any]:
    names = ("name", "case", "demand", "limit", "unit", "utilisation", "passed")
    return {name: getattr(check, name) for name in names} | {"rule": check.rule.clause}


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
