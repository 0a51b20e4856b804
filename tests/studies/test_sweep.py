import csv
import itertools
import json
import math

import numpy as np
import openpyxl
import pytest
from rich.cells import cell_len

import danmen
from danmen.writers import row_files as row_writers
from tests.structures.check_dam import reference
from tests.support import TYPE_1, shipped


def assert_rows_equal_single_designs(case, study, keys, rows=None):
    for row in rows or range(len(study["passed"])):
        try:
            single = danmen.design(danmen.load(case, {key: study[key][row] for key in keys}))
        except danmen.InputError as error:
            assert study["error"][row] == f"{error.key}: {error.cause}"
            assert not study["passed"][row]
            continue
        assert (study["passed"][row], study["governing"][row], study["error"][row]) == (
            single.passed,
            single.governing,
            "",
        )
        assert study["warnings"][row] == " ".join(single.warnings)
        assert study["conditions"][row] == ", ".join(dict.fromkeys(each.name for each in single.conditions))
        assert study["verdict"][row] == single.verdict
        assert study["stopped_by"][row] == ", ".join(single.stopped_by)
        if single.passed:
            assert {name: study[f"section.{name}"][row] for name in single.section} == single.section
            assert study["concrete"][row] == single.concrete
        else:
            assert math.isnan(study["concrete"][row])


@pytest.mark.parametrize("rounding", ["exact", "sheet"])
@pytest.mark.parametrize(
    "opened",
    [
        {},
        {"section__downstream_slope": [0, 0.2, 0.4]},
        {"section__crest_width": {"min": 1.5, "max": 2.5, "step": 0.5}},
    ],
    ids=["standard", "n-open", "b-open"],
)
def test_every_row_equals_its_single_design(rounding, opened):
    case = shipped("check-dam/type-1", rounding=rounding, **opened)
    vary = {
        "section.height": [-1, 3, 4.5, 5.99, 6, 9.3, 14.5, 15],
        "loads.type": "1,3,[4,5]",
        "foundation.allowable_bearing": [180, 300, 700],
    }
    study = danmen.sweep(case, vary)
    assert study["section.height"].tolist() == np.repeat(vary["section.height"], 9).tolist()
    assert_rows_equal_single_designs(case, study, vary)


@pytest.mark.parametrize("rounding", ["exact", "sheet"])
def test_many_random_sites_equal_single_designs_and_brute_force(rounding):
    rng, count = np.random.default_rng(5), 5000
    sites = {
        "section.height": rng.uniform(2, 14.9, count).round(1),
        "section.crest_width": rng.uniform(1, 3, count).round(1),
        "loads.overflow_depth": rng.uniform(0, 2, count).round(1),
        "foundation.friction": rng.uniform(0.3, 0.7, count),
        "foundation.allowable_bearing": rng.uniform(150, 700, count),
    }
    case = shipped("check-dam/type-3", rounding=rounding)
    study = danmen.batch(case, sites)
    assert_rows_equal_single_designs(case, study, sites, range(0, count, 80))
    for row in range(1000 if rounding == "exact" else 0):
        h, b, overflow, friction, bearing = (float(column[row]) for column in sites.values())
        found = study["section.downstream_slope"][row], study["section.upstream_slope"][row]
        assert (found if study["passed"][row] else None) == reference.standard_section(
            h, b, [3], overflow, 10.8, friction, bearing
        )


@pytest.mark.parametrize(
    ("name", "vary"),
    [
        (
            "abutment/tono-cl-0.6",
            {"foundation.shear_strength": [1, 45, 70], "levels.design_flood": [280, 290]},
        ),
        ("buttress/anchored-struts", {"section.bays": [6, 10, 90], "section.scheme": ["struts", "frame"]}),
        ("check-dam/type-2", {"section.upstream_slope.max": [0.2, 1]}),
    ],
)
def test_other_structures_and_continuous_dimensions_sweep_too(name, vary):
    case = shipped(name, **({"section__upstream_slope": {"min": 0, "max": 1}} if "check" in name else {}))
    study = danmen.sweep(case, vary)
    assert study["passed"].any()
    assert_rows_equal_single_designs(case, study, vary)


@pytest.mark.parametrize("slopes", [[0, 0.2, 0.4], [0.4, 0.2, 0]])
def test_the_low_dam_rule_follows_each_rows_own_back_slope(slopes):
    case, vary = shipped("check-dam/type-1"), {"section.upstream_slope": slopes, "section.height": [3, 4, 5]}
    assert_rows_equal_single_designs(case, danmen.sweep(case, vary), vary)


def test_a_swept_ground_class_replaces_the_cases_own_figures():
    study = danmen.sweep(
        shipped("check-dam/type-1", section__height=10), {"foundation.ground": ["岩盤", "clay"]}
    )
    assert study["passed"].tolist() == [True, False]
    both = shipped("check-dam/type-1", foundation__ground="clay", foundation__allowable_bearing=700)
    assert "above the value listed" in danmen.design(both).warnings[0]


@pytest.mark.parametrize("lang", ["en", "ja"])
def test_the_terminal_shows_a_section_table(run, lang):
    done = run(
        "sweep", TYPE_1, "--vary", "section.height=3:15:1", "--vary", "loads.type=1:5:1", "--lang", lang
    )
    assert done.exit_code == 0
    assert max(map(cell_len, done.stdout.splitlines())) <= 80
    section, mark = next(line for line in done.stdout.splitlines() if line.startswith(" 8.00")).split()[1:3]
    assert section == "0.20/0.40"
    assert f"{mark} {'ミドルサード' if lang == 'ja' else 'Middle third'}" in done.stdout


def test_the_three_formats_hold_the_same_rows(run, tmp_path):
    for suffix in ("csv", "xlsx", "json"):
        done = run(
            "sweep",
            TYPE_1,
            "--vary",
            "section.height=8,16",
            "--vary",
            "title==1+1,堰堤",
            "--out",
            tmp_path / f"a.{suffix}",
        )
        assert done.exit_code == 0
    from_json = json.loads((tmp_path / "a.json").read_text(encoding="utf-8"))["rows"]
    assert [(row["title"], row["concrete"], row["passed"]) for row in from_json] == [
        (title, *found) for found, title in itertools.product([(35.2, True), (None, False)], ["=1+1", "堰堤"])
    ]
    assert (tmp_path / "a.csv").read_bytes().startswith(b"\xef\xbb\xbfsection.height,title,")
    first = next(csv.DictReader((tmp_path / "a.csv").read_text(encoding="utf-8-sig").splitlines()))
    assert [first[key] for key in ("title", "section.upstream_slope", "passed")] == ["'=1+1", "0.4", "true"]
    sheet = openpyxl.load_workbook(tmp_path / "a.xlsx").active
    assert (sheet["B2"].value, sheet["B2"].data_type) == ("=1+1", "s")
    assert [[cell if cell != "" else None for cell in row.values()] for row in from_json] == [
        list(row) for row in sheet.values
    ][1:]


@pytest.mark.parametrize(
    ("vary", "words"),
    [
        (["section.height=1:14:0.000000001"], "more than the limit of 10,000,000"),
        (["section.height=1:14:0.001", "section.crest_width=1:3:0.001"], "more than the limit"),
        (["section.hieght=1,2"], "did you mean section.height"),
        (["section.height=9:3:1"], "start no greater than the stop"),
        (["section.height=3:9:0"], "step above 0"),
        (["section.height=3,,4"], "empty value"),
        (["section.height=3,tall"], "must be a number"),
        (["section.height=3", "section.height=4"], "given twice"),
        ([], "at least one"),
    ],
)
def test_bad_sweeps_are_refused(run, vary, words):
    done = run("sweep", TYPE_1, *(f"--vary={each}" for each in vary))
    assert done.exit_code == 2
    assert words in done.stderr


def test_an_interrupt_leaves_the_old_file_and_no_other(tmp_path, monkeypatch):
    def interrupted(*_):
        yield ("half",)
        raise KeyboardInterrupt

    (out := tmp_path / "rows.csv").write_text("old")
    monkeypatch.setattr(row_writers, "_rows", interrupted)
    with pytest.raises(KeyboardInterrupt):
        danmen.report(danmen.sweep(TYPE_1, {"section.height": [8]}), out)
    assert [(each, each.read_text()) for each in tmp_path.iterdir()] == [(out, "old")]


def test_progress_reaches_the_total():
    seen = []
    danmen.sweep(
        TYPE_1, {"section.height": "10:20:1", "loads.type": [1, 2]}, progress=lambda *pair: seen.append(pair)
    )
    assert seen == sorted(seen)
    assert seen[-1] == (22, 22)
