"""A table of sites in; the same rows with their designs out."""

from __future__ import annotations

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np

from danmen.errors import InputError
from danmen.inputs.headers import Headers
from danmen.inputs.site_tables import SiteTable, read_sites
from danmen.model.case import Case
from danmen.studies.designer import design_rows
from danmen.studies.overrides import objects, read_override
from danmen.studies.study import Column, Progress, Study
from danmen.text import Text, join_texts


def batch_case(case: Case, sites: Path | Mapping[str, Any], progress: Progress | None = None) -> Study:
    path = sites if isinstance(sites, Path) else None
    try:
        table = read_sites(sites, Headers(case)) if isinstance(sites, Path) else _from_columns(case, sites)
    except InputError as error:
        raise error.in_file(path) from None
    overrides = {
        header: read_override(case, key, table.columns[header]) for header, key in table.keys.items()
    }
    rows = design_rows(case, list(overrides.values()), len(next(iter(table.columns.values()))), progress)
    inputs: dict[str, Column] = {}
    for header, cells in table.columns.items():
        as_typed = cells if isinstance(cells, np.ndarray) else objects(cells)
        inputs[header] = overrides[header].column(cells) if header in overrides else as_typed
    carried = [header for header in table.columns if header not in table.keys and not Headers.is_name(header)]
    notice = Text(
        "Not keys of the case, and carried through unused: {}",
        "ケースのキーではないため、計算に使わずそのまま出力する列: {}",
    )
    notices = [*table.notices, *([notice.format(join_texts(carried))] if carried else [])]
    return Study(
        "batch",
        [case],
        rows.columns(inputs),
        notices=notices,
        table=path,
        labels=rows.labels,
        units=rows.units,
        unchecked=rows.unchecked,
        conditions=rows.meanings,
    )


def _from_columns(case: Case, sites: Mapping[str, Any]) -> SiteTable:
    columns = {}
    for header, cells in sites.items():
        cells = cells if isinstance(cells, list | tuple) else np.asarray(cells)
        if isinstance(cells, np.ndarray) and cells.ndim != 1:
            raise InputError(header, Text("must be a column of values", "値の列（1 次元）が必要です"))
        columns[str(header)] = cells
    keys = Headers(case).keys_of(list(columns))
    if len({len(cells) for cells in columns.values()}) > 1:
        lengths = ", ".join(f"{header} {len(cells)}" for header, cells in columns.items())
        raise InputError(
            None, Text("the columns differ in length: {}", "列の長さが一致しません: {}").format(lengths)
        )
    return SiteTable(columns, keys)
