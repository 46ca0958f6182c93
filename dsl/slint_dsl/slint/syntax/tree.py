"""The syntax tree. Any text has one: what does not parse is kept as `Invalid` or `Broken`.

Chains of one level of precedence, and of `else if`, are lists, so that only nesting adds depth.
Nodes compare by identity.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from typing import Any, Literal, TypeAlias, TypeVar

from slint_dsl.source.diagnostics import Span
from slint_engine.support.records import unique_record
from slint_engine.terms import Value

T = TypeVar("T")


@unique_record
class Name:
    span: Span
    text: str


@unique_record
class Constant:
    span: Span
    value: Value


@unique_record
class RegexLiteral:
    span: Span
    text: str
    """With its slashes and flags."""


@unique_record
class Call:
    span: Span
    callee: Name
    arguments: tuple[Expression, ...]


@unique_record
class Prefix:
    span: Span
    operator: str
    """`not`, `-` or `~`."""
    operand: Expression


@unique_record
class Chain:
    """Operands joined by operators of one precedence, each in its main spelling."""

    span: Span
    operators: tuple[str, ...]
    operands: tuple[Expression, ...]


@unique_record
class Group:
    """An expression in parentheses."""

    span: Span
    inner: Expression


@unique_record
class Conditional:
    """`a ? b : c ? d : e`. It has one more value than tests."""

    span: Span
    tests: tuple[Expression, ...]
    values: tuple[Expression, ...]


@unique_record
class ListLiteral:
    span: Span
    elements: tuple[Expression, ...]


@unique_record
class Index:
    span: Span
    subject: Expression
    position: Expression


@unique_record
class Lambda:
    """`x => body`, which only an argument can be."""

    span: Span
    parameter: Name
    body: Expression


@unique_record
class Repeat:
    """`R*`, `R+`, `R?` or `R{2,3}`, in a `regex` declaration."""

    span: Span
    operand: Expression
    least: int
    most: int | None


@unique_record
class Several:
    """Expressions with commas between, after `return` or `:=`."""

    span: Span
    values: tuple[Expression, ...]


@unique_record
class Invalid:
    """An expression with a syntax error."""

    span: Span
    names: tuple[Name, ...] = ()
    callees: tuple[Name, ...] = ()


Expression: TypeAlias = (
    Name
    | Constant
    | RegexLiteral
    | Call
    | Prefix
    | Chain
    | Group
    | Conditional
    | ListLiteral
    | Index
    | Lambda
    | Repeat
    | Several
    | Invalid
)


@unique_record
class Binding:
    """An input or a parameter. The type is missing only after a syntax error."""

    name: Name
    type: Name | None


@unique_record
class Inputs:
    span: Span
    bindings: tuple[Binding, ...]


@unique_record
class Assign:
    span: Span
    targets: tuple[Name, ...]
    value: Expression

    @property
    def target(self) -> Name:
        """The first name; most assignments have no other."""
        return self.targets[0]


@unique_record
class Import:
    span: Span
    path: Constant


CheckKeyword: TypeAlias = Literal["assert", "prove", "return"]


@unique_record
class Check:
    """A statement of a keyword and one expression."""

    span: Span
    keyword: CheckKeyword
    value: Expression


@unique_record
class Arm:
    """One block of an `if`; without a test, its `else`. The span runs from `{` to `}`."""

    span: Span
    test: Expression | None
    body: tuple[Statement, ...]


@unique_record
class If:
    span: Span
    arms: tuple[Arm, ...]


@unique_record
class Function:
    span: Span
    name: Name
    parameters: tuple[Binding, ...]
    body: tuple[Statement, ...]
    sound: bool
    """Whether the header parsed, so that `parameters` is what the writer meant."""


@unique_record
class RegexDeclaration:
    span: Span
    name: Name
    value: Expression


@unique_record
class Copy:
    """`char + offset` in an `emit`."""

    span: Span
    offset: int


@unique_record
class Mark:
    """An `initial` or a `final` line."""

    span: Span
    final: bool
    states: tuple[Name, ...]
    output: tuple[Constant | Copy, ...]


@unique_record
class Transition:
    span: Span
    source: Name
    target: Name
    label: Constant | RegexLiteral
    output: tuple[Constant | Copy, ...]


@unique_record
class Machine:
    span: Span
    kind: Literal["automaton", "transducer"]
    name: Name
    lines: tuple[Mark | Transition | Broken, ...]
    sound: bool
    """Whether all of it parsed."""


@unique_record
class Broken:
    """Text that is no statement, or no line of a machine."""

    span: Span
    value: Invalid


Declaration: TypeAlias = Function | RegexDeclaration | Machine
Statement: TypeAlias = Inputs | Import | Assign | Check | If | Declaration | Broken


@unique_record
class File:
    statements: tuple[Statement, ...]
    broken: tuple[Span, ...] = ()
    """The stretches of text that did not parse: all of it, if a brace is missing."""


def respanned(node: T, change: Callable[[Span], Span]) -> T:
    """A copy of a tree, or of a tuple of them, with each span changed."""

    def copy(item: Any) -> Any:
        kind = type(item)
        if kind is Name:  # Half of all nodes.
            return Name(change(item.span), item.text)
        if kind is Span:
            return change(item)
        if kind is tuple:
            return tuple([copy(each) for each in item])
        if hasattr(kind, "__match_args__"):
            return kind(*[copy(getattr(item, name)) for name in kind.__match_args__])
        return item

    copied: T = copy(node)
    return copied


def operands(expression: Expression) -> tuple[Expression, ...]:
    """The expressions directly inside one."""
    match expression:
        case Name() | Constant():
            return ()
        case Call(_, _, inner) | Chain(_, _, inner) | ListLiteral(_, inner) | Several(_, inner):
            return inner
        case Prefix(_, _, operand) | Group(_, operand) | Lambda(_, _, operand) | Repeat(_, operand):
            return (operand,)
        case Index(_, subject, position):
            return subject, position
        case Conditional(_, tests, values):
            return (*[x for pair in zip(tests, values, strict=False) for x in pair], values[-1])
    return ()


def ungrouped(expression: Expression) -> Expression:
    while isinstance(expression, Group):
        expression = expression.inner
    return expression


def state_names(line: Mark | Transition | Broken) -> tuple[Name, ...]:
    if isinstance(line, Transition):
        return line.source, line.target
    return line.states if isinstance(line, Mark) else ()


def always_returns(body: Iterable[Statement]) -> bool:
    """Whether every way through a block meets a `return`."""
    for statement in body:
        if isinstance(statement, Check) and statement.keyword == "return":
            return True
        if isinstance(statement, If) and statement.arms[-1].test is None:
            ends = [always_returns(arm.body) for arm in statement.arms]
            if all(ends):
                return True
    return False


def nested(statements: Iterable[Statement], *, functions: bool = False) -> Iterator[Statement]:
    """The statements and those in their blocks, in the order of the text."""
    pending = list(statements)[::-1]
    while pending:
        yield (statement := pending.pop())
        if isinstance(statement, If):
            pending += [inner for arm in statement.arms for inner in arm.body][::-1]
        elif functions and isinstance(statement, Function):
            pending += statement.body[::-1]


def expressions(statement: Statement) -> list[Expression]:
    """The outermost expressions of a statement, without those in its blocks."""
    match statement:
        case Assign() | Check() | RegexDeclaration() | Broken():
            return [statement.value]
        case If(_, arms):
            return [arm.test for arm in arms if arm.test]
    return []
