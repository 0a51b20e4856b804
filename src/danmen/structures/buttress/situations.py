"""The load cases along the stream: those that a case gives, and those that it may also meet."""

from __future__ import annotations

from itertools import product
from typing import NamedTuple

from danmen.constraints import LoadCase
from danmen.structures.buttress.case.definition import ButtressCase
from danmen.text import Text


class Event(NamedTuple):
    name: str
    label: str
    wet: bool = True
    flood: bool = False
    shaken: int = 0
    """1 where the inertia acts downstream, and -1 upstream."""

    @property
    def pushes(self) -> bool:
        return self.shaken > 0 or (self.wet and not self.shaken)


STILL = Event("full-reservoir", Text("Full reservoir, along the stream", "満水時（上下流方向）"))
_FLOOD = Event("flood", Text("Flood", "洪水時"), flood=True)
_SHAKEN = (
    Event("stream-earthquake", Text("Earthquake, downstream", "地震時（下流向き）"), shaken=1),
    Event("stream-earthquake-back", Text("Earthquake, upstream", "地震時（上流向き）"), shaken=-1),
)
_EMPTY = (
    Event("empty", Text("Empty", "空虚時"), wet=False),
    Event(
        "empty-earthquake", Text("Empty, earthquake downstream", "空虚・地震時（下流向き）"), False, shaken=1
    ),
    Event(
        "empty-earthquake-back",
        Text("Empty, earthquake upstream", "空虚・地震時（上流向き）"),
        False,
        shaken=-1,
    ),
)


class Situation(NamedTuple):
    event: Event
    silt: bool = False
    uplift: bool = False
    absent: tuple[bool, bool] = (False, False)
    """Whether silt, and uplift, are given but left out."""

    def named(self, load_case: LoadCase) -> LoadCase:
        name, label = load_case
        if self.absent[0]:
            name, label = name + "-no-silt", label + Text(", no silt", "・堆泥なし")
        if self.absent[1]:
            name, label = name + "-no-uplift", label + Text(", no uplift", "・揚圧力なし")
        return LoadCase(name, label)

    @property
    def load_case(self) -> LoadCase:
        return self.named(LoadCase(self.event.name, self.event.label))


def variants(case: ButtressCase, event: Event) -> list[Situation]:
    """With every load given, and then without those that may be absent."""
    silt, uplift = bool(case.loads.silt_depth), bool(case.loads.uplift_factor)
    return [
        Situation(event, silted, lifted, (silted != silt, lifted != uplift))
        for silted, lifted in product(dict.fromkeys((silt, False)), dict.fromkeys((uplift, False)))
    ]


def _events(case: ButtressCase) -> list[Event]:
    return [STILL, *([_FLOOD] if case.loads.overflow_depth else []), *_SHAKEN]


def required_situations(case: ButtressCase) -> list[Situation]:
    return [variants(case, event)[0] for event in _events(case)]


def added_situations(case: ButtressCase) -> list[Situation]:
    return [each for event in _events(case) for each in variants(case, event)[1:]] + [*map(Situation, _EMPTY)]
