"""What a result covers, and what it does not."""

from __future__ import annotations

from danmen.document.blocks import Block, Heading, Paragraph, Row, Table
from danmen.model.failure_modes import Coverage, Status
from danmen.model.result import Result
from danmen.studies.study import Study
from danmen.text import Text, join_texts

STATUSES: dict[Status, Text] = {
    "checked": Text("Checked", "照査済み"),
    "advised": Text("Advised", "推奨照査"),
    "not_checked": Text("Not checked", "照査していない項目"),
    "not_applicable": Text("Not applicable", "該当なし"),
}


def _with_status(result: Result, status: Status) -> list[Coverage]:
    return [each for each in result.failure_modes if each.status == status]


def _labels(modes: list[Coverage]) -> Text:
    return join_texts((each.label for each in modes), "; ", "、")


def not_checked(result: Result) -> list[Block]:
    """For the terminal, with those that share a reason together."""
    by_reason: dict[str, list[str]] = {}
    for each in _with_status(result, "not_checked"):
        key = Text(" ({})", "（{}）").format(each.key) if each.key else ""
        by_reason.setdefault(each.reason, []).append(each.label + key)
    lines = (
        Text("{}: {}.", "{}：{}。").format(join_texts(labels, "; "), why) for why, labels in by_reason.items()
    )
    return [Heading(STATUSES["not_checked"]), *(Paragraph(each, "note") for each in lines)]


def not_checked_in_brief(result: Result) -> Paragraph:
    text = Text("Not checked: {}.", "照査していない項目：{}。")
    return Paragraph(text.format(_labels(_with_status(result, "not_checked"))), "note")


def not_checked_in_rows(study: Study) -> list[Block]:
    text = Text("Not checked, in some or all of these: {}.", "照査していない項目（一部または全部の行）：{}。")
    return [Paragraph(text.format(join_texts(study._unchecked, "; ")), "note")] if study._unchecked else []


def coverage_chapter(result: Result) -> list[Block]:
    labels = {check.name: check.rule.label for check in (*result.checks, *result.advised)}
    rows = []
    for status, title in STATUSES.items():
        if modes := _with_status(result, status):
            rows.append(Row([title], "group"))
            for each in modes:
                reason = each.reason + Text(" ({})", "（{}）").format(each.key) if each.key else each.reason
                rows.append(Row([each.label, reason or join_texts(labels[name] for name in each.checks)]))
    header = [
        Text("Failure mode", "破壊形態・検討項目"),
        Text("Checks, or why there is none", "照査項目、または照査しない理由"),
    ]
    return [Heading(Text("What the verdict covers", "判定の範囲")), Table(header, rows)]
