"""A line of members on springs whose far ends move with the ground: in bending, or along its axis.

Displacement and load are positive down, or towards +x. Sagging and tension are positive. Every law is
piecewise linear and unloads along its own curve, so the answer does not depend on the path.
"""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.linalg import LinAlgError, solveh_banded

from danmen.mechanics.terms import Array, Numbers

_POINTS, _WEIGHTS = np.polynomial.legendre.leggauss(4)
_ALONG = (_POINTS + 1) / 2
_MOST_ITERATIONS = 60
_BALANCE = 1e-6
_RUNAWAY = 100.0


class Law(NamedTuple):
    """Force against deformation, through the origin. The last axis holds the breaks, and one slope more."""

    breaks: Array
    slopes: Array

    @classmethod
    def bounded(cls, stiffness: Numbers, least: Numbers = -np.inf, most: Numbers = np.inf) -> Law:
        stiffness, least, most = np.broadcast_arrays(np.maximum(stiffness, 1e-30), least, most)
        return cls(
            np.stack([least / stiffness, most / stiffness], -1),
            np.stack([0 * stiffness, stiffness, 0 * stiffness], -1),
        )

    def __call__(self, strain: Array) -> tuple[Array, Array]:
        """The force, and a tangent that never quite vanishes."""
        # A break at infinity is brought in to where no deformation reaches.
        breaks, edge = np.clip(self.breaks, -1e6, 1e6), np.full((*self.breaks.shape[:-1], 1), np.inf)
        low, high, at = (
            np.concatenate([-edge, breaks], -1),
            np.concatenate([breaks, edge], -1),
            strain[..., None],
        )
        travelled = np.minimum(np.maximum(at, low), high) - np.minimum(np.maximum(0.0, low), high)
        tangent = (self.slopes * ((low <= at) & (at <= high))).max(-1)
        return (self.slopes * travelled).sum(-1), np.maximum(tangent, 1e-7 * self.slopes.max(-1))


class Line:
    """Hermite beam elements or linear bars, between `nodes`. At a `joint` each side has its own freedoms."""

    def __init__(self, nodes: Array, joints: Sequence[int], *, bending: bool, hinged: bool = False) -> None:
        self.nodes, self.joints, self.size = nodes, list(joints), 2 if bending else 1
        h, s = np.diff(nodes)[:, None], _ALONG
        self.points: Array = nodes[:-1, None] + h * s
        self.weights = h * _WEIGHTS / 2
        shapes: Sequence[Array]
        strains: Sequence[Array]
        if bending:
            shapes = (1 - 3 * s**2 + 2 * s**3, h * s * (1 - s) ** 2, 3 * s**2 - 2 * s**3, h * s**2 * (s - 1))
            strains = ((6 - 12 * s) / h**2, (4 - 6 * s) / h, (12 * s - 6) / h**2, (2 - 6 * s) / h)
        else:
            shapes, strains = (1 - s + 0 * h, s + 0 * h), (-1 / h + 0 * s, 1 / h + 0 * s)
        self.shapes, self.strains = (np.stack(np.broadcast_arrays(*each), -1) for each in (shapes, strains))
        left, right, count = [], [], 0
        for node in range(len(nodes)):
            left.append(list(range(count, count + self.size)))
            count += self.size
            parted = range(int(hinged), self.size) if node in self.joints else ()
            right.append([count + parted.index(k) if k in parted else dof for k, dof in enumerate(left[-1])])
            count += len(parted)
        self.left, self.right, self.count = np.array(left), np.array(right), count
        """The freedoms on each side of each node: displacement, then slope."""
        self.freedoms = np.hstack([self.right[:-1], self.left[1:]])
        self.translations = np.unique(self.freedoms[:, :: self.size])

    def node_at(self, x: float) -> int:
        return int(np.abs(self.nodes - x).argmin())

    def ends(self, values: Array) -> Array:
        """Shape (elements, 2), from a value for each freedom."""
        return values.take(self.freedoms[:, :: self.size])


class Spring(NamedTuple):
    """Between two freedoms, or between one and the ground."""

    freedom: int
    law: Law
    other: int | None = None


class Actions(NamedTuple):
    spread: Array
    """Load per metre at the line's points."""
    nodal: Array
    ground: Array
    """The ground's movement at the line's points."""
    spring_bases: Array


@dataclass(frozen=True)
class State:
    converged: bool
    freedoms: Array
    forces: Array
    """Moment or axial force at both ends of each element; `shear` likewise."""
    shear: Array
    strain: Array
    """Curvature or axial strain at the line's points."""
    spring_forces: Array
    load: float
    reaction: float


class Assembly:
    """`member` and `bed` hold a law for each element, with an axis of one for its points."""

    def __init__(self, line: Line, member: Law, bed: Law, springs: Sequence[Spring] = ()) -> None:
        self.line, self.member, self.bed, self.springs = line, member, bed, springs
        # A spring to the ground has an extra freedom, held at zero, as its other end.
        self._ends = np.array(
            [(each.freedom, line.count if each.other is None else each.other) for each in springs], int
        ).reshape(-1, 2)
        self._laws = Law(
            *(
                np.array([each.law[part] for each in springs]).reshape(-1, size)
                for part, size in ((0, 2), (1, 3))
            )
        )

    def _respond(
        self, u: Array, actions: Actions
    ) -> tuple[Array, Array, tuple[Array, Array, Array], tuple[Array, Array, Array]]:
        """The residual and the elements' end forces; then strain, bed and spring forces; then the tangents."""
        line, local = self.line, u[self.line.freedoms][:, :, None]
        strain, held = (line.strains @ local)[..., 0], np.append(u, 0.0)
        (stress, member), (pressure, bed) = (
            self.member(strain),
            self.bed((line.shapes @ local)[..., 0] - actions.ground),
        )
        pull, springs = self._laws(held[self._ends[:, 0]] - held[self._ends[:, 1]] - actions.spring_bases)
        ends = (
            (line.weights * stress)[:, None] @ line.strains
            + (line.weights * (pressure - actions.spread))[:, None] @ line.shapes
        )[:, 0]
        residual = np.bincount(line.freedoms.ravel(), ends.ravel(), line.count) - actions.nodal
        residual += np.bincount(self._ends.ravel(), np.outer(pull, [1, -1]).ravel(), line.count + 1)[:-1]
        return residual, ends, (strain, pressure, pull), (member, bed, springs)

    def _direction(self, residual: Array, tangents: tuple[Array, Array, Array]) -> Array:
        line, (member, bed, springs) = self.line, tangents
        blocks = sum(
            (b * (line.weights * k)[..., None]).transpose(0, 2, 1) @ b
            for b, k in ((line.strains, member), (line.shapes, bed))
        )
        band = np.zeros((3 * line.size + 1, line.count + 1))
        pairs: list[tuple[NDArray[np.int_], Array]] = [
            (line.freedoms, np.asarray(blocks)),
            (self._ends, springs[:, None, None] * np.array([[1, -1], [-1, 1]])),
        ]
        for freedoms, stiffness in pairs:
            rows, columns = np.broadcast_arrays(freedoms[:, :, None], freedoms[:, None, :])
            lower = (rows >= columns) & (rows < line.count)
            np.add.at(band, ((rows - columns)[lower], columns[lower]), stiffness[lower])
        return np.asarray(solveh_banded(band[: line.count, :-1], -residual, lower=True))

    def _safe_direction(self, residual: Array, tangents: tuple[Array, Array, Array]) -> Array | None:
        """On a fine mesh, a bed that has let go vanishes beside the member. A stiffer one still points downhill."""
        member, bed, springs = tangents
        for floor in (1e-5, 1e-3, 1e-1, 1.0):
            with suppress(LinAlgError, ValueError):
                return self._direction(
                    residual, (member, np.maximum(bed, floor * self.bed.slopes.max(-1)), springs)
                )
        return None

    def _balance(self, u: Array, actions: Actions) -> tuple[Array, bool]:
        """Newton's method. The energy is convex, so a step that overshoots is cut back to the least along it."""
        for _ in range(_MOST_ITERATIONS):
            residual, _, (_, pressure, pull), tangents = self._respond(u, actions)
            scale = (
                (self.line.weights * (np.abs(actions.spread) + np.abs(pressure))).sum()
                + np.abs(actions.nodal).sum()
                + np.abs(pull).sum()
            )
            if np.abs(residual).max() <= _BALANCE * (scale + 1) and abs(
                residual[self.line.translations].sum()
            ) <= _BALANCE * (scale + 1):
                return u, True
            step = self._safe_direction(residual, tangents)
            if step is None:
                break
            low, high, share, start = 0.0, 1.0, 1.0, abs(residual @ step)
            for _ in range(50):
                slope = self._respond(u + share * step, actions)[0] @ step
                if abs(slope) <= 0.1 * start or (slope < 0 and share == 1):
                    break
                low, high = (share, high) if slope < 0 else (low, share)
                share = (low + high) / 2
            u = u + share * step
            if not np.abs(u).max() < _RUNAWAY:
                break
        return u, False

    def solve(self, *stages: Actions, steps: int = 1) -> State:
        """From rest through each stage in turn, in equal steps. It stops at a step that does not converge."""
        u, reached, converged = np.zeros(self.line.count), Actions(*(0 * each for each in stages[0])), True
        path = []
        for stage in stages:
            path += [
                Actions(*(a + (b - a) * n / steps for a, b in zip(reached, stage, strict=True)))
                for n in range(1, steps + 1)
            ]
            reached = stage
        for actions in path:
            u, converged = self._balance(u, actions)
            if not converged:
                u = np.full_like(u, np.nan)
                break
        _, ends, (strain, pressure, pull), _ = self._respond(u, reached)
        along = ends[:, :: self.line.size] * [-1, 1]
        line = self.line
        grounded = (self._ends[:, 1] == line.count) & np.isin(self._ends[:, 0], line.translations)
        load = (line.weights * reached.spread).sum() + reached.nodal[line.translations].sum()
        reaction = (line.weights * pressure).sum() + pull[grounded].sum()
        return State(
            converged,
            u,
            along if line.size == 1 else ends[:, 1::2] * [1, -1],
            along,
            strain,
            pull,
            float(load),
            float(reaction),
        )
