"""The VALUES of `--vary KEY=VALUES`."""

from __future__ import annotations

import math
import re
from typing import Any, NamedTuple

import numpy as np

from danmen.errors import InputError
from danmen.inputs.cases import Typed
from danmen.inputs.values import half_width, read_number
from danmen.mechanics.terms import Array
from danmen.model.keys import Key
from danmen.text import Text


class Steps(NamedTuple):
    """Values that are counted before they are made."""

    start: float
    step: float
    size: int

    def values(self) -> Array:
        return np.round(self.start + self.step * np.arange(self.size, dtype=np.float64), 10)


def parse_values(key: str, text: str) -> Steps | list[Any]:
    """ "1,2,3", or "start:stop:step" with both ends included. A value may be a list or a range in brackets."""
    plain = half_width(text).replace("、", ",").strip()
    if "," not in plain and plain.count(":") == 2:
        start, stop, step = (read_number(part, Key("", ""), "", key) for part in plain.split(":"))
        if not (
            math.isfinite(stop - start)
            and start <= stop
            and 1e-9 <= step < math.inf
            and math.isfinite((stop - start) / step)
        ):
            cause = Text(
                "start:stop:step needs a start no greater than the stop and a step above 0, not {}",
                "開始:終了:刻み は 開始 ≦ 終了、刻み > 0 としてください（入力値 {}）",
            )
            raise InputError(key, cause.format(plain))
        return Steps(start, step, math.floor((stop - start) / step * (1 + 1e-12) + 1e-9) + 1)
    values = [each.strip() for each in re.split(r",(?![^\[{]*[\]}])", plain)]
    if not all(values):
        raise InputError(
            key,
            Text(
                "has an empty value; write 1,2,3 or start:stop:step",
                "空の値があります。1,2,3 または 開始:終了:刻み と指定します",
            ),
        )
    return [Typed(each) for each in values]
