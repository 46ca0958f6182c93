"""The built-in functions, as terms. Where the engine's edge cases differ, they are bridged here."""

from collections.abc import Callable
from functools import lru_cache

from slint_dsl.slint.builtins import Builtin
from slint_dsl.slint.lowering import languages
from slint_dsl.slint.lowering.frame import Frame
from slint_dsl.slint.lowering.values import UNKNOWN, Language, Lowered, Open, Operand, expect
from slint_dsl.slint.names.table import SORTS
from slint_dsl.slint.syntax import tree
from slint_dsl.source.diagnostics import Diagnostic, Note, SourceError, error, warning
from slint_dsl.source.literals import to_literal
from slint_dsl.source.suggestions import listed, shortened
from slint_engine import terms as t
from slint_engine.evaluate import evaluate
from slint_engine.operations.code_at import CodeAt
from slint_engine.operations.count import Count
from slint_engine.operations.index_of import IndexOf
from slint_engine.operations.last_index_of import LastIndexOf
from slint_engine.operations.replace import Replace
from slint_engine.operations.replace_text import ReplaceText
from slint_engine.operations.reverse import Reverse
from slint_engine.terms import Sort, Term, build
from slint_engine.terms.regex import Regex


def _by_sign(number: Term, if_negative: Term, otherwise: Term) -> Term:
    if isinstance(number, t.Number):
        return if_negative if number.value < 0 else otherwise
    return build.if_then_else(build.at_most(0, number), otherwise, if_negative)


def _slice(subject: Term, start: Term, end: Term | None = None) -> Term:
    # `Substring` itself copes with positions past the end, and with a count below zero.
    length = build.length(subject)
    from_end = build.add(length, start)
    first = _by_sign(start, _by_sign(from_end, t.ZERO, from_end), start)
    stop = length if end is None else _by_sign(end, build.add(length, end), end)
    return t.Substring(subject, first, build.subtract(stop, first))


def _index_of(subject: Term, needle: Term, start: Term = t.ZERO) -> Term:
    return IndexOf(subject, needle, _by_sign(start, t.ZERO, start))


_TERMS: dict[str, Callable[..., Term]] = {
    "length": t.Length,
    "substring": t.Substring,
    "slice": _slice,
    "charAt": lambda subject, position: build.substring(subject, position, 1),
    "codeAt": CodeAt,
    "indexOf": _index_of,
    "lastIndexOf": LastIndexOf,
    "count": Count,
    "reverse": Reverse,
}
_SEARCHES = ("indexOf", "lastIndexOf", "count")
_TESTS = {"contains": (True, True), "startsWith": (False, True), "endsWith": (True, False)}
"""Whether other text may stand before, and after, the match."""


def call(frame: Frame, node: tree.Call, builtin: Builtin, operands: list[Operand]) -> Lowered:
    """A call with the right number of arguments."""
    name = builtin.name
    values = [
        argument(operand, SORTS[parameter.type], parameter.name, builtin.signature)
        for operand, parameter in zip(operands, builtin.parameters, strict=False)
        if parameter.type != "pattern"
    ]
    if name in _TESTS:
        before, after = _TESTS[name]
        return languages.test(
            frame, node.span, values[0], operands[1], f"`{name}`", before=before, after=after
        )
    if name not in _TERMS:
        return _replace(frame, node, operands[1], *values)
    if name in _SEARCHES and not values[1].constant:
        frame.best_effort(operands[1].node.span, f"the text that `{name}` looks for")
    elif name in _SEARCHES and values[1].term is t.EMPTY:
        message = f"`{name}` cannot look for the empty string, which occurs everywhere"
        raise SourceError(error(operands[1].node.span, "empty-match", message))
    return frame.folder.result(_TERMS[name](*[value.term for value in values]), values, node.span)


def argument(operand: Operand, sort: Sort, parameter: str, signature: str) -> Lowered:
    return expect(operand, sort, f"`{parameter}` in `{signature}`")


def _replace(
    frame: Frame, node: tree.Call, operand: Operand, subject: Lowered, replacement: Lowered
) -> Lowered:
    user, every = f"`{node.callee.text}`", node.callee.text == "replaceAll"
    wanted = languages.pattern(operand, user)
    if wanted is None:
        return UNKNOWN[Sort.STRING]
    if isinstance(wanted, Open):
        raise languages.too_open(operand, user)
    if isinstance(wanted, Lowered):
        frame.best_effort(operand.node.span, f"the pattern of {user}")
        replaced = ReplaceText(subject.term, wanted.term, replacement.term, every)
        if every:
            return Lowered(replaced, False)
        return Lowered(t.Ite(t.Equal(wanted.term, t.EMPTY), subject.term, replaced), False)
    _check_pattern(frame, operand.node, wanted, user)
    if not replacement.constant:
        frame.best_effort(node.arguments[2].span, f"the replacement of {user}")
    if isinstance(wanted.written, str):
        term: Term = ReplaceText(subject.term, t.Text(wanted.written), replacement.term, every)
    else:
        term = Replace(subject.term, wanted.regex, replacement.term, every, True)
        frame.diagnostics += _longest_match(operand.node, wanted, replacement, every)
    return frame.folder.result(term, (subject, replacement), node.span)


def _check_pattern(frame: Frame, node: tree.Expression, wanted: Language, user: str) -> None:
    if wanted.unreplaceable:
        name, span = wanted.unreplaceable
        message = (
            f"the {name} `{shortened(frame.text[slice(*span)])}` cannot be used in {user}: "
            "it takes the longest match, which could differ from what your own engine replaces"
        )
        if node.span.start <= span.start < node.span.end:
            raise SourceError(error(span, "regex", message))
        raise SourceError(error(node.span, "regex", message, Note(span, f"the {name} is here")))
    if _matches_empty(wanted.regex):
        message = f'the pattern of {user} matches "", so it would replace between characters'
        if isinstance(node, tree.RegexLiteral) and "*" in node.text:
            message += "; did you mean `+` for `*`?"
        raise SourceError(error(node.span, "empty-match", message))


@lru_cache(maxsize=1024)
def _matches_empty(regex: Regex) -> bool:
    return bool(evaluate(t.Matches(t.EMPTY, regex), {}))


def _longest_match(
    node: tree.Expression, wanted: Language, replacement: Lowered, every: bool
) -> list[Diagnostic]:
    from slint_dsl.patterns import priority

    known = isinstance(replacement.term, t.Text)
    if wanted.written is None or (replacement.constant and not known):
        return []
    text = replacement.term.value if isinstance(replacement.term, t.Text) else "_"
    found = priority.difference(languages.as_written(wanted.written), text, every=every)
    if found is None:
        return []
    subject, longest, first = map(to_literal, (found.subject, found.longest, found.first))
    message = ("" if known else f"with {to_literal(text)} as the replacement, ") + (
        f"{subject} becomes {longest} here, where the longest match is replaced, but {first} in "
        f"{listed(found.engines, 'and')}, where the first that succeeds is; "
        "put longer alternatives first, here and in your code"
    )
    return [warning(node.span, "longest-match", message)]
