"""Scale drawings, in metres with y upwards."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum
from typing import Literal, TypeAlias

from danmen.mechanics.polygons import Point


class Layer(Enum):
    """What a shape is. It sets the colour on a page and the layer in a DXF."""

    CONCRETE = "concrete"
    VOID = "void"
    WATER = "water"
    SEDIMENT = "sediment"
    GROUND = "ground"
    STEEL = "steel"
    LOAD = "load"
    GUIDE = "guide"
    """Dashed: centre lines, hidden edges and levels."""


@dataclass(frozen=True)
class Polygon:
    points: Sequence[Point]
    layer: Layer


@dataclass(frozen=True)
class Line:
    points: Sequence[Point]
    layer: Layer


@dataclass(frozen=True)
class Arrow:
    tail: Point
    head: Point


@dataclass(frozen=True)
class Label:
    """Text of a fixed size on the page: 8 pt, about a sixtieth of the page's width high."""

    at: Point
    text: str
    side: Literal["centre", "left", "right", "above", "below"] = "centre"
    """Where the text lies from the point."""
    angle: float = 0.0
    """Degrees anticlockwise; `side` turns with it."""


@dataclass(frozen=True)
class Measure:
    """A dimension line for the distance from `start` to `end`, set `offset` to the left of that direction."""

    start: Point
    end: Point
    offset: float
    symbol: str = ""
    digits: int = 2


Shape: TypeAlias = Polygon | Line | Arrow | Label | Measure


@dataclass(frozen=True)
class Drawing:
    title: str
    shapes: Sequence[Shape]
    """Later shapes cover earlier ones."""
