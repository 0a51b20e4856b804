"""A program written against a release finds its names, arguments, commands and exit statuses."""

import json
import shutil
from functools import cache

import pytest

import danmen
from tests.released import facts
from tests.released.releases import HERE, each_of, each_release, recorded, types_kept

POSITIONAL = ("POSITIONAL_ONLY", "POSITIONAL_OR_KEYWORD")


@cache
def samples(release):
    return facts.samples(HERE / release)


def assert_takes_the_same_calls(released, function):
    now = facts.parameters(function)
    by_name = {name: rest for name, *rest in now}
    in_order = [name for name, kind, *_ in released if kind in POSITIONAL]
    assert [name for name, kind, *_ in now if kind in POSITIONAL][: len(in_order)] == in_order
    for name, kind, *default in released:
        assert name in by_name
        kind_now, *default_now = by_name.pop(name)
        assert kind_now in (kind, "POSITIONAL_OR_KEYWORD"), name
        assert not default or default_now == default, name
    assert [name for name, (kind, *default) in by_name.items() if not default and "VAR_" not in kind] == []


@each_of("library")
def test_a_public_name_keeps_its_type_or_its_parameters(release, name):
    owner, _, attribute = name.rpartition(":")
    assert owner or name in danmen.__all__
    value = getattr(samples(release)[owner] if owner else danmen, attribute)
    released = recorded(release, "library")[name]
    if isinstance(released, list):
        assert_takes_the_same_calls(released, value)
    elif released == "class":
        assert isinstance(value, type)
    else:
        assert types_kept(released, facts.kind_of(value))


@each_release
def test_the_public_classes_are_those_that_the_functions_give(release):
    found = samples(release)
    for name in ("Result", "Problem", "Study", "InputError"):
        assert isinstance(found[name], getattr(danmen, name))
    assert isinstance(found["Study"], dict)
    assert isinstance(found["InputError"], ValueError)
    assert found["InputError"].key == "section.height"
    assert [type(each) for each in found["Study"].results] == [danmen.Result] * 2


@each_of("commands")
def test_a_command_keeps_its_arguments_and_flags(release, name):
    released, now = recorded(release, "commands")[name], facts.commands()[name]
    count = len(released["arguments"])
    for old, new in zip(released["arguments"], now["arguments"][:count], strict=True):
        assert new["required"] <= old["required"], old["name"]
        assert new["many"] >= old["many"], old["name"]
    for flag, old in released["flags"].items():
        assert flag in now["flags"]
        new = now["flags"][flag]
        assert new["takes"] == old["takes"] or (old["takes"], new["takes"]) == ("value", "values"), flag
        assert new["required"] <= old["required"], flag
        assert new["default"] == old["default"], flag
    added = [each for flag, each in now["flags"].items() if flag not in released["flags"]]
    assert [each for each in (*now["arguments"][count:], *added) if each["required"]] == []


@each_of("command-lines")
def test_a_command_line_keeps_its_exit_status_and_its_output(release, name, run, tmp_path, monkeypatch):
    released = recorded(release, "command-lines")[name]
    monkeypatch.chdir(copy := shutil.copytree(HERE / release, tmp_path / "copy"))
    before = set(copy.iterdir())
    done = run(*name.split())
    assert done.exit_code == released["status"], done.stderr
    assert sorted(each.name for each in set(copy.iterdir()) - before) == released["writes"]
    if "prints" in released:
        assert set(released["prints"]) <= set(json.loads(done.stdout))


@each_of("schema-defs")
def test_the_schema_keeps_the_names_of_its_definitions(release, name):
    now = danmen.schema(None if name == "all" else name)["$defs"]
    assert [each for each in recorded(release, "schema-defs")[name] if each not in now] == []


@pytest.mark.parametrize(
    "function", [lambda case, lang="en", *, more=1: 0, lambda case=None, lang="en", more=1, **rest: 0]
)
def test_a_function_may_gain_optional_parameters(function):
    assert_takes_the_same_calls(facts.parameters(lambda case, lang="en": 0), function)


@pytest.mark.parametrize(
    "function",
    [
        lambda source, lang="en": 0,
        lambda case, lang="ja": 0,
        lambda case, lang: 0,
        lambda case, more=1, lang="en": 0,
        lambda case, *, lang="en": 0,
        lambda case, /, lang="en": 0,
        lambda case, lang="en", *, more: 0,
    ],
)
def test_any_other_change_of_parameters_is_a_break(function):
    with pytest.raises(AssertionError):
        assert_takes_the_same_calls(facts.parameters(lambda case, lang="en": 0), function)
