"""Generated programs as plain data, and as `.slint` text.

An expression is a tuple of an operator or function and its operands. The leaves are
`("value", v)`, `("name", n)` and `("regex", slint, python, flags)`. A call is `("call", name, …)`.
"""

from dataclasses import dataclass, field

LEVELS = {
    "==>": 0,
    "or": 1,
    "and": 2,
    "not": 3,
    **dict.fromkeys(["==", "!=", "<", "<=", ">", ">=", "in", "not in"], 4),
    "|": 5,
    "&": 6,
    "+": 7,
    "-": 7,
    "++": 7,
    "*": 8,
    "%": 8,
    "negate": 9,
    "~": 9,
}
SPELLINGS = {
    "or": ["||", "∨"],
    "and": ["&&", "∧"],
    "not": ["!", "¬"],
    "==": ["="],
    "!=": ["≠"],
    "<=": ["≤"],
    ">=": ["≥"],
    "in": ["∈"],
    "not in": ["∉"],
    "++": ["·"],
}


@dataclass(eq=False)
class Simple:
    """An `assert`, `prove` or `return`; with a `name`, an assignment."""

    keyword: str
    value: tuple
    name: str | None = None


@dataclass(eq=False)
class Arm:
    test: tuple | None
    body: list


@dataclass(eq=False)
class If:
    arms: list[Arm]


@dataclass(eq=False)
class Function:
    parameters: dict[str, str]
    body: list


@dataclass(eq=False)
class Machine:
    """Rules are (source, label, output, target). In an output, `n` stands for `char + n`."""

    kind: str
    initial: list[int]
    final: dict[int, str]
    rules: list[tuple]


@dataclass(eq=False)
class Program:
    inputs: dict[str, list]
    """Each input with the values to try. In a bounded program, `assert`s allow no others."""
    declarations: dict = field(default_factory=dict)
    """A `Function`, a `Machine`, or the expression of a `regex`."""
    body: list = field(default_factory=list)


def literal(value):
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, int):
        return str(value)
    plain = (c if c.isprintable() and c not in '"\\' else f"\\u{{{ord(c):x}}}" for c in value)
    return '"' + "".join(plain) + '"'


def sort_of(value):
    return {str: "string", int: "int", bool: "bool"}[type(value)]


def source(program, rng=None):
    """The text of a program. With `rng`, spellings and the place of declarations vary."""
    inputs = [f"input {name}: {sort_of(values[0])}" for name, values in program.inputs.items()]
    declared = [_declaration(name, each, rng) for name, each in program.declarations.items()]
    body = _block(program.body, "", rng)
    last = rng is not None and rng.random() < 0.3
    return "\n".join(inputs + (body + declared if last else declared + body)) + "\n"


def _expression(node, rng, loosest=0):
    """With the fewest parentheses, so that the parser's precedence is put to the test."""
    operator, *operands = node
    match operator:
        case "value":
            return literal(operands[0])
        case "name":
            return operands[0]
        case "regex":
            return f"/{operands[0]}/{operands[2]}"
        case "call":
            return f"{operands[0]}({', '.join(_expression(x, rng) for x in operands[1:])})"
    level, word = LEVELS[operator], "-" if operator == "negate" else operator
    if rng and operator in SPELLINGS and rng.random() < 0.15:
        word = rng.choice(SPELLINGS[operator])
    if len(operands) == 1:
        text = f"{word} {_expression(operands[0], rng, level)}"
    else:
        left = _expression(operands[0], rng, level + (level in (0, 4)))
        text = f"{left} {word} {_expression(operands[1], rng, level + (level != 0))}"
    return f"({text})" if level < loosest else text


def _block(body, margin, rng):
    lines = []
    for statement in body:
        if isinstance(statement, Simple):
            head = f"{statement.name} :=" if statement.name else statement.keyword
            lines.append(f"{margin}{head} {_expression(statement.value, rng)}")
            continue
        for index, arm in enumerate(statement.arms):
            test = f"if {_expression(arm.test, rng)} " if arm.test else ""
            lines.append(f"{margin}{'} else ' * bool(index)}{test}{{")
            lines += _block(arm.body, margin + "  ", rng)
        lines.append(margin + "}")
    return lines


def _declaration(name, declared, rng):
    if isinstance(declared, tuple):
        return f"regex {name} = {_expression(declared, rng)}"
    if isinstance(declared, Function):
        parameters = ", ".join(f"{p}: {sort}" for p, sort in declared.parameters.items())
        return "\n".join([f"fn {name}({parameters}) {{", *_block(declared.body, "  ", rng), "}"])
    lines = [f"initial {', '.join(f'q{state}' for state in declared.initial)}"]
    lines += [f"final q{q}{_emit([text] * bool(text))}" for q, text in declared.final.items()]
    lines += [
        f"q{start} -> q{end} on {_expression(label, rng)}{_emit(output)}"
        for start, label, output, end in declared.rules
    ]
    return f"{declared.kind} {name} {{\n  " + "\n  ".join(lines) + "\n}"


def _emit(output):
    items = [literal(x) if isinstance(x, str) else f"char {x:+}" if x else "char" for x in output]
    return " emit " + ", ".join(items) if items else ""
