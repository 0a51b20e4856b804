"""The cells of an XLSX, as a person sees them."""

from __future__ import annotations

import io
import re
import warnings
import zipfile
from typing import Any

import openpyxl

from danmen.errors import InputError
from danmen.text import Text

MOST_UNPACKED_MEGABYTES = 100
_MOST_CELLS = 10_000_000
_NO_VALUE = Text(
    "the formula has no stored value; open the workbook in Excel and save it",
    "数式の計算結果が保存されていません。Excel で開いて保存し直してください",
)


def read_sheets(data: bytes) -> dict[str, list[list[Any]]]:
    """The visible sheets. Formulas give their stored values, and cells merged downwards repeat theirs."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            if sum(each.file_size for each in archive.infolist()) > MOST_UNPACKED_MEGABYTES * 1_000_000:
                cause = Text(
                    "unpacks to more than the limit of {} MB; save it as CSV",
                    "展開後のサイズが上限の {} MB を超えます。CSV で保存してください",
                )
                raise InputError(None, cause.format(MOST_UNPACKED_MEGABYTES))
            # Programs that write formulas without computing them store 0, and set this flag.
            uncomputed = bool(re.search(rb'fullCalcOnLoad="(1|true)"', archive.read("xl/workbook.xml")))
        with warnings.catch_warnings(action="ignore"):
            book = openpyxl.load_workbook(io.BytesIO(data))
            visible = [
                sheet for sheet in book.worksheets if sheet.sheet_state == "visible"
            ] or book.worksheets
            has_formulas = any(cell.data_type == "f" for sheet in visible for cell in sheet._cells.values())
            stored = openpyxl.load_workbook(io.BytesIO(data), data_only=True) if has_formulas else book
        return {sheet.title: _rows(sheet, stored[sheet.title], uncomputed) for sheet in visible} or {"": []}
    except InputError:
        raise
    # A damaged archive fails in zipfile, zlib, the XML parser or openpyxl, each in its own way.
    except Exception as error:
        raise InputError(
            None,
            Text("is not a readable .xlsx workbook ({})", ".xlsx ブックとして読めません（{}）").format(
                type(error).__name__
            ),
        ) from None


def _rows(sheet: Any, stored: Any, uncomputed: bool) -> list[list[Any]]:
    cells = {}
    # iter_rows would make every cell out to the last formatted one, which may be in row 1,048,576.
    for place, cell in sheet._cells.items():
        value = cell.value
        if cell.data_type == "f":
            result = stored.cell(*place)
            value = result.value
            if (value is None and result.data_type == "n") or (uncomputed and value == 0):
                value = InputError(cell.coordinate, _NO_VALUE)
        if value is not None:
            cells[place] = value
    rows, columns = (sorted({place[axis] for place in cells}) for axis in (0, 1))
    for merged in sheet.merged_cells.ranges:
        if (top := (merged.min_row, merged.min_col)) in cells:
            cells |= {
                (row, merged.min_col): cells[top] for row in rows if merged.min_row < row <= merged.max_row
            }
    if len(rows) * len(columns) > _MOST_CELLS:
        raise InputError(
            sheet.title,
            Text("has more than the limit of {:,} cells", "上限の {:,} セルを超えています").format(
                _MOST_CELLS
            ),
        )
    return [[cells.get((row, column)) for column in columns] for row in rows]
