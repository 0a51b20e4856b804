"""A released case gives the same result, in the same JSON and the same columns."""

import csv
import json

import danmen
from tests.released import facts
from tests.released.releases import HERE, breaks, each_of, expected_facts, recorded, result_of


def each_result(*kinds):
    return each_of("results", lambda name, entry: entry["kind"] in kinds)


@each_result("design", "check")
def test_a_case_keeps_its_result_and_its_json(release, name):
    entry = recorded(release, "results")[name]
    if entry.get("set"):
        result = danmen.design(danmen.load(HERE / release / entry["file"], entry["set"]))
    else:
        result = result_of(release, entry["file"])
    document = json.loads(json.dumps(result.to_dict("en"), allow_nan=False))
    now = facts.result_facts(document) | facts.json_types(document)
    now_run = {each["name"] for each in (*document["checks"], *document.get("advised", ()))}
    assert breaks(name, expected_facts(release, name), now, now_run) == []

    assert (result.passed, result.section) == (document["passed"], document["section"])
    assert (result.proven, result.governing) == (now["search.proven"], now["search.governing"])
    assert result.concrete == document["concrete"]["value"] == now["quantities.concrete"][0]
    assert result.cost == (now["cost"] and now["cost"][0])


@each_result("study")
def test_a_study_keeps_its_rows_and_the_order_of_its_columns(release, name, run, tmp_path, monkeypatch):
    entry = recorded(release, "results")[name]
    monkeypatch.chdir(HERE / release)
    done = run(*facts.study_command(*entry["study"]), "--json", "--out", tmp_path / "rows.csv")
    assert done.exit_code == 0, done.stderr
    document = json.loads(done.stdout)
    released = list(entry["columns"])
    with (tmp_path / "rows.csv").open(encoding="utf-8-sig", newline="") as file:
        assert next(csv.reader(file))[: len(released)] == released
    assert list(document["rows"][0])[: len(released)] == released
    now = facts.study_facts(document) | facts.json_types(document)
    assert breaks(name, expected_facts(release, name), now) == []


@each_result("study")
def test_a_study_keeps_its_numpy_columns(release, name):
    entry = recorded(release, "results")[name]
    study = facts.study_call(HERE / release, *entry["study"])
    columns = [(key, column.dtype.kind) for key, column in study.items()]
    assert columns[: len(entry["columns"])] == list(entry["columns"].items())


@each_result("problem")
def test_a_problem_keeps_its_variables_and_values(release, name):
    now = facts.problem_facts(HERE / release / recorded(release, "results")[name]["file"])
    assert breaks(name, expected_facts(release, name), now) == []
