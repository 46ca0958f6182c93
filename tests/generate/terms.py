"""Random engine terms over a tiny alphabet, and brute force to judge the solver by."""

import itertools

from slint_engine import constructors
from slint_engine import terms as t
from slint_engine.automata.functionality import is_function
from slint_engine.evaluate import Interpreter
from slint_engine.operations.contains import Contains
from slint_engine.operations.from_code import FromCode
from slint_engine.operations.from_int import FromInt
from slint_engine.operations.precedes import Precedes
from slint_engine.operations.relates import Relates
from slint_engine.operations.replace import Replace
from slint_engine.operations.replace_text import ReplaceText
from slint_engine.operations.to_int import ToInt
from slint_engine.terms import build as b
from slint_engine.terms import regex as r
from slint_engine.terms.charset import CharSet
from slint_engine.terms.list_encoding import encoded
from slint_engine.terms.transducer import Rule, Transducer

LETTERS = "abc"


def words(longest, letters=LETTERS):
    sizes = range(longest + 1)
    return ["".join(word) for size in sizes for word in itertools.product(letters, repeat=size)]


def word(rng, least=0, most=3):
    return "".join(rng.choices(LETTERS, [3, 3, 1], k=rng.randint(least, most)))


def charset(rng):
    members = CharSet.of(word(rng, 1, 2))
    return ~members if rng.random() < 0.3 else members


def regex(rng, depth=3, *, looks=True):
    def below():
        return regex(rng, depth - 1, looks=looks)

    if depth == 0 or rng.random() < 0.2:
        leaves = [r.word(word(rng)), r.Chars(charset(rng)), r.Chars(charset(rng)), r.ANYTHING]
        return rng.choice(leaves * 3 + [r.ONE_CHAR, r.AT_START, r.AT_END])
    least = rng.randint(0, 2)
    options = [
        lambda: r.sequence(below(), below()),
        lambda: r.sequence(below(), below(), below()),
        lambda: r.union(below(), below()),
        lambda: r.repeat(below()),
        lambda: r.repeat(below(), least, rng.choice([None, least, least + 2])),
        lambda: r.containing(below()),
        lambda: r.intersection(below(), below()),
        lambda: r.complement(below()),
        lambda: automaton(rng),
    ]
    if looks:
        look = rng.choice([r.look_ahead, r.look_behind])
        options.append(lambda: look(below(), negated=rng.random() < 0.5))
    return rng.choice(options)()


def automaton(rng):
    moves = [(rng.randrange(3), charset(rng), rng.randrange(3)) for _ in range(rng.randint(2, 6))]
    return r.automaton(rng.sample(range(3), rng.randint(1, 2)), rng.sample(range(3), 2), moves)


def transducer(rng, *, silent=False):
    """Any relation. Offsets only go with small labels, so they stay in the alphabet."""
    size = rng.randint(1, 3)
    rules = []
    for source in range(size):
        first = charset(rng)
        for label in (first, ~first, charset(rng))[: rng.choice([1, 2, 2, 2, 3])]:
            items = [0, 0, word(rng, 1, 2), rng.choice([1, -1]) if label.size < 9 else 0]
            output = tuple(rng.choices(items, k=rng.choice([0, 1, 1, 1, 2])))
            rules.append(Rule(source, label, output, rng.randrange(size)))
        if silent and source + 1 < size and rng.random() < 0.4:
            rules.append(Rule(source, None, (word(rng, 0, 1),), source + 1))
    final = [(state, rng.choice(["", "", "a"])) for state in range(size) if rng.random() < 0.8]
    return Transducer((0,), tuple(final), tuple(rules))


def function(rng):
    while not is_function(found := transducer(rng, silent=rng.random() < 0.2)):
        pass
    return found


def chain(rng, term):
    """A rational function of `term`."""
    for _ in range(rng.randint(0, 2)):
        needle, text, start = word(rng, 1, 2), word(rng, 0, 2), rng.randint(0, 2)
        options = [
            constructors.replace(term, needle, text, every=True),
            b.concat(text, term, needle[1:]),
            b.substring(term, start, rng.choice([1, 2, b.add(b.length(term), rng.randint(-3, 0))])),
            t.Apply(function(rng), term),
        ]
        term = rng.choice(options)
    return term


class Formulas:
    """Draws formulas that share subterms. With `outside`, some leave the decidable fragment."""

    def __init__(self, rng, *, outside=False):
        self.rng, self.outside = rng, outside
        self.strings = [b.string_variable(name) for name in "xyz"[: rng.choice([1, 1, 2, 2, 3])]]
        self.inputs = list(self.strings)
        self.integers = [b.int_variable(name) for name in "ij"[: rng.choice([0, 1, 1, 2])]]

    def needle(self):
        if self.outside and self.rng.random() < 0.3:
            return self.string(self.rng.choice([0, 0, 1]))
        return t.Text(word(self.rng, self.rng.random() > 0.05, 2))

    def string(self, depth):
        rng = self.rng
        if depth <= 0 or rng.random() < 0.25:
            return t.Text(word(rng, 0, 4)) if rng.random() < 0.15 else rng.choice(self.strings)
        subject = self.string(depth - 1)
        every = rng.random() < 0.6
        size = b.length(subject)
        start = self.integer(depth - 1)
        replacement = self.needle() if rng.random() < 0.7 else t.EMPTY
        options = [
            lambda: b.concat(subject, self.string(depth - 1)),
            lambda: b.concat(word(rng), subject, word(rng), self.string(0)),
            lambda: b.substring(subject, start, self.integer(depth - 1)),
            lambda: b.substring(subject, start, rng.randint(1, 2)),
            lambda: b.substring(subject, start, b.add(b.subtract(size, start), rng.randint(-2, 1))),
            lambda: b.substring(subject, b.subtract(size, rng.randint(0, 3)), rng.randint(1, 3)),
            lambda: constructors.reverse(subject),
            lambda: t.Ite(b.matches(subject, regex(rng, 1)), chain(rng, subject), subject),
            lambda: ReplaceText(subject, self.needle(), replacement, every),
            lambda: Replace(
                subject, regex(rng, 2, looks=False), replacement, every, rng.random() < 0.6
            ),
            lambda: t.Apply(function(rng), subject),
            lambda: b.if_then_else(self.atom(depth - 1), subject, self.string(depth - 1)),
        ]
        if self.outside:
            options += [lambda: FromInt(start), lambda: FromCode(b.add(start, 97))]
        self.strings.append(rng.choice(options)())
        return self.strings[-1]

    def integer(self, depth):
        rng = self.rng
        if rng.random() < 0.3 or depth < 0:
            return rng.choice(
                [t.Number(rng.randint(-1, 4)), t.Number(rng.randint(0, 2)), *self.integers]
            )
        subject = self.string(depth - 1)
        options = [
            lambda: b.length(subject),
            lambda: b.length(subject),
            lambda: constructors.index_of(subject, self.needle()),
            lambda: constructors.index_of(subject, self.needle(), self.integer(depth - 1)),
            lambda: constructors.last_index_of(subject, self.needle()),
            lambda: constructors.count(subject, self.needle()),
            lambda: b.subtract(constructors.code_at(subject, self.integer(depth - 1)), 97),
            lambda: b.add(self.integer(depth - 1), rng.randint(-1, 2)),
            lambda: b.linear((rng.choice([1, -1, 2]), self.integer(depth - 1)) for _ in range(2)),
            lambda: constructors.remainder(self.integer(depth - 1), rng.randint(2, 3)),
            lambda: b.if_then_else(self.atom(depth - 1), self.integer(depth - 1), self.integer(-1)),
        ]
        if self.outside:
            options.append(lambda: ToInt(subject))
        return rng.choice(options)()

    def atom(self, depth):
        rng = self.rng
        options = [
            lambda: b.matches(self.string(depth), regex(rng, 2)),
            lambda: b.matches(self.string(depth), r.containing(r.word(word(rng, 1, 2)))),
            lambda: b.equal(self.string(depth), word(rng)),
            lambda: b.at_most(self.integer(depth), self.integer(depth - 1)),
            lambda: b.equal(self.integer(depth), self.integer(depth - 1)),
        ]
        if self.outside:
            binary = rng.choice([b.equal, b.equal, Contains, Precedes, b.starts_with, b.ends_with])
            options += [lambda: binary(self.string(depth), self.string(depth - 1))] * 2
            options.append(
                lambda: Relates(transducer(rng, silent=True), self.string(0), self.string(0))
            )
        return rng.choice(options)()

    def formula(self, depth=2):
        rng = self.rng
        match rng.randrange(10):
            case 0:
                return b.any_of(self.formula(depth - 1), self.formula(depth - 1))
            case 1:
                return b.any_of(b.all_of(self.atom(1), self.atom(0)), b.negation(self.atom(1)))
            case 2:
                return b.negation(b.equal(self.string(depth), self.string(depth)))
            case 3 if self.outside:
                return b.equal(self.string(depth), self.string(0))
            case 3 | 4 | 5:
                return b.negation(self.atom(depth))
        return self.atom(depth)

    def definition(self):
        """An equation that defines a new input, perhaps on one branch only."""
        value, name = self.string(2), b.string_variable(f"d{len(self.strings)}")
        if self.rng.random() < 0.3:
            value = b.substring(value, 0, b.length(b.substring(name, self.integer(0), 2)))
        self.strings.append(name)
        equation = b.equal(name, value)
        return equation if self.rng.random() < 0.3 else b.any_of(equation, b.equal(name, "ccc"))

    def problem(self):
        definitions = [self.definition()] if self.rng.random() < 0.25 else []
        return definitions + [self.formula() for _ in range(self.rng.randint(1, 4))]

    def planted(self, longest):
        """A problem that is true of a random input with long strings, by its construction."""
        rng = self.rng
        inputs = {x.name: word(rng, 0, longest) for x in self.inputs}
        inputs |= {x.name: rng.randint(-1, longest) for x in self.integers}
        run = Interpreter(inputs)
        terms = [rng.choice([self.atom, self.integer, self.string])(2) for _ in range(4)]
        return [b.equal(term, run.value(term)) for term in terms]


def brute_force(formulas, rng, attempts=400):
    """A small input that satisfies `formulas`, if one is found."""
    variables = t.variables(*formulas)
    strings = sum(variable.sort is t.Sort.STRING for variable in variables)
    ranges = {t.Sort.STRING: words(4 if strings < 2 else 3), t.Sort.INT: range(-2, 6)}
    ranges[t.Sort.BOOL] = [False, True]
    lists = [encoded(x) for n in range(4) for x in itertools.product(words(2, "ab"), repeat=n)]
    choices = [lists if isinstance(x, t.ListVariable) else ranges[x.sort] for x in variables]
    candidates = list(itertools.islice(itertools.product(*choices), attempts + 1))
    if len(candidates) > attempts:
        candidates = [[rng.choice(values) for values in choices] for _ in range(attempts)]
    for values in candidates:
        inputs = {variable.name: value for variable, value in zip(variables, values, strict=True)}
        if all(map(Interpreter(inputs).value, formulas)):
            return inputs
    return None
