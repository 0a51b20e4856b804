"""The records stay as they were made, and a correction is the only way round one."""

import pytest

from tests.released import facts, record
from tests.released.corrections import CORRECTIONS, GONE, Correction
from tests.released.releases import HERE, RELEASES, breaks, each_release, expected_facts, fault_of, recorded

DAM = "cases/check-dam/type-1.toml"
SLOPE = Correction("format-1", DAM, "section.upstream_slope", 0.45, "An example.")


def test_the_first_release_is_found():
    assert "format-1" in RELEASES


@each_release
def test_no_frozen_file_was_edited(release):
    digests = {file: each for file, each in recorded(release, "release").items() if file != "version"}
    assert {file: facts.digest(HERE / release / file) for file in digests} == digests


def test_the_recorder_refuses_a_folder_that_exists(tmp_path, capsys):
    with pytest.raises(SystemExit):
        record.main([str(tmp_path)])
    assert "exists already" in capsys.readouterr().err
    assert list(tmp_path.iterdir()) == []


def test_every_correction_changes_one_recorded_fact():
    assert [(each, fault_of(each)) for each in CORRECTIONS if fault_of(each)] == []
    assert len({each[:3] for each in CORRECTIONS}) == len(CORRECTIONS)


@pytest.mark.parametrize(
    ("change", "fault"),
    [
        ({}, None),
        ({"release": "format-0"}, "names no released case"),
        ({"case": "cases/none.toml"}, "names no released case"),
        ({"fact": "section.none"}, "names no recorded fact"),
        ({"right": 0.4}, "does not differ from the record"),
        ({"why": " "}, "gives no reason"),
    ],
)
def test_an_idle_correction_is_refused(change, fault):
    assert fault_of(SLOPE._replace(**change)) == fault


def test_a_correction_replaces_the_released_value():
    released, corrected = expected_facts("format-1", DAM, []), expected_facts("format-1", DAM, [SLOPE])
    assert breaks(DAM, corrected, released) == ["section.upstream_slope: was 0.45, is 0.4"]
    assert breaks(DAM, corrected, released | {SLOPE.fact: 0.45}) == []


def test_a_corrected_json_path_takes_the_keys_under_it_along():
    path = "json.search.next_cheaper"
    corrected = expected_facts("format-1", DAM, [SLOPE._replace(fact=path, right="null")])
    assert {fact: each for fact, each in corrected.items() if fact.startswith(path)} == {path: "null"}


def test_a_fact_corrected_as_gone_must_be_gone():
    assert breaks(DAM, {"checks.a.b": GONE}, {}) == []
    assert breaks(DAM, {"checks.a.b": GONE}, {"checks.a.b": [1, 2, "m"]}) != []


def test_what_was_not_checked_may_go_only_once_it_is_checked():
    assert breaks(DAM, {"not_checked.uplift": True}, {}, {"uplift"}) == []
    assert breaks(DAM, {"not_checked.uplift": True}, {}, {"sliding"}) != []


@pytest.mark.parametrize(
    ("document", "kept"),
    [
        ({"items": [{"size": 2.5, "new": 1}], "new": 1}, True),
        ({"items": []}, True),
        ({"items": [{"width": 1.5}]}, False),
        ({"items": [{"size": "1.5"}]}, False),
        ({"items": [{"size": 1.5}, {"size": None}]}, False),
        ({}, False),
    ],
)
def test_json_may_gain_keys_but_not_lose_or_retype_them(document, kept):
    released = facts.json_types({"items": [{"size": 1.5}]})
    assert (breaks(DAM, released, facts.json_types(document)) == []) is kept
