"""Random bodies for `all`, `map` and `filter`, and random terms with lists in them."""

from slint_engine import constructors
from slint_engine import terms as t
from slint_engine.lists import build as lists
from slint_engine.terms import build as b
from tests.generate import terms as generate


def piece(rng, element, depth=2):
    """A string that finite automata can compute from `element`."""
    if depth == 0 or rng.random() < 0.15:
        return element
    inner, needle = piece(rng, element, depth - 1), generate.word(rng, 1, 2)
    size, near = b.length(inner), rng.randint(0, 2)
    found = rng.choice([constructors.index_of, constructors.last_index_of])(inner, needle)
    options = [
        lambda: generate.chain(rng, inner),
        lambda: b.concat(inner, generate.word(rng, 0, 1), piece(rng, element, depth - 1)),
        lambda: constructors.reverse(inner),
        lambda: b.if_then_else(test(rng, element, depth - 1), inner, generate.word(rng)),
        lambda: b.substring(inner, b.subtract(size, near), rng.randint(1, 3)),
        lambda: b.substring(
            inner, b.if_then_else(b.at_most(2, size), b.subtract(size, 2), 0), size
        ),
        lambda: b.substring(inner, near, b.add(found, rng.randint(-1, 1) - near)),
        lambda: b.substring(inner, b.add(found, near), rng.choice([size, 2])),
        lambda: b.substring(inner, b.add(found, near), b.subtract(size, b.add(found, 2))),
        lambda: lists.element(lists.split(inner, t.Text(needle)), t.Number(near - 1)),
    ]
    return rng.choice(options)()


def test(rng, element, depth=2):
    """A formula about `element` that a finite automaton can decide."""
    string, needle = piece(rng, element, max(depth - 1, 0)), generate.word(rng, 1, 2)
    measure = rng.choice(
        [
            b.length(string),
            constructors.count(string, needle),
            constructors.index_of(string, needle),
            b.add(b.length(string), b.scale(2, constructors.count(element, needle))),
        ]
    )
    options = [
        lambda: b.matches(string, generate.regex(rng, 2)),
        lambda: b.equal(string, generate.word(rng, 0, 2)),
        lambda: rng.choice([b.at_most, b.equal])(measure, rng.choice([0, 1, 2, 3, 9])),
        lambda: b.equal(constructors.remainder(b.add(measure, 1), rng.randint(2, 3)), 1),
    ]
    if depth:
        join = rng.choice([b.all_of, b.any_of, b.equal])
        options.append(lambda: join(*(test(rng, element, depth - 1) for _ in "12")))
    formula = rng.choice(options)()
    return b.negation(formula) if rng.random() < 0.4 else formula


test.__test__ = False


class Formulas(generate.Formulas):
    """Formulas whose strings, integers and atoms also come from lists."""

    def __init__(self, rng, *, outside=False):
        super().__init__(rng, outside=outside)
        self.lists = [lists.variable("xs")] if rng.random() < 0.4 else []

    def _index(self):
        rng = self.rng
        return self.integer(-1) if rng.random() < 0.3 else t.Number(rng.randint(-2, 2))

    def _test(self, element):
        if self.outside and self.rng.random() < 0.5:
            return b.at_most(b.length(element), self.integer(0))
        return test(self.rng, element, 1)

    def _piece(self, element):
        if self.outside and self.rng.random() < 0.5:
            return b.concat(element, self.string(0))
        return piece(self.rng, element, 1)

    def list(self, depth):
        rng, element = self.rng, b.string_variable(f"e{depth}")
        if depth <= 0:
            if self.lists and rng.random() < 0.7:
                return rng.choice(self.lists)
            return lists.split(self.string(0), t.Text(generate.word(rng, 1, 2)))
        inner = self.list(depth - 1)
        options = [
            lambda: inner,
            lambda: lists.characters(self.string(0)),
            lambda: lists.concat(inner, lists.literal([self.string(0)])),
            lambda: lists.sublist(inner, self._index(), rng.choice([None, self._index()])),
            lambda: lists.backwards(inner),
            lambda: lists.mapped(inner, element, self._piece(element)),
            lambda: lists.filtered(inner, element, self._test(element)),
        ]
        self.lists.append(rng.choice(options)())
        return self.lists[-1]

    def string(self, depth):
        if depth <= 0 or self.rng.random() < 0.5:
            return super().string(min(depth, 1))
        if self.rng.random() < 0.5:
            return lists.element(self.list(depth - 1), self._index())
        return lists.join(self.list(depth - 1), t.Text(generate.word(self.rng, 0, 1)))

    def integer(self, depth):
        if depth < 0 or self.rng.random() < 0.6:
            return super().integer(min(depth, 1))
        return lists.size(self.list(min(depth, 1)))

    def atom(self, depth):
        rng, element = self.rng, b.string_variable("e")
        options = [
            lambda: super(Formulas, self).atom(depth),
            lambda: lists.every(self.list(min(depth, 1)), element, self._test(element)),
            lambda: lists.contains(self.list(min(depth, 1)), t.Text(generate.word(rng, 0, 2))),
        ]
        return rng.choice(options)()
