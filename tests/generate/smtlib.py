"""Seeded random SMT-LIB problems over every operator that the front end reads.

Literals come from a few characters, so that searches hit, overlap and miss, and numbers stay near
the edges of short strings. One seed always gives one text.
"""

from dataclasses import dataclass
from random import Random

# An operator's pattern has a letter in braces for each operand: String, Int, Bool, RegLan, a
# Constant string, a Nonzero number, a small Index.
OPERATORS = {
    "S": [
        "(str.++ {S} {S})", "(str.++ {S} {C} {S})", "(str.at {S} {I})", "(str.substr {S} {I} {I})",
        "(str.replace {S} {C} {C})", "(str.replace_all {S} {C} {C})", "(ite {B} {S} {S})",
        "(str.replace_re {S} {R} {C})", "(str.replace_re_all {S} {R} {C})",
    ],
    "I": [
        "(str.len {S})", "(str.len {S})", "(str.indexof {S} {C} {I})", "(str.indexof {S} {C} 0)",
        "(str.to_code {S})", "(str.to_code (str.at {S} {I}))", "(+ {I} {I})", "(- {I} {I})",
        "(- {I})", "(* {N} {I})", "(div {I} {N})", "(mod {I} {N})", "(abs {I})",
        "(ite {B} {I} {I})",
    ],
    "B": [
        "(str.in_re {S} {R})", "(str.in_re {S} {R})", "(= {S} {C})", "(distinct {S} {S})",
        "(str.contains {S} {C})", "(str.prefixof {C} {S})", "(str.suffixof {C} {S})",
        "(str.is_digit {S})", "(= {I} {I})", "(< {I} {I})", "(<= {I} {I} {I})", "(> {I} {I})",
        "(>= {I} {I})", "(distinct {I} {I} {I})", "(not {B})", "(and {B} {B})", "(or {B} {B})",
        "(=> {B} {B} {B})", "(xor {B} {B})", "(= {B} {B})", "(ite {B} {B} {B})",
        "(let ((x {S}) (i {I})) {B})",
    ],
    "R": [
        "(re.++ {R} {R})", "(re.++ re.all {R} re.all)", "(re.union {R} {R})", "(re.inter {R} {R})",
        "(re.diff {R} {R})", "(re.comp {R})", "(re.* {R})", "(re.+ {R})", "(re.opt {R})",
        "((_ re.loop {X} {X}) {R})", "((_ re.^ {X}) {R})", "(re.range {C} {C})",
    ],
}  # fmt: skip

BEYOND_THE_FRAGMENT = {
    "S": [
        "(str.replace {S} {S} {S})", "(str.replace_all {S} {S} {S})", "(str.from_code {I})",
        "(str.from_int {I})", "(str.replace_re {S} {R} {S})",
    ],
    "I": ["(str.indexof {S} {S} {I})", "(str.to_int {S})"],
    "B": [
        "(= {S} {S})", "(= {S} {S})", "(str.contains {S} {S})", "(str.prefixof {S} {S})",
        "(str.suffixof {S} {S})", "(str.< {S} {S})", "(str.<= {S} {S})",
        "(str.in_re {S} (re.* (str.to_re {S})))", "(str.in_re {S} (ite {B} {R} {R}))",
        "(str.in_re {S} (re.++ (str.to_re {S}) {R}))",
        "(str.in_re {S} (re.++ re.all (str.to_re {S}) re.all))",
    ],
    "R": [],
}  # fmt: skip

VARIABLES = {"S": ["x", "y", "z"], "I": ["i", "j"], "B": ["p"]}
SORTS = {"S": "String", "I": "Int", "B": "Bool"}

_CHARACTERS = [*"aaaabbb01", r"\u{0}", r"\u{d800}", r"\u{2ffff}"]
_REGEXES = ["re.allchar", "re.all", "re.none", '(re.range "a" "b")', '(re.range "0" "9")']


@dataclass(frozen=True)
class Generator:
    random: Random
    ground: bool = False
    """No variables."""
    beyond: bool = True
    """Also the operations for which the procedure is not complete."""

    def term(self, sort: str, depth: int) -> str:
        """A term of sort `S`, `I`, `B` or `R`."""
        if sort not in OPERATORS or depth <= 0 or (sort != "B" and self.random.random() < 0.3):
            return self._leaf(sort)
        patterns = OPERATORS[sort] + BEYOND_THE_FRAGMENT[sort] * self.beyond
        first, *pieces = self.random.choice(patterns).split("{")
        return first + "".join(self.term(piece[0], depth - 1) + piece[2:] for piece in pieces)

    def _leaf(self, sort: str) -> str:
        random = self.random
        if (
            sort in VARIABLES
            and not self.ground
            and random.random() < (0.5 if sort == "I" else 0.8)
        ):
            return random.choice(VARIABLES[sort])
        match sort:
            case "S" | "C":
                size = random.choice([0, 1, 1, 1, 2, 2, 3] + [4, 6] * (sort == "S"))
                return '"' + "".join(random.choices(_CHARACTERS, k=size)) + '"'
            case "I":
                return random.choice(["(- 2)", "(- 1)", "0", "0", "1", "1", "2", "3", "5", "97"])
            case "N":
                return random.choice(["(- 3)", "(- 1)", "1", "2", "3"])
            case "X":
                return str(random.randrange(4))
            case "B":
                return random.choice(["true", "false"])
        return random.choice(_REGEXES + [f"(str.to_re {self._leaf('C')})"] * 6)


def random_problem(seed: int, *, depth: int = 3, beyond: bool = True) -> str:
    """A script with one `check-sat`, and one command on each line."""
    random = Random(seed)
    generator = Generator(random, beyond=beyond)
    declarations = [
        f"(declare-const {name} {SORTS[sort]})" for sort in VARIABLES for name in VARIABLES[sort]
    ]
    formulas = [generator.term("B", random.randint(1, depth)) for _ in range(random.randint(1, 4))]
    if random.random() < 0.4:
        formulas.append(f"(= z {generator.term('S', depth - 1)})")
    assertions = [f"(assert {formula})" for formula in formulas]
    return "\n".join(["(set-logic QF_SLIA)", *declarations, *assertions, "(check-sat)", ""])


def random_ground_term(seed: int, *, depth: int = 3) -> tuple[str, str]:
    """A term without variables, and its sort."""
    random = Random(seed)
    sort = random.choice(list(SORTS))
    return Generator(random, ground=True).term(sort, depth), SORTS[sort]
