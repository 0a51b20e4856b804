"""The checks beyond the paper: margins against sliding, tension, the coupled model, and loads that may be absent."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from danmen.constraints import Check
from danmen.constraints.check import as_advice
from danmen.mechanics.stability import LoadSet
from danmen.structures.buttress.bay import Bay
from danmen.structures.buttress.coupled import Coupled
from danmen.structures.buttress.rigid_blocks import RigidBlocks
from danmen.structures.buttress.situations import added_situations, required_situations
from danmen.structures.buttress.stream import Stream
from danmen.structures.buttress.struts import Struts
from danmen.text import Text


class Further(NamedTuple):
    """Advised checks that share a heading on the sheet."""

    title: str
    checks: list[Check]
    load_sets: tuple[LoadSet, ...] = ()


def along_stream(stream: Stream, *, sliding_only: bool = False) -> Iterator[Further]:
    case = stream.given.case
    added = added_situations(case)
    for each in (*required_situations(case), *added):
        # Lifting a load that only lightens the bay cannot make it slide.
        if sliding_only and (each.absent[1] or not each.event.pushes):
            continue
        statics = (stream.sliding if sliding_only else stream.checks)(each) if each in added else []
        checks = [*statics, *stream.margin(each), *([] if sliding_only else [stream.tension(each)])]
        yield Further(stream.load_case(each).label, checks, (stream.loads(each),) if each in added else ())


def further(dam: Bay) -> Iterator[Further]:
    if isinstance(dam, Struts):
        yield Further(Text("Buckling of the top strut", "最上段の支材の座屈"), [dam.buckling()])
        yield Further(Text("Buttresses and struts together", "支壁と支材の連成"), Coupled(dam).checks())
    if dam.case.valley:
        yield Further(Text("The deck on the valley's side", "谷の斜面上の遮水版"), [dam.water_on_rock()])
    if dam.case.foundation:
        yield from along_stream(dam.stream)
        yield from along_stream(dam.lower_stream, sliding_only=True) if dam.case.valley else ()
    if isinstance(dam, RigidBlocks) and (checks := dam.block_advice()):
        yield Further(Text("Rigid block", "剛性部"), checks)


def advice(dam: Bay) -> list[Check]:
    return as_advice(check for each in further(dam) for check in each.checks)
