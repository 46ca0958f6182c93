r"""Which spelling a script's string literals have: that of 2.6, or the one before it.

`"\x41"` is four characters in 2.6 and was one before. The user's choice comes first, then the
version that the script states. Failing both, the spelling is guessed from the names of the
operators, and a guess that may have changed a literal gets a warning.
"""

import re
from typing import Literal, TypeAlias

from slint_dsl.smtlib.literals import string_value
from slint_dsl.smtlib.reader import Expression, Group, read_commands
from slint_dsl.source.diagnostics import Diagnostic, Span
from slint_engine.support.interning import postorder

Escapes: TypeAlias = Literal["auto", "2.6", "legacy"]

OLD_NAMES = {
    "str.in.re": "str.in_re",
    "str.to.re": "str.to_re",
    "str.replaceall": "str.replace_all",
    "re.nostr": "re.none",
    "str.to.int": "str.to_int",
    "int.to.str": "str.from_int",
}

_OLD_NAME = re.compile("|".join([*map(re.escape, OLD_NAMES), r"\(\s*re\.loop\s"]))
_HEX_ESCAPE = re.compile(r"\\x[0-9a-fA-F]{2}")
_VERSION = re.compile(r"(\d{1,9})(?:\.(\d{1,9}))?")
_CHOOSE = "Choose with `--escapes legacy` or `--escapes 2.6`"


class Spelling:
    """How literals are read at this point of a script, and what is in doubt about that."""

    def __init__(self, escapes: Escapes = "auto", *, guess_legacy: bool = False) -> None:
        self.is_legacy = guess_legacy if escapes == "auto" else escapes == "legacy"
        self.has_old_name = False
        self._is_chosen = escapes != "auto"
        self._is_guessed = escapes == "auto"
        self._first_ambiguous: Span | None = None
        self._first_hex_escape: Span | None = None

    def state(self, version: Expression) -> None:
        """Takes the value of `(set-info :smt-lib-version ...)`."""
        if not self._is_chosen and (is_old := _is_before_2_6(version)) is not None:
            self.is_legacy, self._is_guessed = is_old, False

    def note(self, token: str, offset: int) -> None:
        """Looks at a literal that has been read, for `warning`."""
        if not self._is_guessed:
            return
        if not self._first_hex_escape and (found := _HEX_ESCAPE.search(token)):
            self._first_hex_escape = Span(offset + found.start(), offset + found.end())
        if not self._first_ambiguous and (
            string_value(token, legacy=True) != string_value(token, legacy=False)
        ):
            self._first_ambiguous = Span(offset, offset + len(token))

    def warning(self) -> Diagnostic | None:
        if not self._is_guessed:
            return None
        if self.is_legacy:
            span = self._first_ambiguous
            message = (
                "the script has operator names from before SMT-LIB 2.6 and states no version, "
                r"so backslashes are read as they were then: `\n` and `\x41` are one character each"
            )
        elif self._first_hex_escape:
            span = self._first_hex_escape
            message = (
                r"in SMT-LIB 2.6, `\x` starts no escape: `\x41` is four characters, "
                r"and `\u{41}` is `A`"
            )
        else:
            span = self._first_ambiguous if self.has_old_name else None
            message = (
                "the script has operator names from before SMT-LIB 2.6, but backslashes are read "
                r"as in 2.6, where only `\u` starts an escape"
            )
        return span and Diagnostic(span, "warning", "encoding", f"{message}. {_CHOOSE}")


def spelling_of(text: str, escapes: Escapes) -> Spelling:
    """The spelling to start a file with. Unlike a stream, a file can be looked through first."""
    if escapes != "auto" or "\\" not in text or not _OLD_NAME.search(text):
        return Spelling(escapes)
    used: set[Expression] = set()
    declared: set[Expression] = set()
    for command in read_commands([text]):
        match command:
            case Group(["set-info", ":smt-lib-version", version]) if (
                _is_before_2_6(version) is not None
            ):
                spelling = Spelling()
                spelling.state(version)
                return spelling
            case Group(["exit"]):
                break
            case Group([str(head), *rest]) if not head.startswith("set-"):
                if head.startswith(("declare-", "define-")):
                    declared.update(rest[:1])
                used.update(_old_names_in(command))
    return Spelling(guess_legacy=bool(used - declared))


def _old_names_in(command: Group) -> set[str]:
    groups = list(postorder([command], _subterms))
    applied = {group.head or "" for group in groups} & {*OLD_NAMES, "re.loop"}
    constant = any(group.head != "!" and "re.nostr" in group.items for group in groups)
    return applied | {"re.nostr"} if constant else applied


def _subterms(group: Group) -> list[Group]:
    items = group.items[:2] if group.head == "!" else group.items
    return [item for item in items if isinstance(item, Group)]


def _is_before_2_6(version: Expression) -> bool | None:
    """`None` if it is no version."""
    found = _VERSION.fullmatch(version.strip('"|')) if isinstance(version, str) else None
    return (int(found[1]), int(found[2] or 0)) < (2, 6) if found else None
