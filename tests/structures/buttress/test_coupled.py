"""The closed form for buttresses and struts together, against a model of every wall and bar."""

import numpy as np
import pytest

import danmen
from tests.support import advised_named, conditions_of, shipped

E = 1.4e6 * 9.81


def wall(depths, foot, factor, hinged):
    """Beam elements, condensed to the tiers' sways."""
    nodes = np.append(np.linspace(depths, [*depths[1:], foot], 12, endpoint=False).T, foot)
    full = np.zeros((2 * len(nodes),) * 2)
    for n, h in enumerate(np.diff(nodes)):
        y, scale = nodes[n] + h / 2, np.array([1, h, 1, h])
        beam = np.array([[12, 6, -12, 6], [6, 4, -6, 2], [-12, -6, 12, -6], [6, 2, -6, 4]]) * np.outer(
            scale, scale
        )
        full[2 * n : 2 * n + 4, 2 * n : 2 * n + 4] += (
            E * y * (0.35 * factor * (1 + y / 10)) ** 3 / 12 / h**3 * beam
        )
    tiers = 24 * np.arange(len(depths))
    rest = np.setdiff1d([*range(len(full) - 2), *([len(full) - 1] if hinged else [])], tiers)
    across = full[np.ix_(tiers, rest)]
    return full[np.ix_(tiers, tiers)] - across @ np.linalg.solve(full[np.ix_(rest, rest)], across.T)


def walls_and_bars(result, hinged):
    """The greatest sway in mm, and the greatest bending stress at a foot."""
    section, tiers = result.section, result.details["tiers"]
    bays, spacing, factor = section["bays"], section["spacing"], section["thickness_factor"]
    depth, load, concrete, steel = (
        np.array([each[name] for each in tiers])
        for name in ("depth", "load", "concrete_area_m2", "steel_area_cm2")
    )
    foot = section["height"] + spacing / 2
    one = wall(depth + spacing / 2, foot, factor, hinged)
    stretch = np.kron(np.eye(bays, bays - 1) - np.eye(bays, bays - 1, -1), np.eye(len(tiers)))
    moved = np.zeros(stretch.shape[1])
    for _ in range(200):
        bars = (
            E / spacing * np.where(stretch @ moved > 0, np.tile(15e-4 * steel, bays), np.tile(concrete, bays))
        )
        matrix = np.kron(np.eye(bays - 1), one) + stretch.T * bars @ stretch
        step = np.linalg.solve(matrix, np.tile(load, bays - 1)) - moved
        # Whole steps can cycle between two sets of stretched bars.
        moved += 0.4 * step
        if np.abs(step).max() < 1e-9:
            break
    else:
        raise AssertionError("no consistent state")
    moment = (moved.reshape(bays - 1, -1) @ one @ (section["height"] - depth)).max()
    return 1000 * moved.max(), 6 * moment / (foot * (0.35 * factor * (1 + foot / 10)) ** 2)


@pytest.mark.parametrize("foot", ["hinged", "fixed"])
@pytest.mark.parametrize("bays", [2, 3, 6, 13, 30])
@pytest.mark.parametrize(
    ("height", "spacing", "factor"), [(4, 5, 1), (8, 3, 0.8), (20, 4.5, 0.7), (45, 8, 1.5)]
)
def test_the_closed_form_is_on_the_safe_side_and_close(height, spacing, factor, bays, foot):
    section = {"scheme": "struts", "height": height, "spacing": spacing, "bays": bays}
    section |= {"thickness_factor": factor, "strut_size": 1.5}
    result = danmen.check(shipped("buttress/whole-dam", section=section, shape__foot=foot))
    sway, bending = walls_and_bars(result, foot == "hinged")
    most = 1.05 if bays > 6 else 1.5
    assert 0.999 < advised_named(result, "coupled_deflection").demand / sway < most
    if foot == "fixed":
        assert 0.999 < result.details["foot"]["bending_stress"] / bending < most


@pytest.mark.parametrize(
    ("height", "spacing", "factor", "formula", "fixed", "hinged"),
    [(8, 3, 0.8, 9.57, 6.11, 13.88), (10, 3.5, 0.8, 9.74, 8.47, 13.16), (15, 4.5, 0.7, 9.78, 10.34, 10.41)],
)
def test_the_papers_formula_is_not_always_on_the_safe_side(height, spacing, factor, formula, fixed, hinged):
    """The sways are those of `walls_and_bars`."""
    section = {"scheme": "struts", "height": height, "spacing": spacing, "crest_length": 90}
    section |= {"thickness_factor": factor, "strut_size": 1.15}
    for foot, sway in (("fixed", fixed), ("hinged", hinged)):
        result = danmen.check(shipped("buttress/whole-dam", section=section, shape__foot=foot))
        assert result.details["deflection_mm"] == pytest.approx(formula, abs=0.005)
        assert advised_named(result, "coupled_deflection").demand == pytest.approx(sway, abs=0.03)
        assert ("coupled_deflection" in conditions_of(result)) is (sway > 10)


def test_a_fixed_foot_gets_steel_for_its_wedge_of_tension():
    section = {
        "scheme": "struts",
        "height": 8,
        "spacing": 3,
        "bays": 30,
        "thickness_factor": 0.8,
        "strut_size": 1.15,
    }
    result = danmen.check(shipped("buttress/whole-dam", section=section, shape__foot="fixed"))
    bending, dead, thickness = 1050.2, 189.8, 0.546
    pull = (bending - dead) / 2 * thickness * (bending - dead) / (2 * bending) * 9.5
    assert result.details["foot"]["steel_area_cm2"] == pytest.approx(1e4 * pull / 176_580, rel=0.005)
