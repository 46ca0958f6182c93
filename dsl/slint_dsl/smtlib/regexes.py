"""SMT-LIB's operators on regular expressions, which may hold variables (see `open_languages`)."""

from functools import partial

from slint_dsl.patterns import open_languages
from slint_dsl.patterns.open_languages import Conditional, Language, OpenRepeat, only_word
from slint_dsl.smtlib.errors import NotConstantError, ScriptError
from slint_dsl.smtlib.meanings import SortName, constant_value, folded
from slint_engine import constructors
from slint_engine import terms as t
from slint_engine.evaluate import evaluate
from slint_engine.operations.replace import Replace
from slint_engine.terms import Term, build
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


def loop_between(body: Language, *bounds: Term) -> Language:
    """`re.loop` as it was before 2.6, with the bounds as operands."""
    values = [value for bound in bounds if isinstance(value := constant_value(bound), int)]
    if len(values) < len(bounds):
        raise NotConstantError("the bounds of `re.loop` must be constant", "RegLan")
    return open_languages.repeat(body, *values)


def membership(subject: Term, language: Language) -> Term:
    """`str.in_re`."""
    try:
        return open_languages.membership(subject, language)
    except open_languages.TooOpenError as error:
        if isinstance(error.language, OpenRepeat):
            raise _refusal("`re.loop`", "Bool") from None
        raise _refusal("`re.++`, between parts of varying length,", "Bool") from None


def replace_shortest(subject: Term, pattern: Language, replacement: Term, *, every: bool) -> Term:
    """`str.replace_re` and `str.replace_re_all`, which take the shortest match."""
    if isinstance(pattern, Regex):
        return Replace(subject, pattern, replacement, every, False)
    if (needle := only_word(pattern)) is not None:
        return constructors.replace(subject, needle, replacement, every=every)
    if isinstance(pattern, Conditional):
        return pattern.by_cases(
            lambda side: replace_shortest(subject, side, replacement, every=every)
        )
    raise _refusal("`str.replace_re_all`" if every else "`str.replace_re`", "String")


def replace_longest(subject: Term, pattern: Language, replacement: Term, *, every: bool) -> Term:
    """OSTRICH's `str.replace_re_longest` and its `_all`, which both pass over empty matches."""
    if isinstance(pattern, Regex):
        if not every and _matches_empty(pattern):
            pattern = r.intersection(pattern, r.SOMETHING)
        return constructors.replace(subject, pattern, replacement, every=every)
    if (needle := only_word(pattern)) is not None:
        replaced = constructors.replace(subject, needle, replacement, every=every)
        return build.if_then_else(t.Equal(needle, t.EMPTY), subject, replaced)
    if isinstance(pattern, Conditional):
        return pattern.by_cases(
            lambda side: replace_longest(subject, side, replacement, every=every)
        )
    raise _refusal("`str.replace_re_longest`", "String")


def index_of_match(subject: Term, pattern: Language, start: Term) -> Term:
    """cvc5's `str.indexof_re`: where the first match from `start` on begins, or -1."""
    if (needle := only_word(pattern)) is not None:
        return constructors.index_of(subject, needle, start)
    if isinstance(pattern, Conditional):
        return pattern.by_cases(lambda side: index_of_match(subject, side, start))
    if not isinstance(pattern, Regex):
        raise _refusal("`str.indexof_re`", "Int")
    if _matches_empty(pattern):
        return constructors.index_of(subject, t.EMPTY, start)
    size = t.Length(subject)
    rest = subject if start is t.ZERO else t.Substring(subject, start, size)
    is_found = build.all_of(
        t.AtMost(t.ZERO, start), t.AtMost(start, size), t.Matches(rest, r.containing(pattern))
    )
    before_match = constructors.replace(rest, r.sequence(pattern, r.ANYTHING), t.EMPTY)
    return build.if_then_else(is_found, build.add(start, t.Length(before_match)), -1)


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
    raise _refusal("`=`", "Bool")


def _matches_empty(pattern: Regex) -> bool:
    return bool(evaluate(t.Matches(t.EMPTY, pattern), {}))


def _refusal(place: str, sort: SortName) -> NotConstantError:
    return NotConstantError(
        f"a regular expression that is not constant is not supported under {place} here", sort
    )
