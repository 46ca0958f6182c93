"""The ways to leave one step out of Python code: a call, a slice, or the effect of a test."""

import ast
from collections.abc import Iterator
from typing import NamedTuple

from slint_dsl.python.reading.files import SourceFile
from slint_dsl.source.diagnostics import Edit, Span, apply_edits
from slint_server.analysis.wording.display import truncated
from slint_server.analysis.wording.prose import code

_REWRITING_METHODS = frozenset(
    {"replace", "translate", "strip", "lstrip", "rstrip", "removeprefix", "removesuffix"}
    | {"lower", "upper", "casefold", "title", "capitalize", "swapcase", "expandtabs"}
    | {"zfill", "ljust", "rjust", "center"}
)
_CONVERSIONS = frozenset(
    {"len", "int", "str", "bool", "ord", "chr", "list", "tuple", "set", "any", "all", "sum"}
    | {"isinstance", "range", "enumerate", "assume"}
)
_CUTS = frozenset({"split", "rsplit", "partition", "rpartition"})
_LONGEST = 60


class Omission(NamedTuple):
    span: Span
    """What is left out."""
    supposition: str
    """As in "Without `.strip()`"."""
    edit: Edit
    callee: str | None = None
    """If a whole call of a plain name is left out: that name."""
    is_obvious: bool = False
    """Whether it is worth showing only where nothing else is."""

    def applied_to(self, text: str) -> str:
        return apply_edits(text, [self.edit])


def omissions_in(file: SourceFile, function: ast.FunctionDef) -> Iterator[Omission]:
    """In the order of the text. What a claim asserts is its meaning, and is left alone."""
    pending: list[ast.AST] = list(reversed(function.body))
    reshaping = set(_reshaping(function))
    while pending:
        node = pending.pop()
        if not isinstance(node, ast.Assert | ast.Raise | ast.FunctionDef | ast.ClassDef):
            yield from () if node in reshaping else _omissions(file, node)
            pending += reversed(list(ast.iter_child_nodes(node)))


def _reshaping(function: ast.FunctionDef) -> Iterator[ast.expr]:
    """The values that are unpacked, indexed, looped over or tested.

    If one is a call, its argument is another kind of thing, and cannot stand in for it.
    """
    for node in ast.walk(function):
        match node:
            case ast.Assign([ast.Tuple()], ast.Call() as value) | ast.Subscript(
                value, ast.Constant()
            ):
                yield from [value] if isinstance(value, ast.Call) else ()
            case ast.For(iter=value) | ast.comprehension(iter=value) if isinstance(value, ast.Call):
                yield value
            case (
                ast.If(value) | ast.IfExp(value) | ast.While(value) | ast.UnaryOp(ast.Not(), value)
            ):
                yield value
            case ast.BoolOp(_, values):
                yield from values


def _omissions(file: SourceFile, node: ast.AST) -> Iterator[Omission]:
    match node:
        case ast.If(test) | ast.IfExp(test) | ast.comprehension(ifs=[test]):
            yield from _fixed(file, test)
        case ast.Return(ast.BoolOp() | ast.Compare() | ast.UnaryOp(ast.Not()) as test):
            yield from _fixed(file, test)
        case ast.Assign([ast.Tuple()], ast.Call(ast.Attribute(kept, "partition")) as call):
            whole, text = file.span(call), file.text[slice(*file.span(kept))]
            cut = _suffix(file, call, kept)
            words = f"If {_quoted(file, cut.span)} did not cut"
            yield Omission(cut.span, words, Edit(whole, f'(({text}), "", "")'))
        case ast.Subscript(ast.Call(ast.Attribute(kept, name)), ast.Constant() | ast.UnaryOp()) if (
            name in _CUTS
        ):
            yield _suffix(file, node, kept)
        case ast.Expr(ast.Call() as call):
            span = file.span(call)
            yield Omission(span, f"Without {_quoted(file, span)}", Edit(span, "None"))
        case ast.BinOp(left, ast.Add(), right):
            for side in (left, right):
                if isinstance(side, ast.Constant) and isinstance(side.value, str) and side.value:
                    span = file.span(side)
                    words = f"Without the {_quoted(file, span)}"
                    yield Omission(span, words, Edit(span, '""'), is_obvious=True)
        case ast.AugAssign():
            span = file.span(node)
            yield Omission(span, f"Without {_quoted(file, span)}", Edit(span, "pass"))
        case ast.Subscript(kept, ast.Slice()):
            yield _suffix(file, node, kept)
        case ast.Call(ast.Attribute(kept, name)) if name in _REWRITING_METHODS:
            yield _suffix(file, node, kept)
        case ast.Call(ast.Attribute(ast.Name("re"), "sub"), [_, _, kept, *_]):
            yield _wrapper(file, node, kept)
        case ast.Call(ast.Attribute(_, "sub"), [_, kept, *_]):
            yield _wrapper(file, node, kept)
        case ast.Call(ast.Name(name), [kept, *_]) if name not in _CONVERSIONS:
            yield _wrapper(file, node, kept)
        case ast.Call(ast.Attribute(_, name), [kept, *_]) if not hasattr(str, name):
            yield _wrapper(file, node, kept)


def _fixed(file: SourceFile, test: ast.expr) -> Iterator[Omission]:
    """Each operand of `and` or `or` made neutral; any other test made false, and then true."""
    if isinstance(test, ast.BoolOp):
        neutral = str(isinstance(test.op, ast.And))
        for span in map(file.span, test.values):
            yield Omission(span, f"Without the test {_quoted(file, span)}", Edit(span, neutral))
        return
    span = file.span(test)
    for adverb, value in (("never", "False"), ("always", "True")):
        yield Omission(span, f"If {_quoted(file, span)} {adverb} held", Edit(span, f"({value})"))


def _suffix(file: SourceFile, node: ast.expr, kept: ast.expr) -> Omission:
    whole, inner = file.span(node), file.span(kept)
    rest = file.text[inner.end : whole.end]
    span = Span(whole.end - len(rest.lstrip(") \t\r\n\\")), whole.end).in_file(whole.file)
    return Omission(span, f"Without {_quoted(file, span)}", _reduced(file, whole, inner))


def _wrapper(file: SourceFile, node: ast.Call, kept: ast.expr) -> Omission:
    whole = file.span(node)
    edit = _reduced(file, whole, file.span(kept))
    words = f"Without the call of {_quoted(file, file.span(node.func))}"
    return Omission(whole, words, edit, node.func.id if isinstance(node.func, ast.Name) else None)


def _reduced(file: SourceFile, whole: Span, kept: Span) -> Edit:
    return Edit(whole, f"({file.text[kept.start : kept.end]})")


def _quoted(file: SourceFile, span: Span) -> str:
    lines = file.text[span.start : span.end].splitlines()
    return code(truncated(" ".join(line.strip() for line in lines), _LONGEST))
