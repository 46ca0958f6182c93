"""SMT-LIB's regular expressions, which may hold variables.

Constant ones become the engine's. The others stay symbolic until they are used, and that use is
rewritten to an equivalent term without new variables, so it is exact under negation too. Where no
such rewriting is known the use is refused.
"""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, TypeGuard

from slint_dsl.smtlib.errors import NotConstantError, ScriptError
from slint_dsl.smtlib.meanings import Language, OpenRegex, constant_value
from slint_engine import terms as t
from slint_engine.operations.code_at import CodeAt
from slint_engine.operations.contains import Contains
from slint_engine.operations.replace import Replace
from slint_engine.operations.replace_text import ReplaceText
from slint_engine.support import budget
from slint_engine.terms import Term, build
from slint_engine.terms import regex as r
from slint_engine.terms.charset import SMTLIB_CHARS, CharSet
from slint_engine.terms.regex import Regex

_MAX_UNROLLED = 16
_MAX_PARTS = 1_000_000


def word(text: Term) -> Language:
    value = constant_value(text)
    return r.word(value) if isinstance(value, str) else OpenRegex("str.to_re", (text,))


def between(low: Term, high: Term) -> Language:
    first, last = constant_value(low), constant_value(high)
    if not (isinstance(first, str) and isinstance(last, str)):
        return OpenRegex("re.range", (low, high))
    if len(first) == len(last) == 1:
        return r.Chars(CharSet.between(ord(first), ord(last)))
    return r.NOTHING


def _lifted(operator: str, combine: Callable[..., Regex]) -> Callable[..., Language]:
    def apply(*operands: Language) -> Language:
        if any(isinstance(operand, OpenRegex) for operand in operands):
            return OpenRegex(operator, operands)
        return combine(*operands)

    return apply


def _sequence(*parts: Regex) -> Regex:
    """Sequences are flat, so doubling one by `let` doubles its size."""
    if sum(len(part.parts) for part in parts if isinstance(part, r.Sequence)) > _MAX_PARTS:
        raise ScriptError("limit", f"a `re.++` may have {_MAX_PARTS:,} parts at most")
    return r.sequence(*parts)


sequence = _lifted("re.++", _sequence)
union = _lifted("re.union", r.union)
intersection = _lifted("re.inter", r.intersection)
complement = _lifted("re.comp", r.complement)


def difference(first: Language, *others: Language) -> Language:
    return intersection(first, *map(complement, others))


def repeat(body: Language, least: int = 0, most: int | None = None) -> Language:
    if isinstance(body, Regex):
        return r.repeat(body, least, most)
    if most is not None and most <= _MAX_UNROLLED:
        return union(*(sequence(*[body] * times) for times in range(least, most + 1)))
    return OpenRegex("re.loop", (body,), (least, most))


def choice(condition: Term, then: Language, otherwise: Language) -> Language:
    value = constant_value(condition)
    if value is None:
        return OpenRegex("ite", (condition, then, otherwise))
    return then if value else otherwise


def membership(subject: Term, language: Language) -> Term:
    """`str.in_re`."""
    if isinstance(language, Regex):
        return t.Matches(subject, language)
    budget.check()
    match language.operator, language.operands:
        case "str.to_re", [text]:
            return t.Equal(subject, text)
        case "re.range", [low, high]:
            codes = [CodeAt(text, t.ZERO) for text in (low, subject, high)]
            single = [build.equal(t.Length(text), 1) for text in (low, subject, high)]
            return build.all_of(*single, t.AtMost(*codes[:2]), t.AtMost(*codes[1:]))
        case "re.union", parts:
            return build.any_of(*(membership(subject, part) for part in parts))
        case "re.inter", parts:
            return build.all_of(*(membership(subject, part) for part in parts))
        case "re.comp", [body]:
            return build.negation(membership(subject, body))
        case "ite", _:
            return _by_cases(language, partial(membership, subject))
        case "re.++", parts:
            return _in_sequence(subject, _flattened(parts))
        case "re.loop", [OpenRegex("ite", [condition, *sides])]:
            repeated = (repeat(side, *language.bounds) for side in sides)
            return membership(subject, OpenRegex("ite", (condition, *repeated)))
        case "re.loop", [body] if (text := _only_word(body)) is not None:
            return _in_powers(subject, text, *language.bounds)
    raise _refusal(f"`{language.operator}`")


def _by_cases(conditional: OpenRegex, use: Callable[[Language], Term]) -> Term:
    condition, then, otherwise = conditional.operands
    return build.if_then_else(condition, use(then), use(otherwise))


def _in_powers(subject: Term, text: Term, least: int, most: int | None) -> Term:
    """A string is a power of `text` exactly if deleting every `text` leaves nothing."""
    if most is not None and most < least:
        return t.FALSE
    size, unit = t.Length(subject), t.Length(text)
    return build.all_of(
        t.Equal(ReplaceText(subject, text, t.EMPTY, True), t.EMPTY),
        t.AtMost(build.scale(least, unit), size),
        most is None or t.AtMost(size, build.scale(most, unit)),
    )


def _flattened(parts: Sequence[Any]) -> list[Language]:
    flat: list[Language] = []
    pending = list(reversed(parts))
    while pending:
        match pending.pop():
            case OpenRegex("re.++", inner) | r.Sequence(inner):
                pending += reversed(inner)
            case part:
                flat.append(part)
        budget.check()
    return flat


def _in_sequence(subject: Term, parts: list[Language]) -> Term:
    """Parts of known length come off both ends; what is left must be simple or have cases."""
    words = [_only_word(part) for part in parts]
    if _all_terms(words):
        return t.Equal(subject, build.concat(*words))
    if len(parts) == 1 or all(isinstance(part, Regex) for part in parts):
        return membership(subject, parts[0] if len(parts) == 1 else sequence(*parts))
    for at_start, part, rest in ((True, parts[0], parts[1:]), (False, parts[-1], parts[:-1])):
        if (size := _size(part)) is not None:
            left = build.subtract(t.Length(subject), size)
            own_start, rest_start = (t.ZERO, size) if at_start else (left, t.ZERO)
            return build.all_of(
                membership(t.Substring(subject, own_start, size), part),
                _in_sequence(t.Substring(subject, rest_start, left), rest),
            )
    if parts[0] is parts[-1] is r.ANYTHING and _all_terms(inner := words[1:-1]):
        return Contains(subject, build.concat(*inner))
    for index, part in enumerate(parts):
        if isinstance(part, OpenRegex) and part.operator in ("ite", "re.union"):
            cases = tuple(
                case
                if isinstance(case, Term)
                else sequence(*parts[:index], case, *parts[index + 1 :])
                for case in part.operands
            )
            return membership(subject, OpenRegex(part.operator, cases))
    raise _refusal("`re.++`, between parts of varying length,")


def _all_terms(words: Sequence[Term | None]) -> TypeGuard[Sequence[Term]]:
    return None not in words


def _only_word(language: Language) -> Term | None:
    match language:
        case r.Word(text):
            return t.Text(text)
        case r.Chars(members) if members.size == 1:
            return t.Text(chr(members.sample))
        case OpenRegex("str.to_re", [Term() as text]):
            return text
        case OpenRegex("re.++", parts):
            words = [_only_word(part) for part in _flattened(parts)]
            return build.concat(*words) if _all_terms(words) else None
    return None


def _size(language: Language) -> Term | None:
    """The length of every member, where that is plain."""
    match language:
        case r.Chars() | OpenRegex("re.range"):
            return t.Number(1)
        case r.Repeat(r.Chars(), least, most) if least == most:
            return t.Number(least)
    text = _only_word(language)
    return None if text is None else t.Length(text)


def replaced(subject: Term, pattern: Language, replacement: Term, *, every: bool) -> Term:
    """`str.replace_re` and `str.replace_re_all`, which take the shortest match."""
    if isinstance(pattern, Regex):
        return Replace(subject, pattern, replacement, every, False)
    if (needle := _only_word(pattern)) is not None:
        return ReplaceText(subject, needle, replacement, every)
    if pattern.operator == "ite":
        return _by_cases(pattern, lambda side: replaced(subject, side, replacement, every=every))
    raise _refusal("`str.replace_re_all`" if every else "`str.replace_re`")


def same_language(left: Language, right: Language) -> Term:
    """`=` on regular expressions."""
    for one, other in ((left, right), (right, left)):
        if isinstance(one, OpenRegex) and one.operator == "ite":
            return _by_cases(one, partial(same_language, other))
    if isinstance(left, Regex) and isinstance(right, Regex):
        from slint_engine.automata.members import example

        only_one = r.union(
            r.intersection(left, r.complement(right)), r.intersection(right, r.complement(left))
        )
        return t.Truth(example(only_one, SMTLIB_CHARS) is None)
    words = [_only_word(left), _only_word(right)]
    if _all_terms(words):
        return t.Equal(*words)
    raise _refusal("`=`")


def _refusal(place: str) -> NotConstantError:
    return NotConstantError(
        f"a regular expression that is not constant is not supported under {place} here"
    )
