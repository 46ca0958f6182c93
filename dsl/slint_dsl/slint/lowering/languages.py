"""Languages: literals, the operators that join them, and tests of a string against one."""

from collections.abc import Hashable
from functools import lru_cache

from slint_dsl.patterns import nodes
from slint_dsl.patterns.parser import check_size, read_literal
from slint_dsl.slint.lowering.frame import Frame
from slint_dsl.slint.lowering.values import (
    UNKNOWN,
    Language,
    Lowered,
    Open,
    Operand,
    Pattern,
    wrong_type,
)
from slint_dsl.slint.syntax import tree
from slint_dsl.source.diagnostics import Diagnostic, Edit, Fix, SourceError, Span, error
from slint_engine import terms as t
from slint_engine.operations.contains import Contains
from slint_engine.terms import Sort, Term, build
from slint_engine.terms import regex as r
from slint_engine.terms.regex import subexpressions

_OPERATIONS = {"|": r.union, "&": r.intersection, "++": r.sequence}
_BOOLEAN = {"|": "or", "&": "and", "~": "not"}


def literal(node: tree.RegexLiteral) -> Language:
    offset = node.span.start
    try:
        read = read_literal(node.text)
    except SourceError as failure:
        raise SourceError(_moved(failure.diagnostic, offset)) from None
    feature = read.unreplaceable
    feature = feature and feature._replace(span=_shifted(feature.span, offset))
    return Language(read.pattern.regex, read.pattern, len(node.text), read.depth, feature)


def _shifted(span: Span, offset: int) -> Span:
    return Span(span.start + offset, span.end + offset)


def _moved(found: Diagnostic, offset: int) -> Diagnostic:
    fixes = tuple(
        Fix(fix.title, tuple(Edit(_shifted(edit.span, offset), edit.text) for edit in fix.edits))
        for fix in found.fixes
    )
    return error(_shifted(found.span, offset), found.code, found.message, fixes=fixes)


def pattern(operand: Operand, user: str, advice: str = "") -> Pattern | None:
    """`operand` as a language, unless it is a string that is not constant."""
    node, meaning = operand
    if not isinstance(meaning, Lowered):
        return meaning
    if meaning.term.sort is not Sort.STRING:
        advice = advice if meaning.term.sort is Sort.BOOL else ""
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
        return Open(operator, tuple(known))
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


@lru_cache(maxsize=1024)
def as_written(written: Hashable) -> nodes.Pattern:
    """The one regex that a user would write for a union or a concatenation."""
    if isinstance(written, tuple):
        join = nodes.choice if written[0] == "|" else nodes.row
        return join([as_written(part) for part in written[1:]])
    return written if isinstance(written, nodes.Pattern) else nodes.word(str(written))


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
        return UNKNOWN[Sort.BOOL]
    term = _member(subject.term, wanted, before, after)
    if term is None:
        raise too_open(operand, user)
    if isinstance(wanted, Language):
        return frame.folder.result(term, [subject], span)
    frame.best_effort(operand.node.span, f"the pattern of {user}")
    return Lowered(term, False)


def too_open(operand: Operand, user: str) -> SourceError:
    message = f"{user} needs a language of constants, but a string in this one depends on an input"
    return SourceError(error(operand.node.span, "type", message))


def _member(subject: Term, wanted: Pattern, before: bool, after: bool) -> Term | None:
    """The test as a term; `None` where it would take a new variable for the place of the match."""
    if isinstance(wanted, Language):
        around = [r.ANYTHING] * before + [wanted.regex] + [r.ANYTHING] * after
        return t.Matches(subject, r.sequence(*around))
    if isinstance(wanted, Lowered):
        if before:
            return (Contains if after else build.ends_with)(subject, wanted.term)
        return (build.starts_with if after else build.equal)(subject, wanted.term)
    if wanted.operator == "++":
        return _member_of_row(subject, wanted.parts, before, after)
    tests = [test for part in wanted.parts if (test := _member(subject, part, before, after))]
    if len(tests) < len(wanted.parts):
        return None
    if wanted.operator == "|":
        return build.any_of(*tests)
    if before or after:
        return None
    return build.all_of(*tests) if wanted.operator == "&" else build.negation(tests[0])


def _member_of_row(
    subject: Term, parts: tuple[Pattern, ...], before: bool, after: bool
) -> Term | None:
    """Takes strings off the two ends of the subject, until only languages are left."""
    pending, tests = list(parts), []
    while pending and not before and (text := _string(pending[0])):
        tests.append(build.starts_with(subject, text))
        subject = build.substring(subject, build.length(text), build.length(subject))
        del pending[0]
    while pending and not after and (text := _string(pending[-1])):
        tests.append(build.ends_with(subject, text))
        rest = build.subtract(build.length(subject), build.length(text))
        subject = build.substring(subject, 0, rest)
        del pending[-1]
    regexes = [part.regex for part in pending if isinstance(part, Language)]
    # A look-around or an anchor would miss what was taken off.
    below = subexpressions(*regexes)
    if len(regexes) < len(pending) or any(isinstance(x, (r.Ahead, r.Behind)) for x in below):
        return None
    rest_matches = _member(subject, Language(r.sequence(*regexes)), before, after)
    return rest_matches and build.all_of(*tests, rest_matches)


def _string(part: Pattern) -> Term | None:
    if isinstance(part, Language) and isinstance(part.written, str):
        return t.Text(part.written)
    return part.term if isinstance(part, Lowered) else None
