"""A CSV or XLSX of sites, as people lay them out, to columns under their headers."""

from __future__ import annotations

import csv
import io
import itertools
import re
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from danmen.errors import InputError
from danmen.inputs.cases import field_at
from danmen.inputs.decoding import decode, read_bytes
from danmen.inputs.headers import Headers
from danmen.inputs.values import TURNED_INTO_TIME, folded, half_width
from danmen.text import Text

MOST_MEGABYTES = 100
MOST_ROWS = 1_000_000
MOST_COLUMNS = 500
_HEADER_WITHIN = 30
_BRACKETED = re.compile(r"[(\[][^()\[\]]*[)\]]")
_UNIT = re.compile(r"(?:[ckm]?m[23]?|kn|tf?|n|ha|deg|°|度|%)(?:/[a-z]{1,2}[23]?)?|")
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")
_DECIMAL = re.compile(r"(?:1\s*:\s*)?[+-]?\d+([.,])\d+(?:[eE][+-]?\d+)?")


class SiteTable(NamedTuple):
    columns: dict[str, Any]
    """Cells by header. A cell that cannot be trusted is an `InputError`."""
    keys: dict[str, str]
    notices: Sequence[str] = ()


def read_sites(path: Path, headers: Headers) -> SiteTable:
    data = read_bytes(path, MOST_MEGABYTES)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        cause = Text(
            "is an old .xls or a protected workbook; save it as .xlsx or CSV",
            "旧形式（.xls）か保護されたブックです。.xlsx か CSV で保存してください",
        )
        raise InputError(None, cause)
    if not data.startswith(b"PK\x03\x04"):
        rows, delimiter = _delimited(decode(data), headers)
        return _table(rows, headers, delimiter)
    from danmen.inputs.xlsx_cells import read_sheets

    sheets = read_sheets(data)
    with_sites = [name for name, rows in sheets.items() if _header_row(rows, headers)[0]] or list(sheets)
    table = _table(sheets[with_sites[0]], headers, None)
    notice = Text("Only the sheet {} was read, not {}", "シート {} のみ読み込みました（{} は対象外）")
    unread = [notice.format(with_sites[0], ", ".join(with_sites[1:]))] if with_sites[1:] else []
    return table._replace(notices=[*table.notices, *unread])


def _is_blank(cell: Any) -> bool:
    return cell is None or (isinstance(cell, str) and not cell.strip())


def _filled(rows: Iterable[list[Any]]) -> Iterable[list[Any]]:
    return (row for row in rows if not all(map(_is_blank, row)))


def _header_row(rows: Iterable[list[Any]], headers: Headers) -> tuple[int, int]:
    """How many keys the likeliest row names, and its place among the rows that are not empty."""
    top = list(itertools.islice(_filled(rows), _HEADER_WITHIN))
    scores = [
        len(
            {x for x in row[:MOST_COLUMNS] if isinstance(x, str) and (headers.knows(x) or headers.is_name(x))}
        )
        for row in top
    ]
    return (max(scores), scores.index(max(scores))) if scores else (0, 0)


def _delimited(text: str, headers: Headers) -> tuple[list[list[Any]], str]:
    if text.count("\n") > MOST_ROWS + _HEADER_WITHIN:
        raise InputError(
            None,
            Text("has more than the limit of {:,} rows", "上限の {:,} 行を超えています").format(MOST_ROWS),
        )
    text = re.sub(r'\A"?sep=."?\n', "", text)

    def score(delimiter: str) -> int:
        lines = itertools.islice(io.StringIO(text[:200_000]), 10 * _HEADER_WITHIN)
        return _header_row(
            csv.reader((line[:20_000] for line in lines), delimiter=delimiter, skipinitialspace=True), headers
        )[0]

    reader = None
    try:
        delimiter = max(",\t;|", key=score)
        reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True, strict=True)
        rows = list(reader)
    except csv.Error as error:
        raise InputError(
            f"line {reader.line_num}" if reader else None,
            Text(
                "is not valid CSV, perhaps for a stray quotation mark: {}",
                "CSV として読めません。余分な引用符がありませんか: {}",
            ).format(error),
        ) from None
    return rows, delimiter


def _table(grid: list[list[Any]], headers: Headers, delimiter: str | None) -> SiteTable:
    filled, start = list(_filled(grid)), _header_row(grid, headers)[1]
    _refuse_keys_above(filled[:start], headers)
    rows = filled[start:]
    if len(rows) < 2:
        raise InputError(
            None,
            Text("needs a row of headers and at least one site", "見出し行と 1 行以上のデータが必要です"),
        )
    names, rows = list(map(_one_line, rows[0])), rows[1:]
    if len(names) > MOST_COLUMNS:
        raise InputError(
            None,
            Text("has more than the limit of {} columns", "上限の {} 列を超えています").format(MOST_COLUMNS),
        )
    if len(rows) > 1 and (units := _units_of(names, rows[0])):
        pairs = itertools.zip_longest(names, units, fillvalue="")
        names = [name if half_width(name).endswith(unit) else name + unit for name, unit in pairs]
        rows = rows[1:]
    columns: dict[str, Any] = {}
    for place, name in enumerate(names):
        cells = [row[place] if place < len(row) else None for row in rows]
        if name in columns and headers.knows(name):
            raise InputError(name, Text("heads two columns", "同じ見出しの列が 2 つあります"))
        if name or not all(map(_is_blank, cells)):
            columns[name if name and name not in columns else f"{name} #{place + 1}".strip()] = cells
    keys = headers.keys_of(list(columns))
    _refuse_second_header({header: columns[header] for header in keys}, headers)
    numeric = [header for header, key in keys.items() if float in field_at(headers.case, key).accepts.scalars]
    _settle_decimal_marks({header: columns[header] for header in numeric}, delimiter)
    for header in numeric:
        if field_at(headers.case, keys[header]).key.slope:
            columns[header] = [
                InputError(header, TURNED_INTO_TIME.format(x)) if _is_time_serial(x) else x
                for x in columns[header]
            ]
    for header in columns.keys() - keys.keys():
        columns[header] = [None if isinstance(each, InputError) else each for each in columns[header]]
    too_long = Text(
        "the row has more cells than the header; is a comma a decimal mark?",
        "見出しより列数が多い行です。カンマが小数点になっていませんか",
    )
    for place, row in enumerate(rows):
        if len(row) > len(names) and not all(map(_is_blank, row[len(names) :])):
            columns[next(iter(keys))][place] = InputError(None, too_long)
    idle = [
        place
        for place, cells in enumerate(zip(*(columns[header] for header in keys), strict=True), 1)
        if all(map(_is_blank, cells))
    ]
    notice = Text(
        "These rows set no key, and so repeat the case: {}", "キーの値がなく、ケースのままで計算した行: {}"
    )
    return SiteTable(
        columns,
        keys,
        [notice.format(", ".join(map(str, idle[:10])) + ", ..." * (len(idle) > 10))] if idle else [],
    )


def _refuse_keys_above(rows: list[list[Any]], headers: Headers) -> None:
    """A title is passed over, but a key with something after it or under it was meant to count."""
    for row, below in zip(rows, [*rows[1:], []], strict=False):
        for place, cell in enumerate(row[:MOST_COLUMNS]):
            neighbours = [*row[place + 1 : place + 2], *below[place : place + 1]]
            if isinstance(cell, str) and headers.knows(cell) and not all(map(_is_blank, neighbours)):
                cause = Text(
                    "stands above the header, where it would go unused; keep to one table",
                    "見出し行より上にあり、計算に使われません。表は 1 つにしてください",
                )
                raise InputError(cell, cause)


def _refuse_second_header(columns: dict[str, list[Any]], headers: Headers) -> None:
    for header, cells in columns.items():
        for cell in sorted(each for each in set(cells) if isinstance(each, str) and not each[:1].isdigit()):
            if cell.strip() != header and (headers.knows(cell) or headers.is_name(cell)):
                cause = Text(
                    "holds another header, {}; keep to one table",
                    "別の見出し {} が含まれています。表は 1 つにしてください",
                )
                raise InputError(header, cause.format(cell))


def _units_of(names: list[str], row: list[Any]) -> list[str] | None:
    """In brackets, if the row under the header holds nothing else. A merged header repeats itself there."""
    texts = [
        "" if _is_blank(cell) or _one_line(cell) == name else half_width(str(cell)).strip()
        for name, cell in zip(names, row, strict=False)
    ]
    if not all(not text or _BRACKETED.fullmatch(text) or _UNIT.fullmatch(folded(text)) for text in texts):
        return None
    return [text if not text or _BRACKETED.fullmatch(text) else f"({text})" for text in texts]


def _one_line(cell: Any) -> str:
    return "" if cell is None else re.sub(r"\s*\n\s*", " ", str(cell)).strip()


def _is_time_serial(cell: Any) -> bool:
    """A spreadsheet reads 1:0.2 as a minute and 1:1 as an hour, which show as these fractions of a day."""
    try:
        seconds = float(cell) * 86_400
    except (TypeError, ValueError):
        return False
    return 59.9 <= seconds < 66 or (3599 < seconds < 3961 and abs(seconds - 60 * round(seconds / 60)) < 0.5)


def _settle_decimal_marks(columns: dict[str, list[Any]], delimiter: str | None) -> None:
    """8,5 is 8.5. Whether 1,200 is 1.2 follows from the other cells, and is refused where it does not."""
    texts = {
        each: half_width(each).strip()
        for cells in columns.values()
        for each in set(cells)
        if isinstance(each, str)
    }
    marks = {
        found[1]
        for text in texts.values()
        if (found := _DECIMAL.fullmatch(text)) and not _GROUPED.fullmatch(text)
    }
    if "," not in marks and (marks or delimiter != ";"):
        return
    unclear = Text(
        "{} may hold a decimal mark or a thousands separator", "{} の記号が小数点か桁区切りか判別できません"
    )

    def settled(header: str, cell: str) -> Any:
        text = texts[cell]
        if _GROUPED.fullmatch(text) and marks != {text[-4]}:
            return InputError(header, unclear.format(text))
        return text.replace(",", ".") if _DECIMAL.fullmatch(text) else cell

    for header, cells in columns.items():
        read = {each: settled(header, each) for each in set(cells) if isinstance(each, str)}
        cells[:] = [read.get(each, each) for each in cells]
