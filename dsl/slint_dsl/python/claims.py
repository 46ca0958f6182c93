"""Finds the claims of a Python file from its syntax alone."""

import ast
from dataclasses import dataclass
from typing import Literal, NamedTuple, TypeAlias

from slint_dsl.python.reading.files import SourceFile
from slint_dsl.source.diagnostics import Diagnostic, SourceError, Span, error

Type: TypeAlias = Literal["str", "int", "bool", "list[str]"]
Definition: TypeAlias = ast.FunctionDef | ast.AsyncFunctionDef

PREFIX = "prove_"
_TYPES: dict[str, Type] = {
    "str": "str",
    "int": "int",
    "bool": "bool",
    "list[str]": "list[str]",
    "List[str]": "list[str]",
    "typing.List[str]": "list[str]",
}
_STRATEGIES: dict[str, Type] = {
    "text": "str",
    "from_regex": "str",
    "characters": "str",
    "integers": "int",
    "booleans": "bool",
}
_DEEPEST_ALIAS = 20


class Parameter(NamedTuple):
    name: str
    type: Type
    positional_only: bool = False


@dataclass(frozen=True)
class Claim:
    name: str
    span: Span
    """From `def` to the end of the name."""
    line: int
    """Of the `def`, from 1."""
    body: Span
    """The whole definition, without its decorators."""
    parameters: tuple[Parameter, ...]
    is_hypothesis_test: bool = False
    refusal: Diagnostic | None = None
    """The error for which it can't be translated, such as a parameter with no type."""


class Found(NamedTuple):
    claims: tuple[Claim, ...]
    """In the order of the text. A Hypothesis test that draws anything else is no claim."""
    error: Diagnostic | None = None
    """Why the text is not Python."""


def may_have_claims(text: str) -> bool:
    """A test that is cheaper still than `find_claims`, and holds for half-typed text too."""
    return PREFIX in text or ("given" in text and "hypothesis" in text)


def find_claims(text: str) -> Found:
    try:
        return Found(tuple(each.claim for each in declared_in(SourceFile(text))))
    except SourceError as failure:
        return Found((), failure.diagnostic)


class Declared(NamedTuple):
    claim: Claim
    definition: Definition
    strategies: dict[str, ast.expr]
    decorators: list[ast.expr]
    """Those that are not Hypothesis's own, or marks of pytest."""


def declared_in(file: SourceFile) -> list[Declared]:
    """Of two functions with one name, the later counts, as it does in Python."""
    reader = _Reader(file)
    latest = {each.name: each for each in file.tree.body if isinstance(each, Definition)}
    in_order = sorted(latest.values(), key=lambda each: each.lineno)
    return [found for each in in_order if (found := reader.declared(each))]


class _Reader:
    def __init__(self, file: SourceFile) -> None:
        self._file = file
        self._imported: dict[str, str] = {}
        self._assigned: dict[str, ast.expr] = {}
        for statement in file.tree.body:
            match statement:
                case ast.Import(names):
                    self._imported |= {x.asname: x.name for x in names if x.asname}
                case ast.ImportFrom(module, names):
                    self._imported |= {x.asname or x.name: f"{module}.{x.name}" for x in names}
                case ast.Assign([ast.Name(name)], value) | ast.AnnAssign(
                    ast.Name(name), _, ast.expr() as value
                ):
                    self._assigned[name] = value

    def declared(self, definition: Definition) -> Declared | None:
        names = {each: self._dotted(each) for each in definition.decorator_list}
        given = next((x for x, name in names.items() if name == "hypothesis.given"), None)
        others = [x for x, name in names.items() if not name.startswith(_TRANSPARENT)]
        strategies = self._drawn(definition, given) if isinstance(given, ast.Call) else None
        if strategies is None and not definition.name.startswith(PREFIX):
            return None
        parameters: tuple[Parameter, ...] = ()
        refusal = None
        try:
            parameters = self._parameters(definition, strategies or {})
        except SourceError as failure:
            refusal = failure.diagnostic
        body = self._file.span(definition)
        keyword = self._file.text.index("def", body.start) + len("def")
        name = self._file.text.find(definition.name, keyword, body.end)
        span = Span(body.start, name + len(definition.name) if name >= 0 else keyword)
        claim = Claim(
            definition.name, span, definition.lineno, body, parameters, bool(strategies), refusal
        )
        return Declared(claim, definition, strategies or {}, others)

    def _parameters(
        self, definition: Definition, strategies: dict[str, ast.expr]
    ) -> tuple[Parameter, ...]:
        signature, found = definition.args, []
        if isinstance(definition, ast.AsyncFunctionDef):
            raise self._refusal(definition, "a claim cannot be `async`")
        if starred := signature.vararg or signature.kwarg:
            raise self._refusal(starred, "a claim cannot take `*` or `**` parameters")
        for each in _named(signature):
            kind = self._drawn_type(strategies[each.arg]) if strategies else self._annotated(each)
            assert kind is not None
            found.append(Parameter(each.arg, kind, each in signature.posonlyargs))
        return tuple(found)

    def _annotated(self, parameter: ast.arg) -> Type:
        advice = "`str`, `int`, `bool` or `list[str]`"
        if (annotation := parameter.annotation) is None:
            raise self._refusal(parameter, f"`{parameter.arg}` has no type; give it {advice}")
        annotation = self._resolved(annotation)
        written = ast.unparse(annotation).strip("'")
        head, dot, rest = written.partition(".")
        if (full := self._imported.get(head, head) + dot + rest) not in _TYPES:
            message = f"`{parameter.arg}` has the type `{written}`, but a claim takes only {advice}"
            raise self._refusal(parameter, message)
        return _TYPES[full]

    def _refusal(self, node: ast.stmt | ast.arg, message: str) -> SourceError:
        return SourceError(error(self._file.span(node), "type", message))

    def _drawn(self, definition: Definition, given: ast.Call) -> dict[str, ast.expr] | None:
        """The strategy for each parameter, if each has one that we know."""
        names = [each.arg for each in _named(definition.args)]
        strategies = dict(zip(reversed(names), reversed(given.args), strict=False))
        strategies |= {str(each.arg): each.value for each in given.keywords}
        known = set(names) == set(strategies) and all(map(self._drawn_type, strategies.values()))
        return strategies if known and names else None

    def _drawn_type(self, strategy: ast.expr, depth: int = 0) -> Type | None:
        strategy = self._resolved(strategy)
        if not isinstance(strategy, ast.Call) or depth > _DEEPEST_ALIAS:
            return None
        if isinstance(strategy.func, ast.Attribute) and strategy.func.attr == "filter":
            return self._drawn_type(strategy.func.value, depth + 1)
        package, _, name = self._dotted(strategy).rpartition(".")
        first = next(iter([*strategy.args, *(each.value for each in strategy.keywords)]), None)
        if package != "hypothesis.strategies":
            return None
        if name == "lists":
            first = next((x.value for x in strategy.keywords if x.arg == "elements"), first)
            return "list[str]" if first and self._drawn_type(first, depth + 1) == "str" else None
        if name == "sampled_from":
            return self._element_type(first, 0) if first else None
        return _STRATEGIES.get(name)

    def _element_type(self, elements: ast.expr, depth: int) -> Type | None:
        """What is not written out is taken for strings, and translating checks that."""
        match self._resolved(elements):
            case ast.List(items) | ast.Tuple(items) | ast.Set(items):
                items = [x.operand if isinstance(x, ast.UnaryOp) else x for x in items]
                kinds = {type(x.value).__name__ for x in items if isinstance(x, ast.Constant)}
                return _TYPES.get(kinds.pop()) if len(kinds) == 1 else None if kinds else "str"
            case ast.Call(ast.Name("range")):
                return "int"
            case ast.Call(ast.Name("sorted" | "list" | "tuple"), [inner]) if depth < _DEEPEST_ALIAS:
                return self._element_type(inner, depth + 1)
        return "str"

    def _resolved(self, expression: ast.expr) -> ast.expr:
        for _ in range(_DEEPEST_ALIAS):
            if isinstance(expression, ast.Name):
                expression = self._assigned.get(expression.id, expression)
        return expression

    def _dotted(self, expression: ast.expr) -> str:
        """The full name of what an expression names or calls."""
        match expression:
            case ast.Call(callee):
                return self._dotted(callee)
            case ast.Attribute(owner, name):
                return f"{self._dotted(owner)}.{name}"
            case ast.Name(name):
                return self._imported.get(name, name)
        return ""


_TRANSPARENT = ("hypothesis.", "pytest.mark.")


def _named(signature: ast.arguments) -> list[ast.arg]:
    return [*signature.posonlyargs, *signature.args, *signature.kwonlyargs]
