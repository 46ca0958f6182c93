"""Knows the position of the first of several characters, however the code has worked it out.

Parsers take the least of a few `find`s. As arithmetic, a cut there is a case for each of them. As
one search for a class of characters, it is a replacement.
"""

import re
from itertools import permutations

from slint_dsl.python.residual import numbers, strings
from slint_dsl.python.residual.expressions import Code, Expr, below, is_op, same, substituted

_MOST_CHARACTERS = 4


def cut_at_first_of(subject: Code, position: Code) -> tuple[Code, Code] | None:
    """The two sides of `position`, if that is the first of some characters or else the end."""
    if not is_op(position, "ite") or not isinstance(subject, Expr):
        return None
    finds = {x for x in below(position) if x.op == "indexOf" and x.args[0] is subject}
    needles, starts = {x.args[1] for x in finds}, {x.args[2] for x in finds}
    if (
        not 2 <= len(needles) <= _MOST_CHARACTERS
        or not all(isinstance(each, str) and len(each) == 1 for each in needles)
        or len(starts) != 1
        or not isinstance(start := starts.pop(), int)
        or not 0 <= start <= _MOST_CHARACTERS
    ):
        return None
    atoms = {*finds, strings.string_length(subject)}
    present = {x for each in finds for x in (numbers.at_most(0, each), numbers.less(each, 0))}
    if not _goes_by_order(position, atoms, present, set()):
        return None
    # So one string for each order of first occurrences shows all that it can do.
    filler = next(each for each in "abcde" if each not in needles)
    for size in range(len(needles) + 1):
        for order in permutations(needles, size):
            if not same(substituted(position, {subject: filler * start + "".join(order)}), start):
                return None
    head = f"^.{{0,{start}}}[^{re.escape(''.join(sorted(needles)))}]*"
    kept = strings.sub(subject, re.compile(f"({head}).*", re.DOTALL), (1,), 1)
    return kept, strings.without(subject, head)


def _goes_by_order(code: Code, atoms: set[Code], present: set[Code], seen: set[Code]) -> bool:
    """Whether it chooses one of `atoms` by nothing but their order, and which of them are found."""
    if not isinstance(code, Expr):
        return False
    if code in atoms or code in seen or code in present:
        return True
    seen.add(code)
    match code:
        case Expr("ite" | "and" | "not", parts):
            return all(_goes_by_order(each, atoms, present, seen) for each in parts)
        case Expr("<=", (difference, 0 | -1)):
            constant, terms = numbers.linear(difference)
            return not constant and sorted(terms.values()) == [-1, 1] and terms.keys() <= atoms
    return False
