"""Languages: literals, the operators that join them, and tests of a string against one."""

from collections.abc import Hashable
from dataclasses import replace
from functools import lru_cache

from slint_dsl.patterns.parser import Literal, check_size, read_literal
from slint_dsl.program import Type
from slint_dsl.slint.syntax import tree
from slint_dsl.slint.values import fragment
from slint_dsl.slint.values.frame import Frame
from slint_dsl.slint.values.lowered import (
    UNKNOWN,
    Language,
    Lowered,
    Open,
    Operand,
    Pattern,
    Unreplaceable,
    wrong_type,
)
from slint_dsl.source import limits
from slint_dsl.source.diagnostics import Edit, Fix, SourceError, Span, error
from slint_engine import terms as t
from slint_engine.support import budget
from slint_engine.terms import pattern as ordered
from slint_engine.terms import regex as r

_OPERATIONS = {"|": r.union, "&": r.intersection, "++": r.sequence}
_BOOLEAN = {"|": "or", "&": "and", "~": "not"}
_SECONDS = 5


def read(node: tree.RegexLiteral) -> Literal:
    """Reads a literal. The spans of an error count from the start of the file."""
    try:
        return read_literal(node.text)
    except SourceError as failure:
        found, within = failure.diagnostic, node.span.part
        fixes = tuple(
            Fix(fix.title, tuple(Edit(within(*edit.span), edit.text) for edit in fix.edits))
            for fix in found.fixes
        )
        raise SourceError(replace(found, span=within(*found.span), fixes=fixes)) from None


def literal(node: tree.RegexLiteral) -> Language:
    found = read(node)
    feature = found.unreplaceable
    flaw = Unreplaceable(feature.name, node.span.part(*feature.span)) if feature else None
    return Language(found.pattern.regex, found.pattern, len(node.text), found.depth, flaw)


def pattern(operand: Operand, user: str, advice: str = "") -> Pattern | None:
    """`operand` as a language, unless it is a string that is not constant."""
    node, meaning, _ = operand
    if meaning is None or isinstance(meaning, (Language, Open)):
        return meaning
    if not isinstance(meaning, Lowered) or meaning.type is not Type.STRING:
        advice = advice if isinstance(meaning, Lowered) and meaning.type is Type.BOOL else ""
        raise wrong_type(node, f"{user} needs a string or a language", meaning, advice)
    if not meaning.constant:
        return meaning
    if not isinstance(meaning.term, t.Text):
        return None
    return Language(r.word(meaning.term.value), meaning.term.value, len(meaning.term.value))


def combine(operator: str, operands: list[Operand], span: Span) -> Language | Open | None:
    advice = f"for Booleans, write `{_BOOLEAN[operator]}`" if operator in _BOOLEAN else ""
    patterns = [pattern(operand, f"`{operator}`", advice) for operand in operands]
    known = [each for each in patterns if each is not None]
    if len(known) < len(patterns):
        return None
    parts = [each for each in known if isinstance(each, Language)]
    if len(parts) < len(known):
        return _combine_open(operator, known)
    size, depth = sum(part.size for part in parts) + 1, max(part.depth for part in parts) + 1
    check_size(span, size, depth)
    regexes, written = [part.regex for part in parts], [part.written for part in parts]
    return Language(
        r.complement(*regexes) if operator == "~" else _OPERATIONS[operator](*regexes),
        (operator, *written) if operator in ("|", "++") and None not in written else None,
        size,
        depth,
        next((part.unreplaceable for part in parts if part.unreplaceable), None),
    )


def repeat(node: tree.Repeat, operand: Operand) -> Language | None:
    body = pattern(operand, "repetition")
    if body is None:
        return None
    if not isinstance(body, Language):
        raise too_open(operand, "repetition")
    check_size(node.span, body.size + 1, body.depth + 1)
    regex = r.repeat(body.regex, node.least, node.most)
    return Language(regex, None, body.size + 1, body.depth + 1, body.unreplaceable)


def _combine_open(operator: str, parts: list[Pattern]) -> Open:
    from slint_dsl.patterns import open_languages as o

    operands = [_opened(part).language for part in parts]
    if operator == "~":
        return Open(o.complement(*operands))
    return Open({"|": o.union, "&": o.intersection, "++": o.sequence}[operator](*operands))


def _opened(part: Pattern) -> Open:
    from slint_dsl.patterns.open_languages import OpenWord

    if isinstance(part, Lowered):
        return Open(OpenWord(part.term))
    return Open(part.regex) if isinstance(part, Language) else part


@lru_cache(maxsize=1024)
def as_written(written: Hashable) -> ordered.Pattern:
    """The one regex that a user would write for a union or a concatenation."""
    if isinstance(written, tuple):
        join = ordered.choice if written[0] == "|" else ordered.row
        return join([as_written(part) for part in written[1:]])
    return written if isinstance(written, ordered.Pattern) else ordered.word(str(written))


def test(
    frame: Frame,
    span: Span,
    subject: Lowered,
    operand: Operand,
    user: str,
    *,
    before: bool = False,
    after: bool = False,
) -> Lowered:
    """Whether `subject` matches `operand`, with any text allowed `before` or `after` the match."""
    wanted = pattern(operand, user)
    if wanted is None:
        return UNKNOWN[Type.BOOL]
    left, right = [r.ANYTHING] * before, [r.ANYTHING] * after
    if isinstance(wanted, Language):
        term: t.Term = t.Matches(subject.term, r.sequence(*left, wanted.regex, *right))
        return frame.folder.result(term, [subject], span)
    from slint_dsl.patterns import open_languages as o

    language = _opened(wanted).language
    try:
        with budget.time_limit(_SECONDS):
            around = o.sequence(*left, language, *right) if before or after else language
            term = o.membership(subject.term, around)
    except o.TooOpenError:
        raise too_open(operand, user) from None
    except budget.UndecidedError:
        message = "this language has too many alternatives that depend on an input"
        raise limits.exceeded(operand.node.span, message) from None
    strings = [Lowered(part.term, False) for part in operand.record.walk() if part.term]
    blamed = operand.node.span, f"the pattern of {user}"
    return fragment.reviewed(frame, Lowered(term, False), [subject, *strings], *blamed)


def too_open(operand: Operand, user: str) -> SourceError:
    message = f"{user} needs a language of constants, but a string in this one depends on an input"
    return SourceError(error(operand.node.span, "type", message))
