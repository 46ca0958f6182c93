"""Regexes, automata and transducers in the syntax of `.slint`."""

from typing import NamedTuple, TypeAlias

from slint_dsl.convert.embedding import Embedding
from slint_dsl.patterns.printing import Printed, character_class, printed
from slint_dsl.source import limits
from slint_dsl.source.literals import to_literal
from slint_engine.automata.regexes import graph_of
from slint_engine.smtlib.far_characters import check_offsets
from slint_engine.smtlib.spelling import InexpressibleError, Names
from slint_engine.terms import regex as r
from slint_engine.terms.charset import CharSet
from slint_engine.terms.regex import Regex, subexpressions
from slint_engine.terms.transducer import Transducer


class _Expression(NamedTuple):
    """A language that no literal can spell: a name, or operators on other languages."""

    text: str
    is_name: bool = False


_Written: TypeAlias = Printed | _Expression


class AutomataWriter:
    """Gives the text or name of each language and transducer, and collects what it declares."""

    def __init__(self, names: Names, embedding: Embedding) -> None:
        self.lines: list[str] = []
        self._names = names
        self._embedding = embedding
        self._written: dict[Regex, _Written] = {}
        self._transducers: dict[Transducer, str] = {}

    def language(self, regex: Regex) -> str:
        if isinstance(regex, r.Word):
            return to_literal(self._embedding.string(regex.text))
        for part in subexpressions(regex):
            if part not in self._written:
                self._written[part] = self._write(part)
                if len(self._written[part].text) > limits.MAX_FILE_BYTES:
                    raise InexpressibleError("a regular expression this large")
        return _operand(self._written[regex])

    def transducer(self, function: Transducer) -> str:
        """It must have no silent rules."""
        if function not in self._transducers:
            check_offsets(function)
            body = [f"final q{state}{self._emit((text,))}" for state, text in function.final]
            body += (
                f"q{source} -> q{target} on {self._label(label)}{self._emit(output)}"
                for source, label, output, target in function.rules
                if label and self._embedding.chars(label)
            )
            self._transducers[function] = self._machine("transducer", "t", function.initial, body)
        return self._transducers[function]

    def _write(self, regex: Regex) -> _Written:
        parts = [self._written[child] for child in regex.children]
        literals = [part for part in parts if isinstance(part, Printed)]
        if len(literals) == len(parts) and (found := printed(self._embedded(regex), literals)):
            return found
        match regex:
            case r.Complement():
                return _Expression("~" + _operand(parts[0]))
            case r.Sequence() | r.Union() | r.Intersection():
                operator = {r.Sequence: " ++ ", r.Union: " | ", r.Intersection: " & "}[type(regex)]
                return _Expression(operator.join(map(_operand, parts)))
        return _Expression(self._automaton(regex), is_name=True)

    def _embedded(self, regex: Regex) -> Regex:
        match regex:
            case r.Chars(members):
                return r.Chars(self._embedding.chars(members))
            case r.Word(text):
                return r.Word(self._embedding.string(text))
        return regex

    def _automaton(self, regex: Regex) -> str:
        initial, graph = graph_of(regex)
        if not (initial and graph.final):
            return f"/{character_class(CharSet(()))}/"
        body = [f"final q{state}" for state in sorted(graph.final)]
        body += (
            f"q{source} -> q{target} on {self._label(label)}"
            for source, leaving in enumerate(graph.moves)
            for label, target in leaving
            if self._embedding.chars(label)
        )
        return self._machine("automaton", "A", tuple(initial), body)

    def _machine(self, kind: str, wanted: str, initial: tuple[int, ...], body: list[str]) -> str:
        name = self._names.fresh(wanted)
        lines = [*(f"initial q{state}" for state in initial), *body]
        self.lines += [f"{kind} {name} {{", *(f"  {line}" for line in lines), "}", ""]
        return name

    def _label(self, label: CharSet) -> str:
        members = self._embedding.chars(label)
        if members.size == 1:
            return to_literal(chr(members.sample))
        return f"/{character_class(members)}/"

    def _emit(self, output: tuple[str | int, ...]) -> str:
        items = [
            to_literal(self._embedding.string(item))
            if isinstance(item, str)
            else "char" + (f" {'+' if item > 0 else '-'} {abs(item)}" if item else "")
            for item in output
            if item != ""
        ]
        return f" emit {', '.join(items)}" if items else ""


def _operand(written: _Written) -> str:
    if isinstance(written, Printed):
        return written.literal if written.text else '""'
    return written.text if written.is_name else f"({written.text})"
