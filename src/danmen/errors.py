"""The one error that a user can mend."""

from __future__ import annotations

from danmen.text import Text, join_texts


class InputError(ValueError):
    """Bad input or an unusable output path. The message names the file, the key and the cause."""

    def __init__(self, key: str | None, cause: str, file: str | None = None) -> None:
        super().__init__(key, cause, file)
        self.key = key
        self.cause = cause
        self.file = file

    @property
    def message(self) -> Text:
        return join_texts((part for part in (self.file, self.key, self.cause) if part), ": ", ": ")

    def in_file(self, file: object) -> InputError:
        """The same error, naming `file` unless it names one already."""
        return InputError(self.key, self.cause, self.file or (str(file) if file else None))

    def __str__(self) -> str:
        return str(self.message)
