"""`replace` and `replaceAll`, which take the longest match, and where they offer `sub`."""

import re
from functools import lru_cache

from slint_dsl.slint.builtins.call import Call
from slint_dsl.slint.builtins.entry import SUBJECT, Builtin, Parameter
from slint_dsl.slint.syntax import tree
from slint_dsl.slint.values import matching
from slint_dsl.slint.values.lowered import Language, Lowered, Open, Pattern
from slint_dsl.source.diagnostics import Edit, Fix, Note, SourceError, Span, error, hint, warning
from slint_dsl.source.literals import to_literal
from slint_dsl.source.suggestions import excerpt, listed
from slint_engine import terms as t
from slint_engine.evaluate import evaluate
from slint_engine.operations.replace import Replace
from slint_engine.operations.replace_text import ReplaceText
from slint_engine.terms import Term
from slint_engine.terms.regex import Regex

_REFERENCE = r"\$([1-9&])|\$[{<](\w+)[}>]|\\([1-9])|\\g<(\w+)>"
"""How Python, JavaScript and `sub` refer to a group."""


def _replace(call: Call, subject: Term, pattern: Pattern, replacement: Term) -> Term:
    every = call.builtin.name == "replaceAll"
    if isinstance(pattern, Open):
        raise matching.too_open(call.operands[1], call.name)
    if isinstance(pattern, Lowered):
        replaced = ReplaceText(subject, pattern.term, replacement, every)
        return replaced if every else t.Ite(t.Equal(pattern.term, t.EMPTY), subject, replaced)
    _check_pattern(call, pattern)
    _hint_at_template(call, replacement)
    if isinstance(pattern.written, str):
        return ReplaceText(subject, t.Text(pattern.written), replacement, every)
    _warn_of_longest_match(call, pattern, call.values[-1], every)
    return Replace(subject, pattern.regex, replacement, every, True)


def _check_pattern(call: Call, pattern: Language) -> None:
    node = call.operands[1].node
    if pattern.unreplaceable:
        name, span = pattern.unreplaceable
        message = (
            f"the {name} `{excerpt(call.frame.source(span))}` cannot be used in {call.name}: "
            "it takes the longest match, which could differ from what your own engine replaces; "
            "`sub` replaces as your engine does"
        )
        if node.span.holds(span):
            raise SourceError(error(span, "regex", message, fixes=_use_sub(call)))
        raise SourceError(error(node.span, "regex", message, Note(span, f"the {name} is here")))
    if _matches_empty(pattern.regex):
        message = f'the pattern of {call.name} matches "", so it would replace between characters'
        if isinstance(node, tree.RegexLiteral) and "*" in node.text:
            message += "; did you mean `+` for `*`?"
        raise call.refusal(1, "empty-match", message)


@lru_cache(maxsize=1024)
def _matches_empty(regex: Regex) -> bool:
    return bool(evaluate(t.Matches(t.EMPTY, regex), {}))


def _warn_of_longest_match(
    call: Call, pattern: Language, replacement: Lowered, every: bool
) -> None:
    from slint_dsl.patterns import priority

    if pattern.written is None or replacement.is_unknown:
        return
    known = isinstance(replacement.term, t.Text)
    text = replacement.term.value if isinstance(replacement.term, t.Text) else "_"
    found = priority.difference(matching.as_written(pattern.written), text, every=every)
    if found is None:
        return
    subject, longest, first = map(to_literal, (found.subject, found.longest, found.first))
    message = ("" if known else f"with {to_literal(text)} as the replacement, ") + (
        f"{subject} becomes {longest} here, where the longest match is replaced, but {first} in "
        f"{listed(found.engines, 'and')}, where the first that succeeds is; "
        "use `sub`, which does the same, or put longer alternatives first, here and in your code"
    )
    found_here = warning(call.span_of(1), "longest-match", message, fixes=_use_sub(call))
    call.frame.diagnostics.append(found_here)


def _hint_at_template(call: Call, replacement: Term) -> None:
    text = replacement.value if isinstance(replacement, t.Text) else ""
    if ("$" in text or "\\" in text) and (reference := re.search(_REFERENCE, text)):
        message = (
            f"{call.name} writes `{reference[0]}` as it stands; "
            "`sub` puts a group of the match in its place"
        )
        found = hint(call.span_of(2), "literal-template", message, fixes=_use_sub(call))
        call.frame.diagnostics.append(found)


def _use_sub(call: Call) -> tuple[Fix, ...]:
    """The same call of `sub`, if the pattern is a literal and the replacement a constant."""
    pattern, replacement = tree.ungrouped(call.operands[1].node), call.values[-1].term
    if not (isinstance(pattern, tree.RegexLiteral) and isinstance(replacement, t.Text)):
        return ()
    literal, written = matching.read(pattern), call.span_of(2)

    def translated(found: re.Match[str]) -> str:
        group = found[found.lastindex].replace("&", "0") if found.lastindex else ""
        if group in literal.names:
            return f"${{{group}}}"
        is_group = len(group) == 1 and "0" <= group <= str(min(literal.groups, 9))
        return f"${group}" if is_group else found[0].replace("$", "$$")

    edits = [Edit(call.node.callee.span, "sub")]
    if (
        template := re.sub(_REFERENCE + r"|\$", translated, replacement.value)
    ) != replacement.value:
        edits.append(Edit(written, to_literal(template)))
    if call.builtin.name == "replace":
        edits.append(Edit(Span(written.end, written.end), ", 1"))
    return (Fix("Use `sub`", tuple(edits)),)


_PARAMETERS = (
    SUBJECT,
    Parameter("pattern", "pattern", role="the pattern of {}"),
    Parameter("replacement", "string", role="the replacement of {}"),
)

ENTRIES = (
    Builtin(
        "replaceAll",
        _PARAMETERS,
        "string",
        "`s` with each match of `pattern` replaced, in one pass from the left. Of the matches at "
        "one position the longest is taken. `replacement` is plain text.",
        'replaceAll("a1b22", /[0-9]+/, "#") == "a#b#"',
        _replace,
    ),
    Builtin(
        "replace",
        _PARAMETERS,
        "string",
        "`s` with the first match of `pattern` replaced, the longest at its position. "
        "`replacement` is plain text.",
        'replace("a1b22", /[0-9]+/, "#") == "a#b22"',
        _replace,
    ),
)
