"""The rows of a study as CSV, XLSX or JSON, a chunk at a time."""

from __future__ import annotations

import csv
import json
import math
import re
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any, TextIO

import numpy as np

from danmen.errors import InputError
from danmen.model.case import FORMAT
from danmen.model.result import to_json
from danmen.studies.study import Column, Study, row_count
from danmen.text import Language, Text, say

MOST_XLSX_ROWS = 1_048_575
_CHUNK = 50_000
_PLAIN_NUMBER = re.compile(r"[+-]?\d+(\.\d+)?")


def _plain(value: Any, lang: Language) -> Any:
    """None, a bool, a finite number or text."""
    value = value.item() if isinstance(value, np.generic) else value
    if isinstance(value, str):
        return say(value, lang)
    if isinstance(value, float) and not math.isfinite(value):
        return None
    if isinstance(value, list | dict):
        return json.dumps(to_json(value, lang), ensure_ascii=False)
    return value if value is None or isinstance(value, int | float) else str(value)


def _converted(column: Column, convert: Callable[[Any], Any]) -> list[Any]:
    """Columns repeat themselves, so each distinct value is converted once."""
    if column.dtype != object:
        distinct, places = np.unique(column, return_inverse=True)
        return list(np.fromiter(map(convert, distinct.tolist()), object, len(distinct))[places].tolist())
    values = column.tolist()
    known = {
        identity: convert(value)
        for identity, value in dict(zip(map(id, values), values, strict=True)).items()
    }
    return [known[id(value)] for value in values]


def _rows(study: Study, lang: Language, encode: Callable[[Any], Any]) -> Iterator[tuple[Any, ...]]:
    for start in range(0, row_count(study), _CHUNK):
        parts = (column[start : start + _CHUNK] for column in study.values())
        yield from zip(
            *(_converted(part, lambda value: encode(_plain(value, lang))) for part in parts), strict=True
        )


def _csv_cell(value: Any) -> str:
    if isinstance(value, str):
        # A spreadsheet would run these as formulas; the apostrophe keeps them text.
        runs = value.lstrip().startswith(tuple("=+-@＝＋－＠")) and not _PLAIN_NUMBER.fullmatch(value)
        return "'" + value if runs else value
    return "" if value is None else str(value).lower()


def write_csv(study: Study, path: Path, lang: Language) -> None:
    """With a byte-order mark, without which Japanese Excel reads UTF-8 as cp932."""
    with path.open("w", encoding="utf-8-sig", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(map(_csv_cell, study))
        writer.writerows(_rows(study, lang, _csv_cell))


def stream_json(study: Study, file: TextIO, lang: Language, *, ascii_only: bool = False) -> None:
    def dumps(value: Any) -> str:
        return json.dumps(value, ensure_ascii=ascii_only)

    head = {"format": FORMAT, "units": study._units, "notices": to_json(study.notices, lang)}
    line = "\n  {" + ", ".join(dumps(name).replace("%", "%%") + ": %s" for name in study) + "}"
    file.write(dumps(head)[:-1] + ', "rows": [')
    file.writelines(
        ("," if place else "") + line % row for place, row in enumerate(_rows(study, lang, dumps))
    )
    file.write("\n]}\n")


def write_json(study: Study, path: Path, lang: Language) -> None:
    with path.open("w", encoding="utf-8") as file:
        stream_json(study, file, lang)


def write_xlsx(study: Study, path: Path, lang: Language) -> None:
    import openpyxl
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    if row_count(study) > MOST_XLSX_ROWS:
        raise InputError(
            None,
            Text(
                "a worksheet holds {:,} rows at most; write CSV",
                "シートの上限は {:,} 行です。CSV に出力してください",
            ).format(MOST_XLSX_ROWS),
        )
    book = openpyxl.Workbook(write_only=True)
    sheet = book.create_sheet("danmen")

    def text_cell(text: str, *, bold: bool = False) -> Any:
        cell = WriteOnlyCell(sheet, ILLEGAL_CHARACTERS_RE.sub(" ", text))
        cell.data_type = "s"
        if bold:
            cell.font = Font(bold=True)
        return cell

    sheet.freeze_panes = "A2"
    for place, name in enumerate(study, 1):
        sheet.column_dimensions[get_column_letter(place)].width = max(len(name.encode("utf-8")) + 2, 16)
    sheet.append([text_cell(name, bold=True) for name in study])
    for row in _rows(study, lang, lambda value: None if value == "" else value):
        sheet.append([text_cell(value) if isinstance(value, str) else value for value in row])
    book.save(path)


ROW_WRITERS = {".csv": write_csv, ".xlsx": write_xlsx, ".json": write_json}
