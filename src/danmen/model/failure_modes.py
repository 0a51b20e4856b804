"""Every way that a structure can fail, and whether a result covers it."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Generic, Literal, NamedTuple, TypeAlias

from danmen.constraints import Check
from danmen.model.case_values import C, CaseValues
from danmen.text import Text

Status: TypeAlias = Literal["checked", "advised", "not_checked", "not_applicable"]
OUT_OF_SCOPE = Text("beyond what danmen checks", "danmen の照査対象外です")
FOR_WANT_OF_INPUT = Text("no input", "入力がありません")


@dataclass(frozen=True)
class FailureMode(Generic[C]):
    name: str
    label: str
    checks: tuple[str, ...] = ()
    """The names of the checks that guard against it."""
    load_cases: str = ".*"
    """A pattern for the load cases in which they do."""
    key: str = ""
    """The input that would have it checked."""
    why: str = ""
    """It is not checked, where there is more to say than that the key is missing or that no check exists."""
    applies: Callable[[CaseValues[C]], object] = lambda given: True
    left_out: Callable[[CaseValues[C]], object] = lambda given: False
    """True where its checks run, but without this load or part."""
    key_helps: Callable[[CaseValues[C]], object] = lambda given: True

    def is_guarded_by(self, check: Check) -> bool:
        return check.name in self.checks and re.fullmatch(self.load_cases, check.case) is not None

    @property
    def reason(self) -> str:
        return self.why or (FOR_WANT_OF_INPUT if self.key else OUT_OF_SCOPE)


class Coverage(NamedTuple):
    """A failure mode in one result. `reason` and `key` are empty unless it is not checked."""

    name: str
    label: str
    status: Status
    checks: tuple[str, ...] = ()
    reason: str = ""
    key: str = ""


def coverage(
    mode: FailureMode[C], given: CaseValues[C], required: Sequence[Check], advised: Sequence[Check]
) -> Coverage:
    if not mode.applies(given):
        return Coverage(mode.name, mode.label, "not_applicable")
    names = tuple(dict.fromkeys(check.name for check in (*required, *advised) if mode.is_guarded_by(check)))
    if not names or mode.left_out(given):
        return Coverage(
            mode.name, mode.label, "not_checked", (), mode.reason, mode.key if mode.key_helps(given) else ""
        )
    return Coverage(
        mode.name, mode.label, "checked" if any(map(mode.is_guarded_by, required)) else "advised", names
    )
