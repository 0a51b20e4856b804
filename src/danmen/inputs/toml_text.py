"""TOML in and out, forgiving what a Japanese keyboard does to it."""

from __future__ import annotations

import itertools
import re
import tomllib
from collections.abc import Mapping, MutableMapping
from typing import Any

from danmen.errors import InputError
from danmen.inputs.values import half_width
from danmen.text import Text

MOST_NESTING = 20

_LITERAL = re.compile(
    r"""("{3}(?s:.*?)"{3}|'{3}(?s:.*?)'{3}|"(?:[^"\\\n]|\\.)*"|'[^'\n]*'|[“”＂][^“”＂"\n]*[“”＂]|[#＃].*)"""
)
_BARE_VALUE = re.compile(r"^([ \t]*[\w.-]+[ \t]*=[ \t]*)([^\s\[{]+)(?=[ \t]*$)", re.MULTILINE)
_BARE_ITEM = re.compile(r"(?<=[\[,=])([ \t]*)(\d+:[\d.]+|\d型)(?=[ \t]*[,\]}])")


def parse(text: str) -> tuple[dict[str, Any], str]:
    """The data, and the text that gave it: `text` itself unless it had to be mended."""
    brackets = re.findall(r"[\[\]{}]", _LITERAL.sub("", text))
    depth = max(itertools.accumulate(1 if each in "[{" else -1 for each in brackets), default=0)
    if depth > MOST_NESTING or re.search(rf"(?:\.[\w-]+){{{MOST_NESTING}}}", text):
        raise InputError(
            None, Text("is nested more than {} deep", "入れ子が {} 段を超えています").format(MOST_NESTING)
        )
    try:
        return tomllib.loads(text), text
    except ValueError:
        mended = _mend(text)
    try:
        return tomllib.loads(mended), mended
    except ValueError as error:
        place = re.search(r"line (\d+)", str(error))
        line = f": {text.split(chr(10))[int(place[1]) - 1].strip()[:60]}" if place else ""
        raise InputError(
            None, Text("is not valid TOML: {}{}", "TOML として読めません: {}{}").format(error, line)
        ) from None


def parse_value(text: str) -> Any:
    """The value of `--set KEY=VALUE`: TOML, or else the text itself."""
    try:
        data, _ = parse(f"value = {text}")
    except InputError:
        return text
    return data["value"] if len(data) == 1 else text


def _mend(text: str) -> str:
    """Outside strings and comments: full-width signs to ASCII, and quotes around 1:0.2 or ２型."""
    parts = _LITERAL.split(text)
    for place, part in enumerate(parts):
        if place % 2 == 0:
            plain = _BARE_ITEM.sub(r'\1"\2"', half_width(part).replace("、", ","))
            parts[place] = _BARE_VALUE.sub(_quoted, plain)
        elif part[0] in "“”＂":
            parts[place] = f'"{part[1:-1]}"'
        elif part[0] == "＃":
            parts[place] = "#" + part[1:]
    return "".join(parts)


def _quoted(assignment: re.Match[str]) -> str:
    try:
        tomllib.loads(assignment[0])
    except ValueError:
        return assignment[0] if re.search("[\"'\\\\]", assignment[2]) else f'{assignment[1]}"{assignment[2]}"'
    return assignment[0]


def rewrite(text: str, data: Mapping[str, Any]) -> str:
    """`text` changed to hold exactly `data`, with its comments and layout kept."""
    import tomlkit

    def update(table: MutableMapping[str, Any], wanted: Mapping[str, Any]) -> None:
        for name in [name for name in table if name not in wanted]:
            del table[name]
        for name, value in wanted.items():
            if isinstance(value, Mapping) and isinstance(table.get(name), MutableMapping):
                update(table[name], value)
            elif isinstance(value, Mapping) and "min" in value:
                table[name] = tomlkit.inline_table()
                table[name].update(value)
            elif isinstance(value, Mapping):
                table[name] = tomlkit.table()
                update(table[name], value)
            elif name not in table or table[name] != value:
                table[name] = value

    document = tomlkit.parse(text)
    update(document, data)
    rewritten = tomlkit.dumps(document)
    # An unusual layout must cost the comments, never a value.
    return rewritten if not text or _holds(rewritten, data) else rewrite("", data)


def _holds(text: str, data: Mapping[str, Any]) -> bool:
    try:
        return tomllib.loads(text) == data
    except ValueError:
        return False
