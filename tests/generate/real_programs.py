"""Random programs with lists, `sub`, Unicode, numbers, early returns, recursion and imports.

Each has one or two themes, which choose its operations and the pieces of its strings, so that the
operations meet the characters on which they are hard.
"""

from itertools import product

from tests.generate import loops
from tests.generate.patterns import escaped
from tests.generate.programs import Generator
from tests.generate.real_patterns import Literal
from tests.generate.syntax import Arm, Function, If, Program, Simple, call, constant, sort_of

PIECES = {
    "lists": ["a,b", "a,b", "ab", "a.1", ["a", ",", ",,"]],
    "regexes": ["ab-", "ab", "a\n ", "a1é", "kK\u212a", "s٣\u017f", "ǅ\xa0a"],
    "case": ["Σa ", "Σ'A", "ßSs", "İi\u0307", "kK\u212a", "ǅŉﬁ", "𐐀𐐨a", "ΣͅΑ"],
    "stripping": ["a \x1c", "a\x85\u200b", "ab/", "\u3000\ufeffa"],
    "coding": [
        ["%", "2", "5"],
        ["%", "41", "é"],
        ["%C3", "%a9", "a"],
        ["%E2", "%82", "%"],
        ["%ED", "%A0", "%80"],
        ["%F0%9F", "%98", "😀"],
        "/~ ",
        "\x7f\u0800😀",
        "e\u0301é",
        "ﬁ／\u212b",
    ],
    "numbers": ["01-", "19+", "25a", "1_٣", "0fF", "0b1"],
    "control": ["ab", "a/.", "a1,"],
}
"""For each theme, some choices of what strings are made of."""
_ORDERS = ["==", "!=", "<", "<=", ">", ">="]


def random_real_program(rng, *, bounded=True, outside=False):
    """A function of `rng` alone. Without `outside`, the manual puts it inside the fragment."""
    return _RealGenerator(rng, outside).program(bounded, 2)


class _RealGenerator(Generator):
    sorts = ("string", "string", "string", "int", "bool")

    def __init__(self, rng, outside):
        super().__init__(rng, outside=False)
        self.beyond = outside
        self.themes = rng.choices(list(PIECES), [5, 4, 2, 1, 2, 3, 3], k=rng.choice([1, 1, 2]))
        self.pieces = list(rng.choice(PIECES[rng.choice(self.themes)]))
        self.alphabet = "".join(dict.fromkeys("".join(self.pieces)))
        self.callables["list"], self.pairs = [], []
        if "lists" in self.themes:
            self.sorts = [*self.sorts, "list", "list", "list"]
        self.in_lambda = False

    def program(self, bounded, statements):
        inputs, bounds = self.inputs()
        often = 0.6 if "control" in self.themes else 0.08
        for declare, probability in [
            (self.transducer, 0.08),
            (self.regex, 0.12),
            (self.function, often),
            (self.pair, often / 2),
            (lambda: loops.declare(self), self.beyond * (often + 0.3)),
        ]:
            if self.chance(probability):
                declare()
        scope, body = {name: sort_of(values[0]) for name, values in inputs.items()}, []
        for name, kinds, sorts in self.pairs:
            names = {self.fresh("v"): sort for sort in sorts}
            body.append(Simple(":=", self.call_of(name, kinds, scope, 0), ", ".join(names)))
            scope |= names
        body += self.block(scope, self.rng.randint(1, statements), self.chance(0.5), proofs=True)
        body.append(Simple(self.rng.choice(["prove", "prove", "assert"]), self.bool(scope, 1)))
        # A declaration uses only earlier ones, but a loop's functions must stay together.
        earlier = [name for name in self.declarations if not name.startswith(loops.STEM)]
        imported = self.rng.choice([[], [], earlier[:1], list(self.declarations)])
        return Program(inputs, self.declarations, bounds * bounded + body, imported)

    def inputs(self):
        rng, has_lists = self.rng, "lists" in self.themes
        other = rng.choice(["", "", "", "n", *["xs", "xs"] * has_lists])
        longest = {"": 4, "n": 3, "xs": 1}[other]
        words = ["".join(w) for n in range(longest + 1) for w in product(self.pieces, repeat=n)]
        piece = f"(?:{'|'.join(''.join(map(escaped, x)) for x in self.pieces)})"

        def short(name):
            return ("in", ("name", name), ("regex", *[f"{piece}{{0,{longest}}}"] * 2, ""))

        values, bounds = {"s": words}, [short("s")]
        if other == "n":
            values["n"] = list(range(-2, 3))
            bounds.append(("<=", call("abs", ("name", "n")), constant(2)))
        elif other:
            values["xs"] = [list(xs) for n in range(4) for xs in product(words, repeat=n)]
            bounds.append(call("all", ("name", "xs"), ("lambda", "x", short("x"))))
            bounds.append(("<=", call("length", ("name", "xs")), constant(3)))
        return values, [Simple("assert", bound) for bound in bounds]

    def word(self, least):
        return "".join(self.rng.choices(self.pieces, k=self.rng.choice([least, 1, 1, 2])))

    def text(self, least=0):
        return constant(self.word(least))

    def regex(self):
        least, most = self.rng.choice([(0, None), (1, None), (0, 1), (2, 2), (2, None), (1, 3)])
        repeated = ("repeat", self.language({}, 0), least, most)
        self.name_language(
            self.rng.choice([repeated, ("~", repeated), ("++", repeated, self.text())])
        )

    def language(self, scope, depth):
        if self.languages and self.chance(0.5):
            return ("name", self.rng.choice(self.languages))
        return self.text(1) if self.chance(0.4) else Literal(self.rng, self.alphabet).node

    def function(self):
        sort = self.rng.choice(self.sorts)
        name, kinds = self._returning(lambda scope: self.of_kind(sort, scope, 1))
        self.callables[sort].append((name, kinds))

    def pair(self):
        sorts = self.rng.choices(self.sorts, k=2)
        name, kinds = self._returning(
            lambda scope: ("results", *(self.of_kind(x, scope, self.chance(0.5)) for x in sorts))
        )
        if self.chance(0.3):
            scope = {self.fresh("p"): kind for kind in kinds}
            passed_on = Simple("return", self.call_of(name, kinds, scope, 0))
            name = self.fresh("f")
            self.declarations[name] = Function(scope, [passed_on])
        self.pairs.append((name, kinds, sorts))

    def _returning(self, result):
        """Declares a `fn` that returns early. Gives its name and the sorts of its parameters."""
        kinds = ["string", *self.rng.sample(self.sorts, self.chance(0.3))]
        scope = {self.fresh("p"): kind for kind in kinds}

        def way(depth):
            check = [Simple("assert", self.bool(scope, 0))] if self.chance(0.15) else []
            if not depth:
                return [*check, Simple("return", result(scope))]
            early = Arm(self.bool(scope, 0), way(self.chance(0.15) if depth > 1 else 0))
            if self.chance(0.3):
                return [*check, If([early, Arm(None, way(0))])]
            return [If([early]), *check, *way(0)]

        name = self.fresh("f")
        self.declarations[name] = Function(scope, way(2))
        return name, kinds

    def call_of(self, name, kinds, scope, depth):
        return call(name, *(self.of_kind(kind, scope, depth) for kind in kinds))

    def shared(self, sort, scope, depth):
        """What every sort has: a call of the program's own, or a conditional. Mostly neither."""
        if self.callables[sort] and (self.beyond or not self.in_lambda) and self.chance(0.5):
            return self.call_of(*self.rng.choice(self.callables[sort]), scope, max(depth - 1, 0))
        if depth and self.chance(0.3 if "control" in self.themes else 0.08):
            sides = [self.of_kind(sort, scope, x) for x in self.rng.sample([depth, 0], 2)]
            return ("?", self.bool(scope, 0), *sides)
        return None

    def function_of_element(self, sort, scope):
        """A lambda. Unless it may leave the fragment, it sees its element alone."""
        name = self.rng.choice(["x", "x", "s"])
        seen = scope if self.beyond and self.chance(0.5) else {}
        before, self.in_lambda = self.in_lambda, True
        body = self.of_kind(sort, {x: seen[x] for x in seen if x != name} | {name: "string"}, 1)
        self.in_lambda = before
        return ("lambda", name, body)

    def theme(self):
        themes = [x for x in self.themes if x != "lists" or not self.in_lambda]
        return self.rng.choice(themes) if themes and self.chance(0.85) else "control"

    def position(self, scope):
        return constant(self.rng.randint(-2, 2)) if self.in_lambda else self.int(scope, 0)

    def string(self, scope, depth):
        if not depth:
            return self.leaf("string", scope, self.word(0), 0.97)
        if found := self.shared("string", scope, depth):
            return found
        rng, below = self.rng, self.rng.randrange(depth)
        s = self.string(scope, below)
        stripping = rng.choice(["strip", "lstrip", "rstrip"])
        options = {
            "lists": [
                lambda: call("join", self.list(scope, max(below, self.chance(0.6))), self.text()),
                lambda: ("index", self.list(scope, below), self.position(scope)),
            ],
            "regexes": [lambda: self._sub(s), lambda: self._sub(s), lambda: self._group(s)],
            "case": [lambda: call(rng.choice(["lower", "lower", "upper", "casefold"]), s)],
            "stripping": [lambda: call(stripping, s), lambda: call(stripping, s, self.text())],
            "coding": [
                lambda: call("urlDecode", s),
                lambda: call("urlDecode", s),
                lambda: call("urlEncode", s, *[self.text()] * self.chance(0.4)),
            ],
            "numbers": [lambda: self._from_number(s, scope)],
            "control": [
                lambda: ("++", *rng.sample([s, self.text(1)], 2)),
                lambda: call("slice", s, *(self.position(scope) for _ in range(rng.randint(1, 2)))),
                lambda: call("replaceAll", s, self.text(1), self.text()),
                lambda: call(stripping, s, self.text(1)),
            ],
        }
        if self.beyond:
            form = constant(rng.choice(["NFC", "NFD", "NFKC", "NFKD"]))
            options["coding"].append(lambda: call("normalize", s, form))
            options["control"].append(lambda: ("++", s, self.string(scope, 0)))
        return rng.choice(options[self.theme()])()

    def _sub(self, s):
        literal, counts = Literal(self.rng, self.alphabet), self.rng.choice([[], [], [0], [1], [2]])
        is_free = self.beyond or (counts == [1] and not self.in_lambda)
        template = literal.template(in_order=not is_free)
        return call("sub", s, literal.node, *map(constant, [template, *counts]))

    def _group(self, s):
        literal = Literal(self.rng, self.alphabet)
        number = self.rng.choice(list(literal.groups))
        return call("group", s, literal.node, constant(literal.names.get(number, number)))

    def _from_number(self, s, scope):
        rng = self.rng
        if self.in_lambda and not self.beyond:
            return ("?", self._comparison_of_numeral(s), s, self.text())
        number = self.int(scope, self.chance(0.6))
        if self.chance(0.4):
            return call("fromCode", ("+", number, constant(rng.choice([0, 48, 0xD7FF, 0x10FFFE]))))
        bounded = [
            ("-", ("%", number, constant(rng.choice([3, 12]))), constant(rng.choice([0, 2]))),
            call("max", constant(-11), call("min", number, constant(101))),
        ]
        return call("toString", rng.choice(bounded + [number] * 2 * self.beyond))

    def _to_int(self, s):
        return call("toInt", s, *map(constant, self.rng.choice([[], [], [], [2], [16], [36]])))

    def _comparison_of_numeral(self, s):
        rng, number = self.rng, self._to_int(s)
        if self.chance(0.3):
            return ("==", ("%", number, constant(rng.randint(2, 7))), constant(rng.randint(0, 1)))
        return (rng.choice(_ORDERS), number, constant(rng.choice([-1, 0, 1, 10, 25, 255])))

    def int(self, scope, depth):
        rng = self.rng
        if not depth:
            return self.leaf("int", scope, rng.randint(-2, 3), 0.6)
        if found := self.shared("int", scope, depth):
            return found
        s = self.string(scope, depth - 1)
        match self.theme():
            case "lists":
                return call("length", self.list(scope, rng.randrange(depth + 1)))
            case "regexes" if self.chance(0.6):
                return call("indexOf", s, Literal(rng, self.alphabet).node)
            case "coding" | "case":
                return call(rng.choice(["utf8Length", "utf16Length", "length"]), s)
            case "numbers":
                digits = s if self.beyond else call("slice", s, constant(0), constant(2))
                number = rng.choice([self._to_int(digits), ("-", call("length", s), constant(2))])
                options = [
                    number,
                    call(rng.choice(["min", "max"]), number, self.int(scope, 0)),
                    call("abs", number),
                    call("div", number, constant(rng.randint(1, 3))),
                ]
                return rng.choice(options)
        return rng.choice(
            [call("length", s), call(rng.choice(["count", "indexOf"]), s, self.text(1))]
        )

    def list(self, scope, depth):
        rng = self.rng
        if not depth and "list" in scope.values() and self.chance(0.8):
            return self.leaf("list", scope, None, 1)
        if found := depth and self.shared("list", scope, depth):
            return found
        if not depth or self.chance(0.15):
            s = self.string(scope, min(depth, 1))
            if self.theme() == "regexes" or self.chance(0.1):
                return call(rng.choice(["split", "findAll"]), s, Literal(rng, self.alphabet).node)
            items = rng.sample([s, self.text(), self.text()], rng.randint(0, 2))
            return rng.choice(
                [call("split", s, self.text(1))] * 4 + [call("chars", s), ("list", *items)]
            )
        xs = self.list(scope, rng.randrange(depth))
        options = [
            lambda: call("map", xs, self.function_of_element("string", scope)),
            lambda: call("filter", xs, self.function_of_element("bool", scope)),
        ] * 2 + [
            lambda: ("++", *rng.sample([xs, self.list(scope, 0)], 2)),
            lambda: call("slice", xs, *(self.position(scope) for _ in range(rng.randint(1, 2)))),
            lambda: call("reverse", xs),
        ]
        return rng.choice(options)()

    def bool(self, scope, depth):
        rng = self.rng
        if "bool" in scope.values() and self.chance(0.3):
            return self.leaf("bool", scope, True, 1)
        if found := depth and self.shared("bool", scope, depth):
            return found
        if depth and self.chance(0.2):
            join = rng.choice(["and", "or", "==>", "not"])
            return (join, *(self.bool(scope, depth - 1) for _ in range(1 if join == "not" else 2)))
        theme, below = self.theme(), int(depth and self.chance(0.6))
        if theme == "lists" and self.chance(0.7):
            return self._about_list(scope, below)
        s = self.string(scope, below)
        if theme == "numbers" and self.chance(0.6):
            return self._comparison_of_numeral(s)
        other = self.string(scope, 0) if self.beyond and self.chance(0.3) else self.text()
        if self.in_lambda and not self.beyond:
            measure = (call("length", s), constant(rng.randint(0, 3)))
        else:
            measure = (self.int(scope, 1), self.int(scope, below))
        options = [
            (rng.choice(_ORDERS), *measure),
            (rng.choice(["==", "!=", *_ORDERS]), s, other),
            (rng.choice(["in", "not in"]), s, self.language(scope, 0)),
            call(rng.choice(["contains", "startsWith", "endsWith"]), s, self.language(scope, 0)),
        ]
        return rng.choice(options)

    def _about_list(self, scope, depth):
        rng, xs = self.rng, self.list(scope, depth)
        known = ("list", *(self.text() for _ in range(rng.randint(0, 3))))
        is_free = self.beyond and self.chance(0.5)
        test = rng.choice(["in", "not in"])
        options = [
            lambda: call("all", xs, self.function_of_element("bool", scope)),
            lambda: call("any", xs, self.function_of_element("bool", scope)),
            lambda: (test, self.string(scope, 0) if is_free else self.text(), ("elements", xs)),
            lambda: (test, self.string(scope, depth), ("elements", known)),
            lambda: (rng.choice(["==", "!="]), xs, self.list(scope, 0) if is_free else known),
        ]
        return rng.choices(options, [3, 3, 2, 1, 2])[0]()
