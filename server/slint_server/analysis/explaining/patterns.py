"""The short regexes of facts, in the syntax of `.slint`."""

from slint_dsl.source.literals import escape
from slint_engine.explain.phrasing import spelling
from slint_engine.terms import regex as r
from slint_engine.terms.charset import CharSet
from slint_engine.terms.regex import Regex

_CHOICE, _ROW, _REPEAT, _ATOM = range(4)
_SPECIAL = "\\/^$.|?*+()[]{}"
_SPECIAL_IN_CLASS = "\\^[]-"


def regex_literal(regex: Regex) -> str:
    """`regex` must be made of classes, words, rows, choices and repeats."""
    return f"/{_pattern(regex, _CHOICE) or '()'}/"


def words_of(regex: Regex) -> list[str] | None:
    """The members of a language that just lists a few."""
    match regex:
        case r.Word(text):
            return [text]
        case r.Chars(members) if 0 < members.size <= 4:
            return [chr(code) for low, high in members.ranges() for code in range(low, high + 1)]
        case r.Union(parts) | r.Sequence(parts):
            each = [words for part in parts if (words := words_of(part))]
            if len(each) == len(parts) and isinstance(regex, r.Union):
                return sorted(word for words in each for word in words)
            if sum(map(len, each)) == len(each) == len(parts):
                return ["".join(word for (word,) in each)]
    return None


def _pattern(regex: Regex, least_level: int) -> str:
    match regex:
        case r.Chars(members):
            text, level = character_class(members), _ATOM
        case r.Word(word):
            text, level = "".join(_escaped(c, _SPECIAL) for c in word), _ROW
        case r.Sequence(parts):
            text, level = "".join(_pattern(part, _ROW) for part in parts), _ROW
        case r.Union(parts):
            text, level = "|".join(sorted(_pattern(part, _CHOICE) for part in parts)), _CHOICE
        case r.Repeat(body, least, most):
            counts = str(least) if least == most else f"{least},{'' if most is None else most}"
            short = {"0,": "*", "1,": "+", "0,1": "?"}.get(counts)
            text, level = _pattern(body, _ATOM) + (short or f"{{{counts}}}"), _REPEAT
        case _:
            raise ValueError(f"no plain regex has a {type(regex).__name__}")
    return text if level >= least_level else f"({text})"


def character_class(members: CharSet) -> str:
    negated, text, rest = spelling(members)
    if not text and not rest:
        return r"[\s\S]" if negated else r"[^\s\S]"
    if not text and rest.size == 1 and not negated:
        return _escaped(chr(rest.sample), _SPECIAL)
    if not text and rest is CharSet.of("\n"):
        return "."
    if len(text) == 2 and not rest:
        return text.upper() if negated else text
    for first, last in rest.ranges():
        is_range = last - first > 2
        codes = (first, last) if is_range else range(first, last + 1)
        text += ("-" * is_range).join(_escaped(chr(code), _SPECIAL_IN_CLASS) for code in codes)
    return f"[{'^' * negated}{text}]"


def _escaped(character: str, special: str) -> str:
    if character in special:
        return "\\" + character
    return {'"': '"', "\0": r"\x00"}.get(character) or escape(character)
