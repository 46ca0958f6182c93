"""Generated programs as plain data, and as `.slint` text.

An expression is a tuple of an operator or function and its operands. The leaves are
`("value", v)`, `("name", n)` and `("regex", slint, python, flags)`. A call is `("call", name, …)`.
`("elements", xs)` marks a list on the right of `in`, and `("results", …)` is what a `return` lists.
"""

from dataclasses import dataclass, field

LIBRARY = "lib.slint"
LEVELS = {
    "?": -1,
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
    """An `assert`, `prove` or `return`; with a `name`, or several and commas, an assignment."""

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
    imported: list = field(default_factory=list)
    """The names of the declarations that are in `LIBRARY`."""


def constant(value):
    return ("list", *map(constant, value)) if isinstance(value, list) else ("value", value)


def call(name, *arguments):
    return ("call", name, *arguments)


def literal(value):
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, int):
        return str(value)
    plain = (c if c.isprintable() and c not in '"\\' else f"\\u{{{ord(c):x}}}" for c in value)
    return '"' + "".join(plain) + '"'


def sort_of(value):
    return {str: "string", int: "int", bool: "bool", list: "list"}[type(value)]


def source(program, rng=None):
    """The text of a program. With `rng`, spellings and the place of declarations vary."""
    inputs = [f"input {name}: {sort_of(values[0])}" for name, values in program.inputs.items()]
    own = {name: x for name, x in program.declarations.items() if name not in program.imported}
    declared = [f'import "{LIBRARY}"'] if program.imported else []
    declared += [_declaration(name, each, rng) for name, each in own.items()]
    body = _block(program.body, "", rng)
    last = rng is not None and rng.random() < 0.3
    return "\n".join(inputs + (body + declared if last else declared + body)) + "\n"


def library_source(program):
    """The text of `LIBRARY`. Its other statements would spoil the program if they were run."""
    declared = program.declarations.items()
    lines = [_declaration(name, x, None) for name, x in declared if name in program.imported]
    return "\n".join(["input s: int", "assert false", *lines]) + "\n"


def _expression(node, rng, loosest=-1):
    """With the fewest parentheses, so that the parser's precedence is put to the test."""

    def listed(nodes):
        return ", ".join(_expression(x, rng) for x in nodes)

    match node:
        case ("value", value):
            return literal(value)
        case ("name", name):
            return name
        case ("regex", body, _, flags):
            return f"/{body}/{flags}"
        case ("call", name, *arguments):
            return f"{name}({listed(arguments)})"
        case ("list", *items):
            return f"[{listed(items)}]"
        case ("results", *items):
            return listed(items)
        case ("elements", elements):
            return _expression(elements, rng, loosest)
        case ("index", elements, position):
            return f"{_expression(elements, rng, 10)}[{_expression(position, rng)}]"
        case ("lambda", name, body):
            return f"{name} => {_expression(body, rng)}"
        case ("repeat", language, least, most):
            return f"({_expression(language, rng)}){_quantifier(least, most)}"
    return _operation(node[0], node[1:], rng, loosest)


def _quantifier(least, most):
    counts = f"{{{least}}}" if least == most else f"{{{least},{most or ''}}}"
    return {(0, None): "*", (1, None): "+", (0, 1): "?"}.get((least, most), counts)


def _operation(operator, operands, rng, loosest):
    level, word = LEVELS[operator], "-" if operator == "negate" else operator
    if rng and operator in SPELLINGS and rng.random() < 0.15:
        word = rng.choice(SPELLINGS[operator])
    if len(operands) == 1:
        text = f"{word} {_expression(operands[0], rng, level)}"
    elif operator == "?":
        if_true, if_false = (_expression(x, rng) for x in operands[1:])
        text = f"{_expression(operands[0], rng, 0)} ? {if_true} : {if_false}"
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
