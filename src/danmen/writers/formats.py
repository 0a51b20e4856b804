"""Which writer a file name asks for."""

from __future__ import annotations

from collections.abc import Iterable
from pathlib import Path

from danmen.errors import InputError
from danmen.text import Text
from danmen.writers.files import check_target

ROW_FORMATS = (".csv", ".xlsx", ".json")
STUDY_FORMATS = ROW_FORMATS


def format_of(path: Path, formats: Iterable[str], inputs: Iterable[Path | None]) -> str:
    """The suffix, once it is known that such a file can be written there."""
    suffix, formats = path.suffix.lower(), list(dict.fromkeys(formats))
    if suffix not in formats:
        raise InputError(
            None,
            Text("must end in one of {}", "拡張子は {} のいずれかにしてください").format(", ".join(formats)),
            str(path),
        )
    check_target(path, inputs)
    return suffix
