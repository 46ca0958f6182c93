"""Changes to a list of formulas that keep its verdict."""

from slint_engine import build as b
from slint_engine import regex as r
from slint_engine import terms as t
from slint_engine.automata.members import reversed_regex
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
    size, first = b.length(s), b.index_of(s, needle)
    before, after = b.substring(s, 0, at), b.substring(s, at, size)
    laws = [
        b.at_most(first, b.last_index_of(s, needle)),
        b.equal(b.at_most(0, first), b.less_than(0, b.count(s, needle))),
        b.at_most(b.add(b.count(s, "a"), b.count(s, "b")), size),
        b.implies(b.at_most(0, at), b.equal(b.add(b.length(before), b.length(after)), size)),
        b.implies(b.matches(after, r.containing(r.word(needle))), b.at_most(0, first)),
        b.at_most(b.length(b.replace(s, needle, "", every=True)), size),
    ]
    return [*formulas, rng.choice(laws)]


def mirrored(formulas, rng):
    """The inputs reversed, and most operations done from the other end of their strings."""

    def mirror(term):
        if isinstance(term, t.Variable):
            return b.reverse(term) if term.sort is t.Sort.STRING else term
        return _from_the_other_end(term) if rng.random() < 0.8 else term

    return _rewritten(formulas, mirror)


def _from_the_other_end(term):
    match term:
        case t.Concat(parts):
            return b.reverse(b.concat(*map(b.reverse, reversed(parts))))
        case t.Matches(subject, language):
            return b.matches(b.reverse(subject), reversed_regex(language))
        case t.Count(subject, needle):
            return b.count(b.reverse(subject), b.reverse(needle))
        case t.CodeAt(subject, at):
            return b.code_at(b.reverse(subject), b.subtract(b.length(subject), b.add(at, 1)))
        case t.IndexOf(subject, needle, t.ZERO):
            return _opposite(b.last_index_of, subject, needle)
        case t.LastIndexOf(subject, needle):
            return _opposite(b.index_of, subject, needle)
        case t.Substring(subject, start, count):
            beyond = b.subtract(b.length(subject), b.add(start, count))
            first = b.if_then_else(b.at_most(0, beyond), beyond, 0)
            width = b.subtract(b.length(subject), b.add(start, first))
            part = b.reverse(b.substring(b.reverse(subject), first, width))
            return b.if_then_else(b.at_most(0, start), part, "")
    return term


def _opposite(search, subject, needle):
    at = search(b.reverse(subject), b.reverse(needle))
    position = b.subtract(b.length(subject), b.add(at, b.length(needle)))
    return b.if_then_else(b.at_most(0, at), position, -1)


CHANGES = {
    "renaming": renamed,
    "reordering": reordered,
    "a true assertion": with_a_truth,
    "mirroring": mirrored,
}
