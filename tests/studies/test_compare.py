import pytest
from rich.cells import cell_len

import danmen
from tests.support import CASES, TYPE_1, shipped

TONO = [CASES / f"abutment/tono-{name}.toml" for name in ("cm-1.0", "cl-1.0", "cm-0.6", "cl-0.6")]


def test_tonos_alternatives_rank_by_concrete(run):
    study = danmen.compare(TONO)
    assert study["name"][0] == "Tono No. 2, CL rock, 1:0.6"
    assert study["concrete"].tolist() == [2494.8, 3027.6, 4176.0, 4296.6]
    assert study["difference"].tolist() == [0, 532.8, 1681.2, 1801.8]
    for lang in ("en", "ja"):
        assert max(map(cell_len, run("compare", *TONO, "--lang", lang).stdout.splitlines())) <= 80


def test_tonos_printed_costs():
    study = danmen.compare([shipped("abutment/tono-cost-1.0"), shipped("abutment/tono-cost-0.6")])
    assert study["cost"].tolist() == [294_700_000, 380_260_000]


def test_a_failing_alternative_never_wins():
    study = danmen.compare(TYPE_1, {"section.upstream_slope": [0.1, 0.6, 0.4, -1]})
    assert study["section.upstream_slope"].tolist() == [0.4, 0.6, 0.1, -1]
    assert study["rank"].tolist() == [1, 2, None, None]


def test_prices_change_the_ranking():
    own = {"concrete": 30_000, "items": [{"name": "Ground treatment", "quantity": 1, "price": 900_000}]}
    treated = shipped("check-dam/type-1", title="treated", prices=own)
    widened = shipped(
        "check-dam/type-1", title="widened", prices={"concrete": 30_000}, foundation__allowable_bearing=250
    )
    study = danmen.compare([treated, widened])
    assert study["name"].tolist() == ["widened", "treated"]
    assert study["cost"][1] == 35.2 * 30_000 + 900_000


def test_design_can_minimise_cost():
    dear_steel = {
        "prices": {"concrete": 10_000, "steel": 3_000_000},
        "section__scheme": "rigid-blocks",
        "section__thickness_factor": 1,
    }
    by_material, by_cost = (
        danmen.design(shipped("buttress/whole-dam", objective=each, **dear_steel))
        for each in ("material", "cost")
    )
    assert by_cost.cost < by_material.cost
    assert by_cost.concrete > by_material.concrete
    with pytest.raises(danmen.InputError, match="needs a unit price"):
        shipped("check-dam/type-1", objective="cost")
    with pytest.raises(danmen.InputError, match="does not compute that quantity"):
        danmen.design(shipped("check-dam/type-1", prices={"steel": 1}))


@pytest.mark.parametrize("cases", [[TYPE_1, TONO[0]], [TONO[0], CASES / "abutment/tono-cost-0.6.toml"]])
def test_unlike_quantities_are_refused(run, cases):
    done = run("compare", *cases)
    assert done.exit_code == 2
    assert "unlike quantities" in done.stderr


def test_costs_of_different_quantities_are_not_ranked():
    whole = shipped("check-dam/rainfall-to-cost")
    with pytest.raises(danmen.InputError, match="unlike quantities"):
        danmen.compare([whole, danmen.load(whole, {"prices.formwork": None})])
    with pytest.raises(danmen.InputError, match="holds no price"):
        shipped("check-dam/type-1", prices={"currency": "JPY"})
    assert (
        danmen.design(shipped("check-dam/type-1", prices={"concrete": 1})).to_dict()["cost"]["unit"]
        == "JPY/m"
    )
