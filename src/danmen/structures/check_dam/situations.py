"""The load cases of a check dam."""

from __future__ import annotations

from typing import Literal, NamedTuple

from danmen.constraints import LoadCase
from danmen.structures.check_dam import standard
from danmen.structures.check_dam.case.definition import CheckDamCase
from danmen.text import Text

_EVENTS = {
    "no-flood": Text("Type {}, after the flood", "{}型：平常時"),
    "earthquake": Text("Type {}, earthquake", "{}型：地震時"),
    "weir": Text("Type {}, at the weir's depth", "{}型：縮流ぜきの水深"),
}
_OF_NO_TYPE = {
    "debris-flow": Text("Debris flow", "土石流時"),
    "empty": Text("Empty, before backfill", "空虚時（埋戻し前）"),
}


class Situation(NamedTuple):
    type: int
    event: Literal["flood", "no-flood", "earthquake", "debris-flow", "weir", "empty"] = "flood"
    tailwater: bool = True
    uplift: bool = True
    """False to leave out one that the case gives."""

    @property
    def load_case(self) -> LoadCase:
        if self.event == "flood":
            name, label = f"type-{self.type}", standard.TYPES[self.type]
        elif self.event in _EVENTS:
            name, label = f"type-{self.type}-{self.event}", _EVENTS[self.event].format(self.type)
        else:
            name, label = self.event, _OF_NO_TYPE[self.event]
        if not self.tailwater:
            name, label = name + "-no-tailwater", label + Text(", no tailwater", "、下流水なし")
        if not self.uplift:
            name, label = name + "-no-uplift", label + Text(", no uplift", "、揚圧力なし")
        return LoadCase(name, label)


EMPTY = Situation(2, "empty")


def high_dam_loads_apply(case: CheckDamCase) -> bool:
    return case.loads.high_dam_loads == "always" or case.section.height >= standard.HIGH_DAM


def situations(case: CheckDamCase) -> list[Situation]:
    # The sediment under a debris flow is loose and full of water, as in type 1.
    return type_situations(case, case.loads.types) + (
        [Situation(1, "debris-flow")] if case.debris_flow else []
    )


def type_situations(case: CheckDamCase, types: list[int]) -> list[Situation]:
    shaken = case.loads.seismic_coefficient is not None and high_dam_loads_apply(case)
    listed = [Situation(each) for each in types]
    # A flood's tailwater may hold the dam up, so it must stand without that too.
    listed += [Situation(each, "no-flood") for each in types if case.loads.tailwater_depth is not None]
    return listed + [Situation(each, "earthquake") for each in types if shaken]


def has_uplift(case: CheckDamCase) -> bool:
    return case.loads.uplift_factor is not None and high_dam_loads_apply(case)


def pooled_types(case: CheckDamCase) -> list[int]:
    """Those that hold a pool, though the spillway was sized as the open channel of a silted dam."""
    channel = case.spillway is not None and case.spillway.method == "channel"
    return [each for each in case.loads.types if channel and each in standard.POOLED_TYPES]
