"""Regexes, automata and transducers in the syntax of `.slint`."""

from typing import NamedTuple

from slint_dsl.convert.embedding import Embedding
from slint_dsl.source import limits
from slint_dsl.source.literals import to_literal
from slint_engine.automata.regexes import graph_of
from slint_engine.smtlib.far_characters import check_offsets
from slint_engine.smtlib.spelling import InexpressibleError, Names
from slint_engine.terms import regex as r
from slint_engine.terms.charset import UNICODE_SCALARS, CharSet
from slint_engine.terms.regex import Regex, subexpressions
from slint_engine.terms.transducer import Transducer

_SPECIAL = frozenset("\\/^$.|?*+()[]{}-&~")


class _Written(NamedTuple):
    text: str
    is_pattern: bool
    """Whether it is the inside of a `/…/`, rather than a language expression."""
    is_atom: bool


class Declarations:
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
        patterns = all(part.is_pattern for part in parts)
        match regex:
            case r.Chars(members):
                return _Written(character_class(self._embedding.chars(members)), True, True)
            case r.Word(text):
                return _Written("".join(map(_escaped, self._embedding.string(text))), True, False)
            case r.Sequence() if patterns:
                return _Written("".join(part.text for part in parts), True, False)
            case r.Union() if patterns:
                return _Written(f"({'|'.join(part.text for part in parts)})", True, True)
            case r.Repeat(_, least, most) if patterns:
                body = parts[0].text if parts[0].is_atom else f"({parts[0].text})"
                return _Written(body + _quantifier(least, most), True, False)
            case r.Complement():
                return _Written("~" + _operand(parts[0]), False, False)
            case r.Sequence() | r.Union() | r.Intersection():
                operator = {r.Sequence: " ++ ", r.Union: " | ", r.Intersection: " & "}[type(regex)]
                return _Written(operator.join(map(_operand, parts)), False, False)
        return _Written(self._automaton(regex), False, True)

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
        return _operand(_Written(character_class(members), True, True))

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
    if not written.is_pattern:
        return written.text if written.is_atom else f"({written.text})"
    return f"/{written.text}/{'s' * ('.' in written.text)}" if written.text else '""'


def character_class(members: CharSet) -> str:
    """The pattern for one character of `members`, under the flag `s`."""
    others = UNICODE_SCALARS - members
    if not members or not others:
        return "." if members else r"[^\s\S]"
    if members.size == 1:
        return _escaped(chr(members.sample))
    negated = others.size < members.size
    ranges = (
        _escaped(chr(first)) + ("" if first == last else "-" + _escaped(chr(last)))
        for first, last in (others if negated else members).ranges()
    )
    return f"[{'^' * negated}{''.join(ranges)}]"


def _escaped(character: str) -> str:
    if character in _SPECIAL:
        return "\\" + character
    return character if " " <= character <= "~" else f"\\u{{{ord(character):X}}}"


def _quantifier(least: int, most: int | None) -> str:
    short = {(0, None): "*", (1, None): "+", (0, 1): "?", (least, least): f"{{{least}}}"}
    return short.get((least, most)) or f"{{{least},{'' if most is None else most}}}"
