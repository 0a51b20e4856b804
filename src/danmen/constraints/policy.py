"""Which checks decide the verdict."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

from danmen.constraints.check import Check


@dataclass(frozen=True)
class Policy:
    """A check that is not advised is always required. `strict` requires the others, but for those switched off."""

    strict: bool = False
    switches: Mapping[str, bool] = field(default_factory=dict)
    """By the check's name."""

    def requires(self, check: Check) -> bool:
        on = self.switches.get(check.name, self.strict)
        return not check.advised or (on and (check.switchable or self.strict))

    def required(self, checks: Iterable[Check]) -> list[Check]:
        return [check for check in checks if self.requires(check)]

    def advised(self, checks: Iterable[Check]) -> list[Check]:
        return [check for check in checks if not self.requires(check)]


ALL_ADVICE = Policy(strict=True)
