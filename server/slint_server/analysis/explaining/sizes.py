"""For a claim that compares the lengths of two strings: what each step does to a length."""

from collections.abc import Callable, Mapping

from slint_dsl.patterns.printing import regex_literal
from slint_engine import terms as t
from slint_engine.automata.regexes import length_bounds
from slint_engine.automata.transducers import letters
from slint_engine.explain.phrasing import is_short
from slint_engine.operations.replace import Replace
from slint_engine.operations.replace_text import ReplaceText
from slint_engine.operations.substitute import Substitute
from slint_engine.terms import Term
from slint_engine.terms import regex as r
from slint_engine.terms.regex import Regex
from slint_server.analysis.wording.display import abbreviated, counted
from slint_server.analysis.wording.prose import code

_MOST_STEPS = 3


def exchanges(
    comparison: Term,
    patterns: Mapping[Regex, str],
    name_of: Callable[[Term], str | None] = lambda _: None,
) -> list[str]:
    """A sentence for each step between the two strings; none unless every step has one."""
    measured = [x.subject for x in t.subterms(comparison) if isinstance(x, t.Length)]
    if len(measured) != 2:
        return []
    earlier, later = measured if measured[0] in t.subterms(measured[1]) else measured[::-1]
    sentences: list[str] = []
    while later is not earlier and len(sentences) < _MOST_STEPS:
        if found := exchange_of(later):
            sentences.insert(0, _sentence(*found, patterns))
        elif (sizes := written_for_one(later)) and (name := name_of(later)):
            amount = counted(sizes[1], "character")
            amount = f"exactly {amount}" if sizes[0] == sizes[1] else f"from {sizes[0]} to {amount}"
            sentences.insert(0, f"{code(name)} writes {amount} for each that it reads.")
        else:
            return []
        later = later.children[0]
    return sentences if later is earlier else []


def written_for_one(term: Term) -> tuple[int, int] | None:
    """The fewest and the most characters, for a transducer that writes only as it reads."""
    if not isinstance(term, t.Apply):
        return None
    rules, endings = term.transducer.rules, term.transducer.endings.values()
    if not rules or any(rule.label is None for rule in rules) or any(map(any, endings)):
        return None
    sizes = [len(list(letters(rule.output))) for rule in rules]
    return min(sizes), max(sizes)


def exchange_of(term: Term) -> tuple[Regex, str] | None:
    """What a replacement by a constant takes out, and what it puts in."""
    match term:
        case ReplaceText(_, t.Text(old), t.Text(new)) if old:
            return r.word(old), new
        case Replace(_, pattern, t.Text(new)):
            return pattern, new
        case Substitute(_, pattern, template) if all(isinstance(x, str) for x in template):
            return pattern.regex, "".join(map(str, template))
    return None


def _sentence(old: Regex, new: str, patterns: Mapping[Regex, str]) -> str:
    least, most = length_bounds(old)
    size = ("" if least == most else "at least ") + counted(least, "character")
    what = "A match"
    if isinstance(old, r.Word):
        what = code(abbreviated(old.text))
    elif isinstance(old, r.Chars) and old.members.size == 1:
        what = code(abbreviated(chr(old.members.sample)))
    elif old in patterns or is_short(old):
        what += f" of {code(patterns.get(old) or regex_literal(old))}"
    return f"{what} has {size}, and {code(abbreviated(new))} in its place has {len(new):,}."
