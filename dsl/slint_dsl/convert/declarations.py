"""The panel's spelling of a class. New code uses `patterns.printing`."""

from slint_engine.terms.charset import UNICODE_SCALARS, CharSet


def character_class(members: CharSet) -> str:
    others = UNICODE_SCALARS - members
    if not members or not others:
        return "." if members else r"[^\s\S]"
    if members.size == 1:
        return _escaped(chr(members.sample))
    negated = others.size < members.size
    ranges = (
        _escaped(chr(first)) + ("" if first == last else "-" + _escaped(chr(last)))
        for first, last in (others if negated else members).ranges()
    )
    return f"[{'^' * negated}{''.join(ranges)}]"


def _escaped(character: str) -> str:
    if character in "\\/^$.|?*+()[]{}-&~":
        return "\\" + character
    return character if " " <= character <= "~" else f"\\u{{{ord(character):X}}}"
