"""Which key of the case a column's header means."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence

from danmen.errors import InputError
from danmen.inputs.cases import field_at
from danmen.inputs.values import closest, folded, half_width, same_unit
from danmen.model.case import QUANTITY_LABELS, Case, unit_in
from danmen.model.keys import dotted_fields
from danmen.text import Text

_NAMES = {"name", "site", "sitename", "名称", "名前", "ダム名", "施設名", "箇所名", "地点名"}
_WRITTEN = {*QUANTITY_LABELS, "cost", "passed", "governing", "error", "warnings"} - {
    "joints",
    "slope_area",
    "dam_concrete",
}
_WITH_UNIT = re.compile(r"(.*?)\s*[(\[【〔]([^()\[\]]*)[)\]】〕]", re.DOTALL)
_NEAR = 0.75


class Headers:
    def __init__(self, case: Case) -> None:
        self.case = case
        self.fields = {
            key: each for key, each in dotted_fields(type(case)).items() if key not in ("format", "structure")
        }
        self.meanings: dict[str, set[str]] = {}
        for dotted, field in self.fields.items():
            key = field.key
            labels = (key.en, key.ja, *key.aliases)
            # A bare "concrete" or "steel" is a result, so prices go by their full keys.
            short = () if dotted.startswith("prices.") else (dotted.rpartition(".")[2],)
            for name in (dotted, *short, *labels, *(label + key.symbol for label in labels)):
                self.meanings.setdefault(folded(name), set()).add(dotted)

    @staticmethod
    def is_name(header: str) -> bool:
        return folded(header) in _NAMES

    def _split(self, header: str) -> tuple[str, str | None]:
        """The name and its unit. Brackets may also be part of a name."""
        parts = _WITH_UNIT.fullmatch(half_width(header).strip())
        return (parts[1], parts[2]) if parts and folded(header) not in self.meanings else (header, None)

    def knows(self, header: str) -> bool:
        return folded(self._split(header)[0]) in self.meanings or bool(
            re.fullmatch(r"[a-z_]+\.[a-z_]+[\w.\[\]]*", header)
        )

    def keys_of(self, headers: Sequence[str]) -> dict[str, str]:
        """The key of each header that has one. One that nearly has is an error, since its column would go unused."""
        keys = {header: key for header in headers if (key := self._key_of(header))}
        for key, count in Counter(keys.values()).items():
            if count > 1:
                twice = ", ".join(header for header in keys if keys[header] == key)
                raise InputError(
                    twice,
                    Text("these columns all set {}", "これらの列はいずれも {} を指定しています").format(key),
                )
        if not keys:
            example = next(key for key in self.fields if key.startswith("section."))
            raise InputError(
                None,
                Text(
                    "no column is a key of the case, such as {}",
                    "ケースのキー（{} など）に当たる列がありません",
                ).format(example),
            )
        return keys

    def _key_of(self, header: str) -> str | None:
        if self.is_name(header):
            return None
        if folded(header) in _WRITTEN:
            cause = Text(
                "is a column of results; remove it, or head an input with its full key, such as materials.concrete",
                "結果の列名です。削除するか、入力であれば materials.concrete のように完全なキーを見出しにしてください",
            )
            raise InputError(header, cause)
        name, unit = self._split(header)
        meant = sorted(self.meanings.get(folded(name), ()))
        if len(meant) > 1:
            raise InputError(
                header,
                Text(
                    "may mean {}; use the full key", "{} のどれか判別できません。完全なキーを使ってください"
                ).format(", ".join(meant)),
            )
        if meant:
            self._check_unit(header, meant[0], unit)
            return meant[0]
        tables = {key.partition(".")[0] for key in self.fields if "." in key}
        if "." in name and closest(name.partition(".")[0], tables, _NEAR):
            field_at(self.case, name)
            return name
        if likely := self._nearly(name):
            cause = Text(
                "is nearly a key; did you mean {}? If not, give the column a less similar name",
                "キーに似た列名です。{} の誤りではありませんか。別の内容なら紛らわしくない名前にしてください",
            )
            raise InputError(header, cause.format(f"{likely} ({self.fields[likely].key.ja})"))
        return None

    def _nearly(self, name: str) -> str | None:
        text = folded(name)
        if near := closest(text, self.meanings, _NEAR):
            return min(self.meanings[near])
        words = set(re.split(r"[\W_]+", name.casefold()))
        for dotted, field in self.fields.items():
            key = field.key
            trade_terms = [
                folded(each) for each in (key.ja, *key.aliases) if len(each) > 1 and not each.isascii()
            ]
            is_input = "." in dotted and not dotted.startswith("prices.")
            if is_input and (text == folded(key.symbol) != "" or any(each in text for each in trade_terms)):
                return dotted
            if (
                dotted.startswith(("section.", "loads."))
                and set(dotted.partition(".")[2].split("_")) <= words
            ):
                return dotted
        return None

    def _check_unit(self, header: str, dotted: str, unit: str | None) -> None:
        key = self.fields[dotted].key
        own = unit_in(self.case, key.unit)
        bare = ("", "無次元", "1:n", "1:m", "1~5", folded(key.symbol))
        if unit is None or same_unit(unit, own) or (not own and folded(unit) in bare):
            return
        cause = Text("{} is in {} in this case, not in {}", "このケースの {} の単位は {} です（見出しは {}）")
        raise InputError(header, cause.format(dotted, own or Text("no unit", "無次元"), unit))
