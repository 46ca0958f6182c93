"""The methods of `str` that classify characters or change their case, from Python's own tables."""

import re
import unicodedata
from collections.abc import Callable
from functools import cache, partial

from slint_dsl.python.library.registry import Methods
from slint_dsl.python.residual import slices, strings
from slint_dsl.python.residual.expressions import Code, is_open
from slint_dsl.python.residual.languages import Spelling, matches, only, starting
from slint_dsl.python.residual.logic import choose
from slint_dsl.python.residual.strings import Declared
from slint_dsl.python.running.machine import Machine
from slint_engine.automata.transducers import explore_transducer
from slint_engine.terms import regex as r
from slint_engine.terms.charset import ANY_CHAR, CharSet
from slint_engine.terms.regex import Regex
from slint_engine.terms.transducer import Rule, Transducer
from slint_engine.unicode import casing, classes
from slint_engine.unicode.blocks import characters_with_properties

METHODS = Methods()
ASCII = CharSet.between(0, 127)
_PLANES_IN_USE = range(0x34000), range(0xE0000, 0xE0200)


@cache
def having(test: Callable[[str], bool]) -> CharSet:
    """The characters that pass a test of case or of being a digit, which no ideograph does."""
    return CharSet.of("".join(filter(test, characters_with_properties())))


@cache
def _scanned(test: Callable[[str], bool]) -> CharSet:
    """As `having`, for any test that unassigned and private characters fail."""
    ranges = []
    for codes in _PLANES_IN_USE:
        runs = re.finditer(b"\1+", bytes(map(test, map(chr, codes))))
        ranges += [(codes[run.start()], codes[run.end() - 1]) for run in runs]
    return CharSet.from_ranges(ranges)


def _cases() -> tuple[CharSet, CharSet, CharSet]:
    """Small letters, capitals, and those like `ǅ` that are neither."""
    capitals = having(str.isupper)
    return having(str.islower), capitals, having(str.istitle) - capitals


def _one_case(small: bool) -> Regex:
    lower, upper, title = _cases()
    wanted, other = (lower, upper) if small else (upper, lower)
    return r.sequence(only(~(lower | upper | title)), r.Chars(wanted), only(~(other | title)))


def _titled() -> Regex:
    lower, upper, title = _cases()
    gap, word = ~(lower | upper | title), r.sequence(r.Chars(upper | title), only(lower))
    return r.sequence(only(gap), word, r.repeat(r.sequence(only(gap, 1), word)), only(gap))


def _continues_a_name(character: str) -> bool:
    return f"a{character}".isidentifier()


_LANGUAGES: dict[str, Callable[[], Regex]] = {
    "isascii": lambda: only(ASCII),
    "isspace": lambda: only(classes.spaces(), 1),
    "isdecimal": lambda: only(classes.digits(), 1),
    "isdigit": lambda: only(having(str.isdigit), 1),
    "isnumeric": lambda: only(_scanned(str.isnumeric), 1),
    "isalpha": lambda: only(_scanned(str.isalpha), 1),
    "isalnum": lambda: only(classes.word_characters() - CharSet.of("_"), 1),
    "isprintable": lambda: only(_scanned(str.isprintable)),
    "islower": lambda: _one_case(small=True),
    "isupper": lambda: _one_case(small=False),
    "istitle": _titled,
    "isidentifier": lambda: r.sequence(
        r.Chars(_scanned(str.isidentifier)), only(_scanned(_continues_a_name))
    ),
}


def _test(name: str, _: Machine, subject: Code, /) -> Code:
    return matches(subject, _LANGUAGES[name](), Spelling(name=f"Is{name[2:].title()}"))


METHODS.update({name: partial(_test, name) for name in _LANGUAGES})
METHODS["lower"] = lambda _, subject: strings.lower(subject)
METHODS["upper"] = lambda _, subject: strings.upper(subject)


def _converted(subject: Code, convert: Callable[[str], str]) -> Code:
    return strings.apply(
        subject, Declared(convert.__name__, casing.character_by_character(convert))
    )


METHODS["casefold"] = lambda _, subject: _converted(subject, str.casefold)


@METHODS.add
def _swapcase(m: Machine, subject: Code, /) -> Code:
    unknown = m.guess("string", "`swapcase` of a capital sigma")
    return choose(slices.contains(subject, "Σ"), unknown, _converted(subject, str.swapcase))


@METHODS.add
def _capitalize(_: Machine, subject: Code, /) -> Code:
    return strings.apply(_with_final_sigmas(subject), Declared("capitalize", _titling(words=False)))


@METHODS.add
def _title(_: Machine, subject: Code, /) -> Code:
    return strings.apply(_with_final_sigmas(subject), Declared("title", _titling(words=True)))


def _with_final_sigmas(subject: Code) -> Code:
    """Each capital sigma at the end of a word as `ς`, after which case needs no context."""
    if is_open(subject) and strings.is_character(subject):
        return subject
    return strings.apply(subject, Declared("finalSigmas", _final_sigmas()))


@cache
def _final_sigmas() -> Transducer:
    lowering = casing.lowering()
    return explore_transducer(
        lowering.initial,
        lambda state: [
            (rule.label, rule.output if rule.output == ("ς",) else (0,), rule.target)
            for rule in lowering.rules_from[state]
        ],
        lambda state: lowering.endings.get(state, ()),
    )


@cache
def _titling(*, words: bool) -> Transducer:
    lower, upper, title = _cases()
    inside = lower | upper | title if words else ANY_CHAR
    rules = [
        Rule(state, label, rule.output, target)
        for state, convert in enumerate((str.title, str.lower))
        for rule in casing.character_by_character(convert).rules
        for target, kind in enumerate((~inside, inside))
        if rule.label and (label := rule.label & kind)
    ]
    return Transducer((0,), ((0, ""), (1, "")), tuple(rules))


def category(character: Code) -> Code:
    """`unicodedata.category`."""
    return strings.apply(character, Declared("category", _categories()))


@cache
def _categories() -> Transducer:
    named = classes.categories().items()
    rules = [
        Rule(0, members, (name,), 0) for name, members in named if len(name) == 2 and name != "Cs"
    ]
    return Transducer((0,), ((0, ""),), tuple(rules))


def is_combining(character: Code) -> Code:
    members = having(_combines)
    return matches(character, starting(r.Chars(members)), Spelling(name="Combining"))


def _combines(character: str) -> bool:
    return unicodedata.combining(character) > 0
