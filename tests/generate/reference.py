"""What a generated program means, in plain Python. It uses nothing of the project."""

import operator
import re
from dataclasses import dataclass, field
from functools import lru_cache

from tests.generate.syntax import Function, If, Machine

ENTITIES = {"&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;", "'": "&#39;"}
SLASHED = {"\\": "\\\\", '"': '\\"', "'": "\\'"}
DECODED = {entity: character for character, entity in ENTITIES.items()}

FUNCTIONS = {
    "length": len,
    "substring": lambda s, i, n: "" if i < 0 or i >= len(s) or n <= 0 else s[i : i + n],
    "slice": lambda s, start, end=None: s[start:end],
    "charAt": lambda s, i: s[i] if 0 <= i < len(s) else "",
    "codeAt": lambda s, i: ord(s[i]) if 0 <= i < len(s) else -1,
    "indexOf": lambda s, v, start=0: s.find(v, max(start, 0)),
    "lastIndexOf": str.rfind,
    "count": str.count,
    "reverse": lambda s: s[::-1],
    "toUpper": lambda s: re.sub("[a-z]", lambda m: m[0].upper(), s),
    "toLower": lambda s: re.sub("[A-Z]", lambda m: m[0].lower(), s),
    "trim": lambda s: s.strip(" \t\n\v\f\r"),
    "htmlEscape": lambda s: s.translate(str.maketrans(ENTITIES)),
    "htmlUnescape": lambda s: re.sub("|".join(DECODED), lambda m: DECODED[m[0]], s),
    "addslashes": lambda s: s.translate(str.maketrans({**SLASHED, "\0": "\\0"})),
    "escapeString": lambda s: s.translate(
        str.maketrans({**SLASHED, "\n": "\\n", "\r": "\\r", "\t": "\\t"})
    ),
}
OPERATORS = {
    "==>": lambda a, b: b or not a,
    "or": operator.or_,
    "and": operator.and_,
    "not": operator.not_,
    "==": operator.eq,
    "!=": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "+": operator.add,
    "++": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "%": operator.mod,
    "negate": operator.neg,
}


class StoppedError(Exception):
    pass


@dataclass
class Run:
    finished: bool = False
    values: dict = field(default_factory=dict)
    entered: set = field(default_factory=set)
    """The `Arm`s."""
    refuted: set = field(default_factory=set)
    """The `prove` statements that it reaches and that fail."""
    given_up: bool = False
    """It took too long to follow to its end."""


def run(program, inputs):
    outcome = Run(values=dict(inputs))
    try:
        Body(program.declarations, outcome).block(program.body)
        outcome.finished = True
    except StoppedError:
        pass
    return outcome


@lru_cache(maxsize=1 << 16)
def literal_ends(python, flags, subject, start):
    """Where a match from `start` can end, with all of `subject` in sight."""
    return frozenset(
        end
        for end in range(start, len(subject) + 1)
        if _bounded(python, flags, len(subject) - end).match(subject, start)
    )


@lru_cache(maxsize=1 << 12)
def _bounded(python, flags, left_over):
    return compiled(f"(?:{python})(?=(?s:.){{{left_over}}}\\Z)", flags)


def compiled(python, flags):
    options = re.UNICODE if "p" in flags else re.ASCII
    for flag in set(flags) & set("ism"):
        options |= re.RegexFlag[flag.upper()]
    return re.compile(python, options)


def names_in(node):
    if node[0] == "name":
        return {node[1]}
    return {
        name for operand in node[1:] if isinstance(operand, tuple) for name in names_in(operand)
    }


class Body:
    """Runs the top level, or one call of a `fn`."""

    def __init__(self, declarations, outcome):
        self.declarations = declarations
        self.outcome = outcome
        self.values = outcome.values
        self.waiting = []
        self.result = None

    def block(self, body):
        for statement in body:
            if isinstance(statement, If):
                arm = next((a for a in statement.arms if not a.test or self.value(a.test)), None)
                if arm:
                    self.outcome.entered.add(arm)
                    self.block(arm.body)
            elif statement.keyword == "prove":
                self.prove(statement)
            elif statement.keyword == "return":
                self.result = self.value(statement.value)
            else:
                if statement.name:
                    self.values[statement.name] = self.value(statement.value)
                else:
                    self.waiting.append(statement.value)
                self.check_asserts()

    def check_asserts(self):
        for condition in list(self.waiting):
            if names_in(condition) <= {*self.values, *self.declarations}:
                self.waiting.remove(condition)
                if not self.value(condition):
                    raise StoppedError

    def prove(self, statement):
        try:
            holds = self.value(statement.value)
        except StoppedError:
            holds = False
        if not holds:
            self.outcome.refuted.add(statement)

    def value(self, node):
        match node:
            case ("value", value):
                return value
            case ("name", name):
                return self.values[name]
            case ("in" | "not in" as test, subject, language):
                s = self.value(subject)
                return (len(s) in self.matcher(language)(s, 0)) == (test == "in")
            case ("call", name, *arguments):
                return self.call(name, arguments)
        return OPERATORS[node[0]](*[self.value(operand) for operand in node[1:]])

    def call(self, name, arguments):
        if name in ("contains", "startsWith", "endsWith"):
            s, ends = self.value(arguments[0]), self.matcher(arguments[1])
            starts = [0] if name == "startsWith" else range(len(s) + 1)
            return any(len(s) in ends(s, i) if name == "endsWith" else ends(s, i) for i in starts)
        if name in ("replace", "replaceAll"):
            s, ends = self.value(arguments[0]), self.matcher(arguments[1])
            return _replace(s, ends, self.value(arguments[2]), name == "replaceAll")
        values = [self.value(argument) for argument in arguments]
        declared = self.declarations.get(name)
        if isinstance(declared, Function):
            inner = Run(values=dict(zip(declared.parameters, values, strict=True)))
            body = Body(self.declarations, inner)
            body.block(declared.body)
            return body.result
        if isinstance(declared, Machine):
            outputs = self.outputs(declared, values[0])
            if not outputs:
                raise StoppedError
            (output,) = outputs
            return output
        return FUNCTIONS[name](*values)

    def outputs(self, machine, subject):
        runs = {(state, "") for state in machine.initial}
        for c in subject:
            runs = {
                (end, text + "".join(x if isinstance(x, str) else chr(ord(c) + x) for x in output))
                for state, text in runs
                for start, label, output, end in machine.rules
                if start == state and 1 in self.matcher(label)(c, 0)
            }
        return {text + machine.final[state] for state, text in runs if state in machine.final}

    def matcher(self, node):
        """A language as a function from a subject and a start to the ends of its matches."""
        match node:
            case ("regex", _, python, flags):
                return lambda s, i: literal_ends(python, flags, s, i)
            case ("name", name) if isinstance(machine := self.declarations.get(name), Machine):
                return lambda s, i: {
                    j for j in range(i, len(s) + 1) if self.outputs(machine, s[i:j])
                }
            case ("name", name) if name in self.declarations:
                return self.matcher(self.declarations[name])
            case ("~", inner):
                ends = self.matcher(inner)
                return lambda s, i: set(range(i, len(s) + 1)) - ends(s, i)
            case ("|" | "&" | "++" as join, left, right):
                first, second = self.matcher(left), self.matcher(right)
                if join == "++":
                    return lambda s, i: {k for j in first(s, i) for k in second(s, j)}
                combine = operator.or_ if join == "|" else operator.and_
                return lambda s, i: combine(first(s, i), second(s, i))
        text = self.value(node)
        return lambda s, i: {i + len(text)} if s.startswith(text, i) else set()


def _replace(subject, ends, replacement, every):
    result, at = "", 0
    while at < len(subject):
        end = max(ends(subject, at), default=at)
        if end == at:
            result, at = result + subject[at], at + 1
        elif every:
            result, at = result + replacement, end
        else:
            return result + replacement + subject[end:]
    return result
