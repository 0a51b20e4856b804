import numpy as np
import pytest

from danmen.mechanics.plane_strain import Body, principal_stresses, triangles_of

GRID = np.arange(36).reshape(6, 6)


def body_of(nodes, triangles, held):
    count = triangles.shape[1]
    return Body(nodes, triangles, np.full(count, 1000.0), np.full(count, 0.25), held)


def test_patch_of_distorted_elements_carries_a_constant_stress():
    x, y = np.meshgrid(np.linspace(0, 1, 6), np.linspace(0, 1, 6))
    for axis, shift in zip((x, y), np.random.default_rng(0).uniform(-0.06, 0.06, (2, 4, 4)), strict=True):
        axis[1:-1, 1:-1] += shift
    body = body_of(np.array([x.ravel(), y.ravel()]), triangles_of(GRID), lambda x, y: (x == 0, y == 0))
    solution = body.solve(
        body.traction(lambda x, y: x == 1, lambda x, y: (3.0, 0.0))
        + body.traction(lambda x, y: y == 1, lambda x, y: (0.0, -2.0))
    )
    stress = body.nodal_stress(solution, np.ones(50, dtype=bool))
    assert stress == pytest.approx(np.tile([[3], [-2], [0]], 36), abs=1e-9)
    assert solution.displacement[0] == pytest.approx(x.ravel() * 1.25 * (0.75 * 3 + 0.25 * 2) / 1000)
    assert solution.reaction == pytest.approx([-3, 2])


def test_levys_wedge_under_water_and_its_own_weight():
    """Apex at the origin, water on the vertical face x = 0, and the other face at x = -0.8 y."""
    water, concrete, slope = 9.8, 23.0, 0.8

    def exact(x, y):
        vertical = (concrete / slope - 2 * water / slope**3) * x - (water / slope**2 - concrete) * y
        return np.array([water * y, vertical, water * x / slope**2])

    share, y = np.meshgrid(np.linspace(0, 1, 6), np.linspace(-10, 0, 6))
    nodes = np.array([(-slope * y * share).ravel(), y.ravel()])[:, :31]
    triangles = triangles_of(np.minimum(GRID, 30))
    triangles = triangles[:, triangles[1] != triangles[2]]
    body = body_of(nodes, triangles, lambda x, y: ((x == 0) & (y == -10), (y == -10) & ((x == 0) | (x == 8))))
    load = body.body_force(np.zeros(45), np.full(45, -concrete)) + body.traction(
        lambda x, y: x == 0, lambda x, y: (-water * y, 0.0)
    )
    load += body.traction(lambda x, y: y == -10, lambda x, y: (-exact(x, y)[2], -exact(x, y)[1]))
    solution = body.solve(load)
    assert solution.reaction == pytest.approx([0, 0], abs=1e-7)
    assert body.nodal_stress(solution, np.ones(45, dtype=bool)) == pytest.approx(exact(*nodes), abs=1e-6)


def test_principal_stresses_of_pure_shear():
    assert principal_stresses(np.array([0.0, 0.0, 2.0])) == (2, -2)
