"""Random arithmetic over numerals and digits, and the small inputs that it is checked on."""

import itertools

from slint_engine import terms as t
from slint_engine.constructors import code_at, remainder, reverse
from slint_engine.numerals.notation import Notation
from slint_engine.operations.numerals import FormatInt, ParseInt
from slint_engine.operations.quotient import Quotient
from slint_engine.terms import build as b
from slint_engine.terms import regex as r
from slint_engine.terms.charset import CharSet

S, T, N = b.string_variable("s"), b.string_variable("t"), b.int_variable("n")


def words(letters, longest):
    sizes = range(longest + 1)
    return ["".join(word) for size in sizes for word in itertools.product(letters, repeat=size)]


def over(letters, least, most):
    return r.repeat(r.Chars(CharSet.of(letters)), least, most)


def notation(rng):
    return Notation(rng.choice([2, 10, 10, 10, 16]), rng.random() < 0.7)


def constant(rng):
    return rng.choice([rng.randint(-3, 12), rng.randint(-20, 120), rng.randint(0, 1000)])


def form(rng, leaf, depth):
    """Sums, quotients, remainders and conditionals over what `leaf` draws."""
    if depth == 0:
        return leaf()

    def inner():
        return form(rng, leaf, rng.randrange(depth))

    options = [
        lambda: b.linear([(rng.choice([-3, -1, 1, 2, 10]), inner())], rng.randint(-9, 9)),
        lambda: b.linear([(rng.choice([1, 3, 10]), inner()), (rng.choice([-1, 1, 2]), inner())]),
        lambda: Quotient(inner(), rng.choice([1, 2, 3, 10])),
        lambda: remainder(inner(), rng.choice([2, 3, 4, 7, 10])),
        lambda: b.if_then_else(
            comparison(rng, leaf, depth - 1), inner(), rng.choice([inner(), constant(rng)])
        ),
    ]
    return rng.choice(options)()


def comparison(rng, leaf, depth):
    compare = rng.choice([b.equal, b.at_most, b.less_than])
    bound = rng.choice([rng.randint(-1, 3), constant(rng)])
    return compare(*rng.sample([form(rng, leaf, depth), bound], 2))


def about_digits(rng):
    """A comparison over the digits at fixed positions of `S`, from one end or the other."""
    from_end = rng.random() < 0.3

    def digit():
        index = rng.randrange(4)
        at = b.subtract(b.length(S), index + 1) if from_end else index
        if rng.random() < 0.2:
            return b.if_then_else(b.equal(b.substring(S, at, 1), "x"), 10, rng.randint(0, 2))
        return b.subtract(code_at(S, at), ord("0"))

    return comparison(rng, digit, 3)


def about_numerals(rng):
    """A formula that reads parts of `S` and `T` as numbers, and prints numbers."""
    way = notation(rng)

    def text():
        options = [
            lambda: rng.choice([S, S, T]),
            lambda: rng.choice([S, S, T]),
            lambda: b.substring(S, rng.choice([0, 1, N]), rng.randint(1, 2)),
            lambda: b.concat(*rng.sample([T, rng.choice(["0", "00", "1", "-", S])], 2)),
            lambda: b.if_then_else(b.at_most(N, 1), T, rng.choice(["7", "x"])),
            lambda: FormatInt(form(rng, number, rng.randrange(2)), way),
        ]
        return rng.choice(options)()

    def number():
        read = [lambda: ParseInt(text(), way if rng.random() < 0.9 else notation(rng))] * 4
        return rng.choice([*read, lambda: N, lambda: b.length(text())])()

    def atom():
        language = over(
            rng.choice(["01", "19", "-0123456789"]), rng.randint(0, 2), rng.randint(2, 3)
        )
        options = [
            lambda: comparison(rng, number, 2),
            lambda: b.at_most(number(), number()),
            lambda: b.equal(number(), form(rng, number, 1)),
            lambda: b.matches(text(), language),
            lambda: b.equal(text(), text()),
        ]
        found = rng.choice(options)()
        return found if rng.random() < 0.7 else t.Not(found)

    return b.all_of(atom(), rng.choice([b.all_of, b.any_of])(atom(), atom()))


def about_edited_digits(rng):
    """A formula over constant positions of strings that are put together from `S` and `T`."""

    def text(depth=2):
        options = [
            lambda: b.concat(text(depth - 1), rng.choice([text(depth - 1), "7"])),
            lambda: b.substring(text(depth - 1), rng.randint(0, 2), rng.randint(1, 3)),
            lambda: reverse(text(depth - 1)),
        ]
        return rng.choice(options)() if depth and rng.random() < 0.7 else rng.choice([S, T])

    def number():
        string = text()
        at = rng.choice([rng.randrange(4), b.subtract(b.length(string), rng.randint(1, 2))])
        digit = b.subtract(code_at(string, at), ord("0"))
        return rng.choice([digit, digit, ParseInt(string, notation(rng)), by_hand(rng, T)])

    def atom():
        options = [
            lambda: comparison(rng, number, 2),
            lambda: b.equal(number(), number()),
            lambda: b.equal(text(), text()),
            lambda: b.matches(text(), Notation(10, True).numerals),
            lambda: b.equal(b.substring(text(), rng.randrange(3), 1), rng.choice("-7")),
        ]
        found = rng.choice(options)()
        return found if rng.random() < 0.6 else t.Not(found)

    return b.all_of(atom(), rng.choice([b.all_of, b.any_of])(atom(), atom()))


def by_hand(rng, string):
    """The value of one or two digits, by cases; now and then with a wrong weight."""
    first, second = (b.subtract(code_at(string, at), ord("0")) for at in (0, 1))
    both = b.linear([(rng.choice([10, 10, 9]), first), (1, second)])
    return b.if_then_else(b.equal(b.length(string), 1), first, both)
