"""Linear plane strain on quadratic triangles, through scikit-fem. Tension is positive."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray
from scipy.sparse.linalg import splu
from skfem import Basis, BilinearForm, ElementTriP2, ElementVector, FacetBasis, LinearForm, MeshTri

from danmen.mechanics.terms import Array, Mask, Numbers

Field: TypeAlias = Callable[[Array, Array], tuple[Numbers, Numbers]]
"""From x and y to a value along each axis."""

_CORNERS = np.array([[0.0, 1.0, 0.0], [0.0, 0.0, 1.0]]), np.full(3, 1 / 6)


class Solution(NamedTuple):
    dofs: Array
    displacement: Array
    """Shape (2, nodes)."""
    load: Array
    """The sums along x and y, as is `reaction`."""
    reaction: Array


def triangles_of(grid: NDArray[np.int_]) -> NDArray[np.int_]:
    """Two triangles for each cell of a grid of node numbers; shape (3, triangles)."""
    a, b, c, d = grid[:-1, :-1], grid[:-1, 1:], grid[1:, 1:], grid[1:, :-1]
    return np.concatenate([np.stack([a, b, c]).reshape(3, -1), np.stack([a, c, d]).reshape(3, -1)], axis=1)


def principal_stresses(stress: Array) -> tuple[Array, Array]:
    """The greater and the lesser, from rows σx, σy, τ."""
    centre, radius = (stress[0] + stress[1]) / 2, np.hypot((stress[0] - stress[1]) / 2, stress[2])
    return centre + radius, centre - radius


class Body:
    """Factorised once, for any number of load cases. `held` says where each component is fixed."""

    def __init__(
        self,
        nodes: Array,
        triangles: NDArray[np.int_],
        modulus: Array,
        poisson: Array,
        held: Callable[[Array, Array], tuple[Mask, Mask]],
    ) -> None:
        self.mesh = MeshTri(np.ascontiguousarray(nodes), np.ascontiguousarray(triangles))
        self.basis = Basis(self.mesh, ElementVector(ElementTriP2()), intorder=2)
        self._at_corners = Basis(self.mesh, self.basis.elem, quadrature=_CORNERS)
        self.shear = (modulus / (2 * (1 + poisson)))[:, None]
        self.lame = (modulus * poisson / ((1 + poisson) * (1 - 2 * poisson)))[:, None]

        def work(u: Any, v: Any, _: Any) -> Any:
            (sx, sy, txy), g = self._stress(u.grad), v.grad
            return sx * g[0, 0] + sy * g[1, 1] + txy * (g[0, 1] + g[1, 0])

        self.stiffness = BilinearForm(work).assemble(self.basis).tocsr()
        self.axes = self.basis.split_indices()
        self.fixed = np.zeros(self.basis.N, dtype=bool)
        for axis, dofs in enumerate(self.axes):
            self.fixed[dofs] = held(*self.basis.doflocs[:, dofs])[axis]
        free = self.stiffness[~self.fixed][:, ~self.fixed].tocsc()
        self.factors = splu(
            free, permc_spec="MMD_AT_PLUS_A", diag_pivot_thresh=0.0, options={"SymmetricMode": True}
        )

    def _stress(self, gradient: Array) -> tuple[Array, Array, Array]:
        swelling = self.lame * (gradient[0, 0] + gradient[1, 1])
        along_x, along_y = (swelling + 2 * self.shear * gradient[axis, axis] for axis in (0, 1))
        return along_x, along_y, self.shear * (gradient[0, 1] + gradient[1, 0])

    def body_force(self, along_x: Array, along_y: Array) -> Array:
        """Per unit volume, one value for each triangle."""
        return np.asarray(
            LinearForm(lambda v, _: along_x[:, None] * v[0] + along_y[:, None] * v[1]).assemble(self.basis)
        )

    def traction(self, on: Callable[[Array, Array], Mask], force: Field) -> Array:
        """Per unit area, on the boundary edges whose midpoints satisfy `on`."""
        edges = self.mesh.facets_satisfying(lambda at: on(*at), boundaries_only=True)

        def work(v: Any, at: Any) -> Any:
            along_x, along_y = force(*np.asarray(at.x))
            return along_x * v[0] + along_y * v[1]

        return np.asarray(
            LinearForm(work).assemble(FacetBasis(self.mesh, self.basis.elem, facets=edges, intorder=8))
        )

    def solve(self, load: Array) -> Solution:
        dofs = np.zeros_like(load)
        dofs[~self.fixed] = self.factors.solve(load[~self.fixed])
        reaction = np.where(self.fixed, self.stiffness @ dofs - load, 0.0)
        loads, reactions = (
            np.array([forces[axis].sum() for axis in self.axes]) for forces in (load, reaction)
        )
        return Solution(dofs, dofs[self.basis.nodal_dofs], loads, reactions)

    def nodal_stress(self, solution: Solution, among: NDArray[np.bool_]) -> Array:
        """Rows σx, σy, τ, averaged at each node over the triangles `among`; NaN at the other nodes."""
        stress = self._stress(self._at_corners.interpolate(solution.dofs).grad)
        corners, size = self.mesh.t.T[among].ravel(), self.mesh.nvertices
        count = np.bincount(corners, minlength=size)
        sums = np.array([np.bincount(corners, each[among].ravel(), size) for each in stress])
        return np.where(count > 0, sums / np.maximum(count, 1), np.nan)
