"""The small changes to a slice that show what each of its parts is for.

A change is an edit of the text. So it applies to every call of a function and to every element
of a list, and to nothing that merely has the same value.
"""

from collections.abc import Iterator
from typing import NamedTuple

from slint_dsl.program import Expression
from slint_dsl.slint.syntax import tree
from slint_dsl.source.diagnostics import Edit, Span
from slint_dsl.source.literals import to_literal
from slint_engine.recursion.calls import Output
from slint_engine.terms import Equal, Sort, Text
from slint_engine.terms.parts import inputs_of
from slint_server.analysis.explaining.slicing import ProgramSlice
from slint_server.analysis.wording.prose import code

_NEUTRAL = {"and": "true", "or": "false"}
_COMPARISONS = ("==", "!=", "<", "<=", ">", ">=", "in", "not in")
_TESTS = ("contains", "startsWith", "endsWith", "all", "any")
_SIBLINGS = {"indexOf": "lastIndexOf", "lastIndexOf": "indexOf"}


class Variation(NamedTuple):
    span: Span
    edits: tuple[Edit, ...]
    words: str
    """As in "Without `trim(s)` on line 3"."""
    step: str | None = None
    """If it leaves out a step: its quote."""
    is_obvious: bool = False
    """Whether it is worth showing only where nothing else is."""
    is_aside: bool = False
    """Whether it is worth showing only where no argument was found."""


def variations(sliced: ProgramSlice) -> list[tuple[Variation, ...]]:
    """In the order of the text, inner steps first. Of those in one group, one is enough to show."""
    varier = _Varier(sliced)
    found = [
        group
        for statement, root in (*sliced.called, *sliced.expressions)
        for group in varier.of(statement, root)
    ]
    return sorted(
        found, key=lambda group: (group[0].is_obvious, not group[0].span.file, group[0].span.end)
    )


class _Varier:
    def __init__(self, sliced: ProgramSlice) -> None:
        self._sliced = sliced
        self._meaning = sliced.subject.compilation.table.meaning
        self._voice = sliced.subject.voice
        self._records = {each.expression.span: each.expression for each in sliced.evaluated}
        kind, step, _ = sliced.subject.goal.question
        own = sliced.subject.program.steps[step].expression if kind == "branch" else None
        self._own_test = own and own.span

    def of(
        self, statement: tree.Statement, root: tree.Expression
    ) -> Iterator[tuple[Variation, ...]]:
        root = tree.ungrouped(root)
        keyword = statement.keyword if isinstance(statement, tree.Check) else None
        if keyword == "prove":
            yield from self._of_claim(root)
            return
        if isinstance(statement, tree.If) and root.span != self._own_test:
            yield self._flips(root)
        elif keyword == "assert" and (statement, root) in self._sliced.called:
            yield (self._condition(root, "true", statement.span),)
        elif keyword == "return" and self._is_test(root):
            yield self._flips(root)
        yield from self._inside(root)

    def _is_test(self, node: tree.Expression) -> bool:
        """Whether it is a single condition, whose parts are not varied on their own."""
        match tree.ungrouped(node):
            case tree.Chain(_, (operator, *_)):
                return operator in _COMPARISONS
            case tree.Prefix(_, "not", operand):
                return self._is_test(operand)
            case tree.Call(_, callee):
                return callee.text in _TESTS and callee not in self._meaning
        return False

    def _of_claim(self, root: tree.Expression) -> Iterator[tuple[Variation, ...]]:
        """What a claim assumes can be left out, and so can its steps, but not what it says."""
        if isinstance(root, tree.Chain) and root.operators[0] == "==>":
            for assumed in map(tree.ungrouped, root.operands[:-1]):
                is_several = isinstance(assumed, tree.Chain) and assumed.operators[0] == "and"
                for part in tree.operands(assumed) if is_several else [assumed]:
                    dropped = self._condition(part, "true", part.span)
                    yield (dropped._replace(is_obvious=not is_several),)
            root = tree.ungrouped(root.operands[-1])
        term = record.term if (record := self._records.get(root.span)) else None
        # That two strings differ once one of them loses a step is no news.
        is_equation = isinstance(term, Equal) and term.left.sort is Sort.STRING
        if not (term and is_equation) or any(isinstance(side, Text) for side in term.children):
            yield from (group for group in self._inside(root) if group[0].step)

    def _inside(self, root: tree.Expression) -> Iterator[tuple[Variation, ...]]:
        nodes = [root]
        for node in nodes:
            nodes += tree.operands(node)
            if isinstance(node, tree.Call) and node.callee not in self._meaning:
                yield from self._swaps(node.callee)
                yield from self._boundaries(node)
            match node:
                case tree.Call() if kept := self._subject_of(node):
                    yield (self._without_step(node, kept),)
                case tree.Chain(span, ("+" | "-",), (left, tree.Constant())):
                    rest = Span(left.span.end, span.end).in_file(span.file)
                    quote = code(self._voice.source(rest).strip())
                    words = f"Without the {quote} on {self._voice.cite(rest)}"
                    yield (Variation(rest, (Edit(rest, ""),), words, is_aside=True),)
                case tree.Conditional(_, tests, values):
                    yield from map(self._flips, (*tests, *filter(self._is_test, values)))
                case tree.Chain(_, ("and" | "or" as operator, *_), operands):
                    for part in operands:
                        yield (self._condition(part, _NEUTRAL[operator], part.span),)
                case tree.Chain(_, ("++", *_), operands):
                    for part in operands:
                        if isinstance(part, tree.Constant) and part.value:
                            words = f"Without the {self._placed(part.span)}"
                            yield (
                                Variation(
                                    part.span, (Edit(part.span, '""'),), words, is_obvious=True
                                ),
                            )

    def _swaps(self, callee: tree.Name) -> Iterator[tuple[Variation, ...]]:
        if other := _SIBLINGS.get(callee.text):
            words = f"With `{other}` in place of {self._placed(callee.span)}"
            yield (Variation(callee.span, (Edit(callee.span, other),), words, is_aside=True),)

    def _boundaries(self, call: tree.Call) -> Iterator[tuple[Variation, ...]]:
        """A prefix or a suffix without the mark that ends it, such as the dot of `".a.com"`."""
        match call.callee.text, call.arguments:
            case "startsWith" | "endsWith" as name, [_, tree.Constant(span, str(word))] if word[1:]:
                mark, rest = (word[0], word[1:]) if name == "endsWith" else (word[-1], word[:-1])
                if not mark.isalnum():
                    shorter = to_literal(rest)
                    words = f"With {code(shorter)} in place of {self._placed(span)}"
                    yield (Variation(span, (Edit(span, shorter),), words, is_aside=True),)

    def _subject_of(self, call: tree.Call) -> tree.Expression | None:
        """The argument that could stand in for a step. A `fn` is no step: it is made of them."""
        declaration = entry.statement if (entry := self._meaning.get(call.callee)) else None
        if isinstance(declaration, tree.Function) and not declaration.span.holds(call.span):
            return None
        record = self._records.get(call.span)
        if record is None:  # It lies in a lambda. If the types differ, the edit will not compile.
            return call.arguments[0] if call.arguments else None
        pairs = zip(call.arguments, record.operands, strict=True)
        return next((node for node, operand in pairs if _can_stand_in(operand, record)), None)

    def _without_step(self, call: tree.Call, kept: tree.Expression) -> Variation:
        (start, end), file = call.span, call.span.file
        edits = (
            Edit(Span(start, kept.span.start).in_file(file), "("),
            Edit(Span(kept.span.end, end).in_file(file), ")"),
        )
        quote, line = self._voice.quote(call.span, call.callee.text), self._voice.cite(call.span)
        record = self._records.get(call.span)
        if record and isinstance(record.term, Output):
            words = f"If {line} did not call `{call.callee.text}` again"
            return Variation(call.span, edits, words, f"calling `{call.callee.text}` again")
        # The steps inside it stay, so they are not quoted.
        if tree.operands(tree.ungrouped(kept)):
            quote = self._voice.quote(call.span, call.callee.text, without=kept.span)
        return Variation(call.span, edits, f"Without {quote} on {line}", quote)

    def _flips(self, test: tree.Expression) -> tuple[Variation, ...]:
        placed = self._placed(test.span)
        flips = {"false": f"If {placed} never held", "true": f"If {placed} always held"}
        if isinstance(chain := tree.ungrouped(test), tree.Chain):
            # Leaving out its operands one by one says more.
            flips.pop(_NEUTRAL.get(chain.operators[0], ""), None)
        return tuple(
            Variation(test.span, (Edit(test.span, f" {value} "),), words)
            for value, words in flips.items()
        )

    def _condition(self, node: tree.Expression, value: str, quoted: Span) -> Variation:
        edits = (Edit(node.span, f" {value} "),)
        return Variation(node.span, edits, f"Without {self._placed(quoted)}")

    def _placed(self, span: Span) -> str:
        return f"{self._voice.quote(span)} on {self._voice.cite(span)}"


def _can_stand_in(operand: Expression, call: Expression) -> bool:
    is_alike = operand.type is call.type and call.term is not None
    return is_alike and operand.term is not None and bool(inputs_of(operand.term))
