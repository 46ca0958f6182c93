"""What a compilation reads: the text that is checked, and the files that it imports."""

import os
from collections.abc import Mapping
from pathlib import Path

from slint_dsl.source import encoding
from slint_engine.support.records import record


def canonical(path: str | os.PathLike[str]) -> str:
    """The one spelling of a file's path that spans, `Sources` and compilations use."""
    return os.path.realpath(path)


@record
class Sources:
    """The checked text, where it is saved, and the editor's unsaved texts of other files.

    Any other file is read from disk. So equal sources give equal results only while the files that
    a compilation read stay as they were, which `still_has` tells.
    """

    text: str
    path: str | None = None
    """Imports are relative to its folder; without it, to the working directory."""
    unsaved: tuple[tuple[str, str], ...] = ()
    """Pairs of a path and its text."""

    @classmethod
    def of(
        cls,
        text: str,
        path: str | os.PathLike[str] | None = None,
        unsaved: Mapping[str, str] | None = None,
    ) -> "Sources":
        """Sources from paths in any spelling."""
        own = None if path is None else canonical(path)
        others = {canonical(each): content for each, content in (unsaved or {}).items()}
        return cls(text, own, tuple(sorted(item for item in others.items() if item[0] != own)))

    def read(self, path: str) -> encoding.Decoded:
        """The text of the file with a canonical path. Raises `OSError`."""
        for each, text in self.unsaved:
            if each == path:
                return encoding.Decoded(text)
        file = Path(path)
        if file.exists() and not file.is_file():
            raise OSError(None, "it is not a file")  # Reading a pipe or a device may never end.
        with file.open("rb") as stream:
            return encoding.read(stream)

    def still_has(self, files: Mapping[str, str | None]) -> bool:
        """Whether each of `files` has the given text; `None` stands for an unreadable one."""
        return all(self._text_of(path) == text for path, text in files.items())

    def _text_of(self, path: str) -> str | None:
        try:
            decoded = self.read(path)
        except OSError:
            return None
        return None if decoded.failed else decoded.text
