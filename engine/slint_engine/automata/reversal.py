"""The mirror image of a regex, and when its automaton is likely to be the smaller one."""

from slint_engine.support.memo import memoised
from slint_engine.terms import regex as r
from slint_engine.terms.regex import Regex

_FAR = 7
"""A test this many characters from the end takes over a hundred states to complement."""


@memoised
def reversed_regex(regex: Regex) -> Regex:
    """Matches the mirror image of each match, in the mirror image of the subject."""
    parts = list(map(reversed_regex, regex.children))
    match regex:
        case r.Word(text):
            return r.Word(text[::-1])
        case r.Sequence():
            return r.sequence(*reversed(parts))
        case r.Union():
            return r.union(*parts)
        case r.Intersection():
            return r.intersection(*parts)
        case r.Complement():
            return r.complement(*parts)
        case r.Repeat(_, least, most):
            return r.repeat(parts[0], least, most)
        case r.Ahead():
            return r.Behind(*parts)
        case r.Behind():
            return r.Ahead(*parts)
        case r.Accepted(graph, state):
            moves = [(to, label, at) for at, out in enumerate(graph.moves) for label, to in out]
            return r.automaton(sorted(graph.final), [state], moves)
    assert isinstance(regex, r.Chars)
    return regex


@memoised
def looks_far_back(regex: Regex) -> bool:
    """Whether a complement in it has a loop, and then many classes to count off."""
    complemented = [x.body for x in r.subexpressions(regex) if isinstance(x, r.Complement)]
    for row in r.subexpressions(*complemented):
        parts = row.parts if isinstance(row, r.Sequence) else ()
        loops = (at for at, x in enumerate(parts) if isinstance(x, r.Repeat) and x.most is None)
        if sum(map(_counted_off, parts[next(loops, len(parts)) :])) >= _FAR:
            return True
    return False


def is_cheaper_backwards(regex: Regex) -> bool:
    return looks_far_back(regex) and not looks_far_back(reversed_regex(regex))


def _counted_off(part: Regex) -> int:
    if isinstance(part, r.Repeat):
        return part.most or part.least
    return int(isinstance(part, r.Chars) and part.members.size > 1)
