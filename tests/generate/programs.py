"""Random whole programs that use strings, languages and transducers, and have no errors."""

from itertools import count, product

from tests.generate.patterns import escaped, random_class, random_literal
from tests.generate.syntax import Arm, Function, If, Machine, Program, Simple, constant, sort_of

ALPHABETS = ["ab", "ab", "abc", "aA ", "a,b", "a<&", "a'\\", "a\n1", "aé"]
BUILT_IN = [
    "toUpper",
    "toLower",
    "trim",
    "htmlEscape",
    "htmlUnescape",
    "addslashes",
    "escapeString",
]
NEEDLE = "needle"
"""In a scope, the kind of a name that holds a constant string that is not empty."""


def random_program(rng, *, bounded=True, outside=False, statements=5):
    """A function of `rng` alone.

    A `bounded` program begins by asserting that its inputs are among `Program.inputs`, so trying
    those is exact. With `outside`, needles and patterns may depend on inputs too.
    """
    return Generator(rng, outside).program(bounded, statements)


class Generator:
    """Draws one program. A scope gives the kind of each name that may be read."""

    sorts = ("string", "string", "string", "int", "int", "bool")

    def __init__(self, rng, outside):
        self.rng = rng
        self.outside = outside
        self.alphabet = rng.choice(ALPHABETS)
        self.numbers = count()
        self.declarations = {}
        self.callables = {"string": [], "int": [], "bool": []}
        """By the type of their result: each name, with the kinds of its parameters."""
        self.languages = []

    def chance(self, probability):
        return self.rng.random() < probability

    def fresh(self, stem):
        return f"{stem}{next(self.numbers)}"

    def program(self, bounded, statements):
        inputs, bounds = self.inputs()
        for declare in (self.transducer, self.automaton, self.regex, self.function, self.function):
            if self.chance(0.3):
                declare()
        scope = {name: sort_of(values[0]) for name, values in inputs.items()}
        body = self.block(scope, self.rng.randint(1, statements), 2, proofs=True)
        body.append(Simple(self.rng.choice(["prove", "prove", "assert"]), self.bool(scope, 2)))
        if body[-1].keyword == "assert" and self.chance(0.3):
            body.insert(self.rng.randrange(len(body)), body.pop())
        return Program(inputs, self.declarations, bounds * bounded + body)

    def inputs(self):
        """Few enough values that all their combinations can be tried."""
        others = self.rng.choice(["", "", "n", "n", "t", "tn", "b", "nb"])
        longest = (3 if others else 4) - ("t" in others) + (len(self.alphabet) == 2)
        words = ["".join(w) for n in range(longest + 1) for w in product(self.alphabet, repeat=n)]
        values = {"s": words, "t": words, "n": list(range(-2, 4)), "b": [False, True]}
        allowed = f"[{''.join(map(escaped, self.alphabet))}]{{0,{longest}}}"
        n = ("name", "n")
        bounds = {name: ("in", ("name", name), ("regex", allowed, allowed, "")) for name in "st"}
        bounds["n"] = ("and", ("<=", constant(-2), n), ("<", n, constant(4)))
        names = "s" + others
        asserts = [Simple("assert", bounds[name]) for name in names if name in bounds]
        return {name: values[name] for name in names}, asserts

    def block(self, scope, size, depth, *, proofs):
        """Statements, whose names are added to `scope`."""
        body = []
        for _ in range(size):
            roll = self.rng.random()
            if roll < 0.2 and depth:
                body.append(self.branching(scope, depth - 1, proofs))
            elif roll < 0.35:
                body.append(Simple("assert", self.bool(scope, self.rng.randint(1, 2))))
            elif roll < 0.45 and proofs:
                body.append(Simple("prove", self.bool(scope, 2)))
            else:
                name, kind = self.fresh("v"), self.rng.choice([*self.sorts, NEEDLE])
                body.append(Simple(":=", self.of_kind(kind, scope, 2), name))
                scope[name] = kind
        return body

    def branching(self, scope, depth, proofs):
        tests = [self.bool(scope, 1) for _ in range(self.rng.choice([1, 1, 2]))]
        complete = self.chance(0.75)
        name, sort = self.fresh("v"), self.rng.choice(self.sorts)
        arms = []
        for test in tests + [None] * complete:
            inner = dict(scope)
            body = self.block(inner, self.rng.randint(0, 1), depth, proofs=proofs)
            body.append(Simple(":=", self.of_kind(sort, inner, 1), name))
            inner[name] = sort
            arms.append(Arm(test, body + self.block(inner, self.chance(0.3), 0, proofs=proofs)))
        if complete:
            scope[name] = sort
        return If(arms)

    def function(self):
        kinds = ["string", *self.rng.sample(["string", "int", NEEDLE], self.rng.randint(0, 2))]
        scope = {self.fresh("p"): kind for kind in kinds}
        parameters = {name: "string" if kind == NEEDLE else kind for name, kind in scope.items()}
        # An argument may be constant, and so must not be taken for a needle that could be empty.
        outside, self.outside = self.outside, False
        body = self.block(scope, self.rng.randint(0, 2), 1, proofs=False)
        name, sort = self.fresh("f"), self.rng.choice(self.sorts)
        body.append(Simple("return", self.of_kind(sort, scope, 2)))
        self.outside = outside
        self.declarations[name] = Function(parameters, body)
        self.callables[sort].append((name, kinds))

    def transducer(self):
        rng, states = self.rng, range(self.rng.randint(1, 3))
        others = f"[^{''.join(map(escaped, self.alphabet))}]"
        labels = [*map(constant, self.alphabet), ("regex", others, others, "")]

        def output(label):
            shifts = [[1], [-1]] if label[0] == "value" else []
            return rng.choice(
                [[0], [0], [0], [], [self.word(1)], [0, 0], [self.word(1), 0], *shifts]
            )

        pairs = [(q, label) for q in states for label in labels if self.chance(0.9)]
        rules = [(q, label, output(label), rng.choice(states)) for q, label in pairs]
        final = {q: rng.choice(["", "", self.word(1)]) for q in states if self.chance(0.85)}
        if self.chance(0.3):
            # It guesses which character is the last: nondeterministic, and still a function.
            rules += [(q, label, output(label), len(states)) for q, label in pairs]
            final = {len(states): ""}
        name = self.fresh("t")
        self.declarations[name] = Machine("transducer", [0], final, rules)
        self.callables["string"].append((name, ["string"]))

    def automaton(self):
        rng, states = self.rng, range(self.rng.randint(2, 3))
        classes = [random_class(rng, self.alphabet) for _ in range(rng.randint(2, 6))]
        rules = [(rng.choice(states), ("regex", c, c, ""), [], rng.choice(states)) for c in classes]
        final = dict.fromkeys(rng.sample(states, rng.randint(1, 2)), "")
        self.name_language(
            Machine("automaton", rng.sample(states, rng.randint(1, 2)), final, rules)
        )

    def regex(self):
        self.name_language(self.language({}, 1))

    def name_language(self, declared):
        self.languages.append(self.fresh("L"))
        self.declarations[self.languages[-1]] = declared

    def of_kind(self, kind, scope, depth):
        if kind == NEEDLE:
            names = [name for name in scope if scope[name] == NEEDLE]
            return (
                ("name", self.rng.choice(names))
                if names and self.chance(0.6)
                else constant(self.word(1))
            )
        return getattr(self, kind)(scope, depth)

    def word(self, least):
        return "".join(self.rng.choices(self.alphabet, k=self.rng.choice([least, 1, 1, 2])))

    def leaf(self, sort, scope, value, probability):
        """A name, the later ones more often, or else a constant."""
        names = [name for name in scope if scope[name] == sort]
        if names and self.chance(probability):
            return ("name", self.rng.choices(names, range(1, len(names) + 1))[0])
        return constant(value)

    def own_call(self, sort, scope, depth):
        if not self.callables[sort] or self.chance(0.7):
            return None
        name, kinds = self.rng.choice(self.callables[sort])
        return ("call", name, *(self.of_kind(kind, scope, depth - 1) for kind in kinds))

    def needle(self, scope):
        if self.outside and self.chance(0.3):
            return ("call", "slice", ("name", "t" if "t" in scope else "s"), self.int(scope, 0))
        return self.of_kind(NEEDLE, scope, 0)

    def language(self, scope, depth):
        roll = self.rng.random()
        if roll < 0.15 and self.languages:
            return ("name", self.rng.choice(self.languages))
        if roll < 0.35:
            return self.of_kind(NEEDLE, scope, 0) if self.chance(0.9) else constant("")
        if roll < 0.75 or not depth:
            return random_literal(self.rng, self.alphabet)
        join = self.rng.choice(["|", "&", "++", "~"])
        return (join, *(self.language(scope, depth - 1) for _ in range(1 if join == "~" else 2)))

    def string(self, scope, depth):
        if not depth:
            return self.leaf("string", scope, self.word(0), 0.9)
        if call := self.own_call("string", scope, depth):
            return call
        rng, subject = self.rng, self.string(scope, self.rng.randrange(depth))
        positions = [self.int(scope, rng.randrange(depth)) for _ in range(2)]
        match rng.choice(["++", "++", "substring", "slice", "charAt", "replace", "replace", "map"]):
            case "++":
                parts = [subject, self.leaf("string", scope, self.word(0), 0.5)]
                return ("++", *rng.sample(parts, 2))
            case "substring":
                return ("call", "substring", subject, *positions)
            case "slice":
                return ("call", "slice", subject, *positions[: rng.randint(1, 2)])
            case "charAt":
                return ("call", "charAt", subject, positions[0])
            case "replace":
                literal = random_literal(rng, self.alphabet, replaceable=True)
                union = ("|", literal, constant(self.word(1)))
                pattern = rng.choice(
                    [self.needle(scope), self.needle(scope), literal, literal, union]
                )
                by = constant(self.word(0)) if self.chance(0.7) else self.needle(scope)
                return ("call", rng.choice(["replace", "replaceAll"]), subject, pattern, by)
        return ("call", rng.choice(["reverse"] * 3 + BUILT_IN), subject)

    def int(self, scope, depth):
        rng = self.rng
        if not depth:
            return self.leaf("int", scope, rng.randint(-2, 3), 0.5)
        if call := self.own_call("int", scope, depth):
            return call
        subject, number = self.string(scope, depth - 1), self.int(scope, rng.randrange(depth))
        length = ("call", "length", subject)
        return rng.choice(
            [
                length,
                (
                    "call",
                    rng.choice(["indexOf", "lastIndexOf", "count"]),
                    subject,
                    self.needle(scope),
                ),
                (
                    "call",
                    rng.choice(["indexOf", "lastIndexOf", "count"]),
                    subject,
                    self.needle(scope),
                ),
                ("call", "indexOf", subject, self.needle(scope), number),
                ("-", ("call", "codeAt", subject, number), constant(rng.choice([0, 97]))),
                (rng.choice("+-"), *rng.sample([length, number], 2)),
                ("*", *rng.sample([number, constant(rng.randint(-2, 3))], 2)),
                ("%", rng.choice([number, length]), constant(rng.randint(1, 3))),
                ("negate", number),
            ]
        )

    def bool(self, scope, depth):
        rng = self.rng
        if "bool" in scope.values() and self.chance(0.2):
            return self.leaf("bool", scope, self.chance(0.5), 0.9)
        if call := depth and self.own_call("bool", scope, depth):
            return call
        roll, below = rng.random(), rng.randint(0, min(depth, 1))
        if roll < 0.3 and depth:
            join = rng.choice(["and", "or", "or", "==>", "not", "==", "!="])
            return (join, *(self.bool(scope, depth - 1) for _ in range(1 if join == "not" else 2)))
        if roll < 0.55:
            order = rng.choice(["==", "!=", "<", "<=", ">", ">="])
            return (order, self.int(scope, max(depth, 1)), self.int(scope, below))
        subject = self.string(scope, below)
        if roll < 0.7:
            other = self.string(scope, below) if self.chance(0.4) else constant(self.word(0))
            return (rng.choice(["==", "!="]), subject, other)
        pattern = self.language(scope, 1)
        if self.outside and self.chance(0.2):
            pattern = self.needle(scope)
        test = rng.choice(["in", "not in", "contains", "contains", "startsWith", "endsWith"])
        return (
            (test, subject, pattern) if "in" in test.split() else ("call", test, subject, pattern)
        )
