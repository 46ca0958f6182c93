"""Changes to a list of formulas that keep its verdict."""

from slint_engine import constructors
from slint_engine import terms as t
from slint_engine.automata.members import reversed_regex
from slint_engine.operations.code_at import CodeAt
from slint_engine.operations.count import Count
from slint_engine.operations.index_of import IndexOf
from slint_engine.operations.last_index_of import LastIndexOf
from slint_engine.terms import build as b
from slint_engine.terms import regex as r
from tests.generate import terms as generate


def _rewritten(formulas, change):
    done = {}
    for term in t.subterms(*formulas):
        done[term] = change(term.mapped(done.__getitem__))
    return [done[formula] for formula in formulas]


def renamed(formulas, rng):
    """Terms are ordered by their age, so the new variables are made in a new order too."""
    old, stem = t.variables(*formulas), rng.getrandbits(32)
    new = {x: t.Variable(f"n{stem}_{x.name}", x.sort) for x in rng.sample(old, len(old))}
    return t.substitute(formulas, new)


def reordered(formulas, rng):
    def shuffled(term):
        if isinstance(term, t.And | t.Or):
            return type(term)(tuple(rng.sample(term.operands, len(term.operands))))
        return t.Equal(term.right, term.left) if isinstance(term, t.Equal) else term

    return _rewritten(rng.sample(formulas, len(formulas)), shuffled)


def with_a_truth(formulas, rng):
    """Laws that the simplifier does not know, so that they reach the search."""
    strings = [x for x in t.subterms(*formulas) if x.sort is t.Sort.STRING] or [t.EMPTY]
    s, needle, at = rng.choice(strings), generate.word(rng, 1, 2), b.int_variable("at")
    size, first = b.length(s), constructors.index_of(s, needle)
    before, after = b.substring(s, 0, at), b.substring(s, at, size)
    laws = [
        b.at_most(first, constructors.last_index_of(s, needle)),
        b.equal(b.at_most(0, first), b.less_than(0, constructors.count(s, needle))),
        b.at_most(b.add(constructors.count(s, "a"), constructors.count(s, "b")), size),
        b.implies(b.at_most(0, at), b.equal(b.add(b.length(before), b.length(after)), size)),
        b.implies(b.matches(after, r.containing(r.word(needle))), b.at_most(0, first)),
        b.at_most(b.length(constructors.replace(s, needle, "", every=True)), size),
    ]
    return [*formulas, rng.choice(laws)]


def mirrored(formulas, rng):
    """The inputs reversed, and most operations done from the other end of their strings."""

    def mirror(term):
        if isinstance(term, t.Variable):
            return constructors.reverse(term) if term.sort is t.Sort.STRING else term
        return _from_the_other_end(term) if rng.random() < 0.8 else term

    return _rewritten(formulas, mirror)


def _from_the_other_end(term):
    match term:
        case t.Concat(parts):
            return constructors.reverse(b.concat(*map(constructors.reverse, reversed(parts))))
        case t.Matches(subject, language):
            return b.matches(constructors.reverse(subject), reversed_regex(language))
        case Count(subject, needle):
            return constructors.count(constructors.reverse(subject), constructors.reverse(needle))
        case CodeAt(subject, at):
            return constructors.code_at(
                constructors.reverse(subject), b.subtract(b.length(subject), b.add(at, 1))
            )
        case IndexOf(subject, needle, t.ZERO):
            return _opposite(constructors.last_index_of, subject, needle)
        case LastIndexOf(subject, needle):
            return _opposite(constructors.index_of, subject, needle)
        case t.Substring(subject, start, count):
            beyond = b.subtract(b.length(subject), b.add(start, count))
            first = b.if_then_else(b.at_most(0, beyond), beyond, 0)
            width = b.subtract(b.length(subject), b.add(start, first))
            part = constructors.reverse(b.substring(constructors.reverse(subject), first, width))
            return b.if_then_else(b.at_most(0, start), part, "")
    return term


def _opposite(search, subject, needle):
    at = search(constructors.reverse(subject), constructors.reverse(needle))
    position = b.subtract(b.length(subject), b.add(at, b.length(needle)))
    return b.if_then_else(b.at_most(0, at), position, -1)


CHANGES = {
    "renaming": renamed,
    "reordering": reordered,
    "a true assertion": with_a_truth,
    "mirroring": mirrored,
}
