"""Random formulas that compare two runs of string functions, and random word equations."""

from slint_engine import constructors
from slint_engine import terms as t
from slint_engine.operations.contains import Contains
from slint_engine.operations.index_of import IndexOf
from slint_engine.operations.last_index_of import LastIndexOf
from slint_engine.operations.replace_text import ReplaceText
from slint_engine.terms import build as b
from tests.generate.terms import chain, regex, word

X, Y, Z = map(b.string_variable, "xyz")


def pipeline(rng, string):
    """A function of `string` with choices and cuts, which one pass can often compute."""
    needle = t.Text(word(rng, 1, 1))
    at = rng.choice([IndexOf(string, needle, t.ZERO), LastIndexOf(string, needle)])
    before, after = b.substring(string, 0, at), b.substring(string, b.add(at, 1), b.length(string))
    options = [
        lambda: string,
        lambda: constructors.replace(string, needle, word(rng, 0, 2), every=True),
        lambda: b.if_then_else(condition(rng, string), chain(rng, string), string),
        lambda: rng.choice([before, after]),
        lambda: b.concat(chain(rng, before), word(rng, 0, 1), after),
    ]
    return chain(rng, rng.choice(options)())


def position(rng, string):
    """A constant, or a constant away from the end of `string` or from a needle in it."""
    needle = t.Text(word(rng, 1, 2))
    options = [
        lambda: t.ZERO,
        lambda: b.length(string),
        lambda: LastIndexOf(string, needle),
        lambda: IndexOf(string, needle, t.Number(rng.randint(0, 1))),
        lambda: IndexOf(string, needle, b.add(IndexOf(string, t.Text("b"), t.ZERO), 1)),
    ]
    return b.add(rng.choice(options)(), rng.choice([0, 0, 1, 2, -1]))


def condition(rng, string):
    if rng.random() < 0.25:
        return b.at_most(b.length(string), rng.choice([0, 1, 2, 10]))
    return b.matches(string, regex(rng, 2, looks=False))


def _in_context(rng, equation, others):
    negated = b.negation(equation)
    options = [
        negated,
        negated,
        equation,
        b.equal(equation, others[0]),
        b.any_of(negated, others[0]),
    ]
    return [rng.choice(options), *others[1:]]


def of_one_input(rng):
    source = rng.choice([X, X, X, b.concat(X, "a", Y)])
    left = pipeline(rng, source)
    needle = word(rng, 1, 1)
    altered = constructors.replace(source, needle, word(rng, 0, 2), every=True)
    right = rng.choice([pipeline(rng, source), t.substitute([left], {source: altered})[0]])
    harmless = b.negation(Contains(source, t.Text(needle)))
    conditions = [condition(rng, X), rng.choice([harmless, condition(rng, X)])]
    return _in_context(rng, b.equal(left, right), conditions)


def of_two_inputs(rng):
    left = chain(rng, constructors.replace(X, word(rng, 1, 2), word(rng, 0, 2), every=True))
    other = rng.choice([Y, Y, b.concat(Y, "b", Z)])
    right = rng.choice([t.substitute([left], {X: other})[0], chain(rng, other)])
    equation = b.equal(left, right)
    stated = rng.choice([equation, equation, b.equal(equation, condition(rng, X))])
    facts = [b.negation(b.equal(X, Y)), condition(rng, Y), b.less_than(b.length(X), b.length(Y))]
    return [stated, *rng.sample(facts, rng.randint(0, 2))]


def pattern(rng, most=4):
    return b.concat(*(rng.choice([X, Y, Z, X, "a", "b"]) for _ in range(rng.randint(1, most))))


def word_equations(rng):
    """With disequalities, lengths, substrings, and needles that are not constant."""

    def string():
        options = [
            lambda: b.substring(pattern(rng, 2), rng.choice([0, 1, b.length(Y)]), b.length(X)),
            lambda: ReplaceText(pattern(rng, 2), pattern(rng, 2), pattern(rng, 1), False),
            lambda: b.if_then_else(condition(rng, X), pattern(rng), pattern(rng)),
        ]
        return rng.choice(options)() if rng.random() < 0.25 else pattern(rng)

    def literal():
        options = [
            lambda: b.equal(string(), string()),
            lambda: Contains(string(), pattern(rng, 2)),
            lambda: b.ends_with(string(), pattern(rng, 2)),
            lambda: b.equal(IndexOf(string(), pattern(rng, 2), t.Number(rng.randint(0, 1))), 1),
            lambda: b.equal(LastIndexOf(string(), pattern(rng, 2)), rng.randint(0, 1)),
            lambda: b.less_than(b.length(X), b.length(pattern(rng, 2))),
        ]
        atom = rng.choice(options)()
        return b.negation(atom) if rng.random() < 0.4 else atom

    return [b.equal(string(), string()), *(literal() for _ in range(rng.randint(0, 2)))]
