"""SMT-LIB's operators on regular expressions, which may hold variables (see `open_languages`)."""

from functools import partial

from slint_dsl.patterns import open_languages
from slint_dsl.patterns.open_languages import Conditional, Language, OpenRepeat, only_word
from slint_dsl.smtlib.errors import NotConstantError, ScriptError
from slint_dsl.smtlib.meanings import folded
from slint_engine import constructors
from slint_engine import terms as t
from slint_engine.operations.replace import Replace
from slint_engine.terms import Term
from slint_engine.terms import regex as r
from slint_engine.terms.charset import SMTLIB_CHARS
from slint_engine.terms.regex import Regex

_MAX_PARTS = 1_000_000


def word(text: Term) -> Language:
    return open_languages.word(folded(text))


def between(low: Term, high: Term) -> Language:
    return open_languages.between(folded(low), folded(high))


def sequence(*parts: Language) -> Language:
    """Sequences are flat, so doubling one by `let` doubles its size."""
    if sum(len(part.parts) for part in parts if isinstance(part, r.Sequence)) > _MAX_PARTS:
        raise ScriptError("limit", f"a `re.++` may have {_MAX_PARTS:,} parts at most")
    return open_languages.sequence(*parts)


def difference(first: Language, *others: Language) -> Language:
    return open_languages.intersection(first, *map(open_languages.complement, others))


def membership(subject: Term, language: Language) -> Term:
    """`str.in_re`."""
    try:
        return open_languages.membership(subject, language)
    except open_languages.TooOpenError as error:
        if isinstance(error.language, OpenRepeat):
            raise _refusal("`re.loop`") from None
        raise _refusal("`re.++`, between parts of varying length,") from None


def replaced(subject: Term, pattern: Language, replacement: Term, *, every: bool) -> Term:
    """`str.replace_re` and `str.replace_re_all`, which take the shortest match."""
    if isinstance(pattern, Regex):
        return Replace(subject, pattern, replacement, every, False)
    if (needle := only_word(pattern)) is not None:
        return constructors.replace(subject, needle, replacement, every=every)
    if isinstance(pattern, Conditional):
        return pattern.by_cases(lambda side: replaced(subject, side, replacement, every=every))
    raise _refusal("`str.replace_re_all`" if every else "`str.replace_re`")


def same_language(left: Language, right: Language) -> Term:
    """`=` on regular expressions."""
    for one, other in ((left, right), (right, left)):
        if isinstance(one, Conditional):
            return one.by_cases(partial(same_language, other))
    if isinstance(left, Regex) and isinstance(right, Regex):
        from slint_engine.automata.members import example

        only_one = r.union(
            r.intersection(left, r.complement(right)), r.intersection(right, r.complement(left))
        )
        return t.Truth(example(only_one, SMTLIB_CHARS) is None)
    if (first := only_word(left)) and (second := only_word(right)):
        return t.Equal(first, second)
    raise _refusal("`=`")


def _refusal(place: str) -> NotConstantError:
    return NotConstantError(
        f"a regular expression that is not constant is not supported under {place} here"
    )
