"""A study for the terminal, and with its figures for a report."""

from __future__ import annotations

from danmen.document.blocks import Document
from danmen.sheets.comparison import comparison_document
from danmen.sheets.studies import study_document
from danmen.studies.study import Study


def study_summary(study: Study) -> Document:
    return comparison_document(study) if study._kind == "compare" else study_document(study)
