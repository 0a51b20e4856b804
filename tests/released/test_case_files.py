"""A case file saved with a release opens whole, and every key that it could hold still means the same."""

import math
import re
import tomllib
from collections import Counter

import pytest

import danmen
from tests.released import facts
from tests.released.releases import HERE, each_of, expected_facts, recorded, result_of

each_file = each_of("release", lambda name, digest: name.endswith(".toml"))
each_structure = each_of("schema-defs", lambda name, definitions: name != "all")


def lost(given, held, key=""):
    """The keys of `given` whose values are not in `held`, which is a loaded case or plain data."""
    if isinstance(given, dict):
        get = held.get if isinstance(held, dict) else lambda name: getattr(held, name, None)
        return [each for name, value in given.items() for each in lost(value, get(name), f"{key}.{name}")]
    if isinstance(given, list) and isinstance(held, list | tuple) and len(given) == len(held):
        pairs = enumerate(zip(given, held, strict=True), 1)
        return [each for place, pair in pairs for each in lost(*pair, f"{key}[{place}]")]
    # A migration raises the version.
    kept = held is not None and (held >= given if key == ".format" else held == given)
    return [] if kept else [f"{key[1:]}: was {given!r}, is {held!r}"]


def comments(text):
    pieces = re.findall(r""""(?:[^"\\\n]|\\.)*"|'[^'\n]*'|#.*""", text)
    return Counter(each.rstrip() for each in pieces if each.startswith("#"))


def settled(data, section):
    """`data` with each dimension that was left to the search replaced by the one found."""
    data = {name: dict(value) if isinstance(value, dict) else value for name, value in data.items()}
    for name, value in data.get("section", {}).items():
        if isinstance(value, dict | list):
            data["section"][name] = section[name]
    if isinstance(data.get("spillway", {}).get("bottom_width"), dict | list):
        data["spillway"]["bottom_width"] = section["spillway_width"]
    return data


@each_file
def test_a_file_opens_whole(release, name):
    path = HERE / release / name
    assert lost(tomllib.loads(path.read_text(encoding="utf-8")), danmen.load(path)) == []


@each_file
def test_saving_it_again_keeps_its_values_and_comments(release, name, tmp_path):
    result = result_of(release, name)
    case = name if name in recorded(release, "results") else name.replace(".ja.", ".en.")
    if not expected_facts(release, case)["passed"]:
        with pytest.raises(danmen.InputError):
            danmen.save(result, tmp_path / "again.toml")
        return
    danmen.save(result, tmp_path / "again.toml")
    before, after = (
        each.read_text(encoding="utf-8") for each in (HERE / release / name, tmp_path / "again.toml")
    )
    given = settled(tomllib.loads(before), result.section)
    assert lost(given, tomllib.loads(after)) == []
    assert lost(given, danmen.load(tmp_path / "again.toml")) == []
    assert comments(before) - comments(after) == Counter()


def released_keys(release, structure):
    entries = recorded(release, "keys").items()
    return {name.split()[1]: each for name, each in entries if name.split()[0] == structure}


def ends(key):
    low, high = key.get("range", (-math.inf, None))
    return low, math.inf if high is None else high


def narrowed(old, new):
    """In what a key takes less than it did, or means something else."""
    kept = {
        "forms": set(old["forms"]) <= set(new["forms"]),
        "required": new.get("required", False) <= old.get("required", False),
        "default": old.get("required") or new.get("default") == old.get("default"),
        "unit": new.get("unit") == old.get("unit"),
        "range": ends(new)[0] <= ends(old)[0] and ends(old)[1] <= ends(new)[1],
        "choices": "choices" not in new or ("choices" in old and set(old["choices"]) <= set(new["choices"])),
    }
    return [
        f"{fact} was {old.get(fact)!r}, is {new.get(fact)!r}" for fact, holds in kept.items() if not holds
    ]


@each_structure
def test_a_key_keeps_its_forms_default_unit_range_and_choices(release, name):
    released, now = released_keys(release, name), facts.case_keys(name)
    assert [key for key in released if key not in now] == []
    # A migration raises the version that a new file has.
    now["format"]["default"] = released["format"]["default"]
    assert [f"{key}: {each}" for key, old in released.items() for each in narrowed(old, now[key])] == []
    # A reference whose layout could not be read would make every range look unbounded.
    assert "range" in now["prices.items[].price"]


@each_structure
def test_no_new_key_is_required_in_a_released_table(release, name):
    released = released_keys(release, name)
    added = [
        key for key, each in facts.case_keys(name).items() if each.get("required") and key not in released
    ]
    assert [key for key in added if key.rpartition(".")[0].removesuffix("[]") in ("", *released)] == []


@each_structure
def test_a_site_table_keeps_its_headers(release, name):
    case = danmen.load(HERE / release / f"templates/{name}.en.toml")
    pairs = [
        (header, key)
        for key, old in released_keys(release, name).items()
        for header in old.get("headers", ())
    ]
    assert pairs
    assert [pair for pair in pairs if not facts.header_sets(case, *pair)] == []
