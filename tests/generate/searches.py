"""Problems that take the solver many rounds, and that have a known solution.

A few strings are made from the inputs, and each clause says something that is true of a hidden run
*or* something that is true of a decoy run. The solver must refute mixtures of decoys before it
finds a way through, and whatever it learns on the way must spare the hidden run.
"""

from itertools import groupby

from slint_engine import constructors
from slint_engine import terms as t
from slint_engine.evaluate import Interpreter
from slint_engine.terms import build as b
from slint_engine.terms import regex as r
from slint_engine.terms.charset import CharSet
from tests.generate import terms as generate


class Search:
    """Inputs have up to `longest` characters. With `splits`, strings are taken apart by equations,
    which may leave the decidable fragment."""

    def __init__(self, rng, *, longest=5, splits=False):
        self.rng, self._tastes = rng, {}
        self._regular = rng.choice([0.3, 0.6, 1])
        """The share of the facts that are memberships."""
        self.strings = [b.string_variable(name) for name in "xyz"[: rng.choice([1, 2, 2, 3])]]
        self.positions = [b.int_variable(name) for name in "ijk"[: rng.randint(1, 3)]]
        hidden = {x.name: generate.word(rng, 0, longest) for x in self.strings}
        hidden |= {x.name: rng.randint(-1, longest) for x in self.positions}
        self.worlds = [hidden, *(self._decoy(hidden) for _ in range(4))]
        """The hidden inputs, and then the decoys."""
        self.equations = []
        defining = rng.choice([0, 0.2, 0.8])
        for _ in range(rng.choice([1, 1, 2, 3, 4])):
            self.strings.append(self._derived())
            if rng.random() < defining:
                self._define()
            if splits and rng.random() < 0.5:
                self._split()

    def problem(self, *, planted=True):
        """Without `planted`, some clauses are about decoys alone, and the verdict is open."""
        rng, clauses = self.rng, []
        hidden, *decoys = (Interpreter(world).value for world in self.worlds)
        # The latest strings are made from the others, so facts about them tie those together.
        for subject in self.strings[-5:] + [self._subject() for _ in range(rng.randint(0, 4))]:
            wrong = rng.sample(decoys, rng.choice([0, 1, 1, 2]))
            options = [self._option(subject, decoy, [hidden]) for decoy in wrong]
            if planted or not options or rng.random() < 0.6:
                options.append(self._option(subject, hidden, decoys))
            clauses.append(b.any_of(*rng.sample(options, len(options))))
        return self.equations + clauses

    def mixture(self):
        """Facts from several runs, and no choice among them: mostly a single conflict."""
        runs = [Interpreter(world).value for world in self.worlds]
        facts = []
        for subject in self.strings[-4:] + [self._subject()] * self.rng.randint(0, 1):
            value, *rivals = self.rng.sample(runs, 3)
            facts.append(self._telling(subject, value, rivals))
        return self.equations + facts

    def _decoy(self, hidden):
        """Most lengths and positions stay, so arithmetic alone cannot tell it from `hidden`."""
        rng, world = self.rng, dict(hidden)
        for name, value in hidden.items():
            slip = rng.choice([0, 0, 0, 0, 1, -1])
            if isinstance(value, str):
                world[name] = generate.word(rng, *[max(len(value) + slip, 0)] * 2)
            else:
                world[name] = value + slip
        return world

    def _subject(self):
        return self.rng.choices(self.strings, range(2, len(self.strings) + 2))[0]

    def _favourite(self, kind, options):
        """Each problem keeps to a few of the options, so that those meet each other."""
        if kind not in self._tastes:
            self._tastes[kind] = [self.rng.random() ** 5 for _ in options]
        return self.rng.choices(options, self._tastes[kind])[0]

    def _needle(self):
        return generate.word(self.rng, 1, 2)

    def _position(self, subject):
        rng = self.rng
        found = rng.choice([constructors.index_of, constructors.last_index_of])(
            subject, self._needle()
        )
        free = rng.choice(self.positions)
        return b.add(rng.choice([free, free, free, found, 1]), rng.choice([0, 0, 0, 1, -1]))

    def _test(self):
        return self._fact(self._subject(), Interpreter(self.rng.choice(self.worlds)).value)

    def _conditional(self):
        return b.if_then_else(self._test(), self._subject(), self.rng.choice(self.strings))

    def _sanitised(self, subject):
        """The test and both sides are about one string, as in "if it has this, remove it"."""
        text = Interpreter(self.rng.choice(self.worlds)).value(subject)
        test = b.matches(subject, self._language(text))
        sides = [self._function_of(subject), self.rng.choice([subject, self._function_of(subject)])]
        return b.if_then_else(test, *self.rng.sample(sides, 2))

    def _function_of(self, subject):
        rng, start = self.rng, self.rng.randint(0, 2)
        options = [
            lambda: constructors.replace(
                subject, self._needle(), generate.word(rng), every=rng.random() < 0.7
            ),
            lambda: t.Apply(generate.function(rng), subject),
            lambda: b.concat(generate.word(rng, 0, 1), subject, generate.word(rng, 0, 1)),
            lambda: b.substring(subject, start, rng.randint(1, 3)),
            lambda: b.substring(subject, start, b.subtract(b.length(subject), rng.randint(0, 2))),
        ]
        return self._favourite("function", options)()

    def _derived(self):
        rng, subject, other = self.rng, self._subject(), self.rng.choice(self.strings)
        start, end = self._position(subject), self._position(subject)
        options = [
            lambda: b.concat(subject, other),
            lambda: b.concat(subject, self._needle(), other),
            lambda: b.substring(subject, start, rng.randint(1, 3)),
            lambda: b.substring(subject, start, b.subtract(end, start)),
            lambda: b.substring(subject, start, b.length(subject)),
            lambda: b.substring(subject, 0, end),
            self._conditional,
            lambda: self._sanitised(subject),
            lambda: self._function_of(subject),
            lambda: self._function_of(self._function_of(subject)),
            lambda: constructors.reverse(subject),
        ]
        return self._favourite("operation", options)()

    def _define(self):
        """A new input that is one string in some runs, and another in the rest."""
        name = b.string_variable(f"d{len(self.strings)}")
        plain = self.rng.choice([self._subject(), t.Text(self._needle()), self._conditional()])
        values, test = [plain, self._derived()], self._test()
        for world in self.worlds:
            world[name.name] = Interpreter(world).value(b.if_then_else(test, *values))
        tests = (test, b.negation(test)) if self.rng.random() < 0.5 else (t.TRUE, t.TRUE)
        ways = (b.all_of(x, b.equal(name, value)) for x, value in zip(tests, values, strict=True))
        self.equations.append(b.any_of(*ways))
        self.strings.append(name)

    def _split(self):
        """Two new inputs that make up a string, with a separator where a run has one."""
        whole, separator = self._subject(), generate.word(self.rng, 0, 1)
        left, right = (b.string_variable(f"{side}{len(self.strings)}") for side in "lr")
        ways = {}
        for world in self.worlds:
            text = Interpreter(world).value(whole)
            gap = separator if separator in text else ""
            at = self.rng.choice([i for i in range(len(text) + 1) if text.startswith(gap, i)])
            world |= {left.name: text[:at], right.name: text[at + len(gap) :]}
            ways[gap] = b.equal(whole, b.concat(left, gap, right))
        self.equations.append(b.any_of(*ways.values()))
        self.strings += [left, right]

    def _telling(self, subject, value, rivals):
        """True in one run, and false in as many of its `rivals` as a few tries can make it."""
        facts = [self._fact(subject, value) for _ in range(4)]
        return min(facts, key=lambda fact: sum(rival(fact) for rival in rivals))

    def _option(self, subject, value, rivals):
        telling = self._telling(subject, value, rivals)
        # A second fact keeps the options of a clause from merging into one membership.
        others = [
            b.bool_variable(self.rng.choice("pqr")),
            self._fact(self._subject(), value),
            t.TRUE,
        ]
        second = self.rng.choice(others)
        return b.all_of(telling, second if value(second) else b.negation(second))

    def _fact(self, subject, value):
        """Something about `subject` that is true where terms have this `value`."""
        roll = self.rng.random()
        if roll < 0.3 * self._regular:
            # It ties the parts of a string together, and leaves the choice between two runs open.
            texts = value(subject), Interpreter(self.rng.choice(self.worlds)).value(subject)
            atom = b.matches(subject, r.union(*map(_stretched, texts)))
        elif roll < self._regular:
            atom = b.matches(subject, self._language(value(subject)))
        elif roll > 0.95:
            other = self.rng.choice([self._subject(), self._function_of(subject)])
            differ = b.negation(b.equal(subject, other))
            return differ if value(differ) else t.TRUE
        else:
            number = self._number(subject)
            if self.rng.random() < 0.3:
                number = b.subtract(number, self._number(self._subject()))
            compare = self.rng.choice([b.equal, b.equal, b.at_most, b.less_than])
            atom = compare(number, value(number))
        return atom if value(atom) else b.negation(atom)

    def _number(self, subject):
        rng = self.rng
        return self._favourite(
            "number",
            [
                b.length(subject),
                b.length(subject),
                constructors.remainder(b.length(subject), rng.randint(2, 3)),
                constructors.count(subject, self._needle()),
                constructors.count(subject, self._needle()),
                constructors.index_of(subject, self._needle(), rng.choice([0, *self.positions])),
                constructors.last_index_of(subject, self._needle()),
                constructors.code_at(subject, self._position(subject)),
                rng.choice(self.positions),
            ],
        )

    def _language(self, text):
        """Mostly one that holds `text` and few words unlike it."""
        rng = self.rng
        at, size = rng.randint(0, len(text)), len(text)
        letters = r.Chars(CharSet.of(text or "a"))
        options = [
            lambda: r.word(text),
            lambda: _stretched(text),
            lambda: r.sequence(r.word(text[:2]), r.ANYTHING),
            lambda: r.sequence(r.ANYTHING, r.word(text[-2:])),
            lambda: r.containing(r.word(text[at : at + 3])),
            lambda: r.containing(r.word(self._needle())),
            lambda: r.repeat(letters, size - rng.randint(0, 2), size + rng.randint(0, 2)),
            lambda: r.sequence(r.repeat(letters, at, at), r.word(text[at : at + 1]), r.ANYTHING),
            lambda: r.union(_stretched(text), r.repeat(r.word(self._needle()), 3, 5)),
            lambda: generate.regex(rng, 2),
        ]
        return self._favourite("language", options)()


def _stretched(text):
    """The words that start like `text`, with each run of one letter at any length."""
    runs = [r.repeat(r.word(letter), 1) for letter, _ in groupby(text[:6])]
    return r.sequence(*runs, r.ANYTHING if len(text) > 6 else r.EMPTY_WORD)
