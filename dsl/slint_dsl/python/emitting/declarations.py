"""The regexes, automata and transducers that a program declares."""

from collections.abc import Callable, Iterable

from slint_dsl.patterns.printing import Printed, printed
from slint_dsl.python.residual.strings import Declared
from slint_dsl.source.literals import to_literal
from slint_engine.automata.regexes import graph_of
from slint_engine.terms import regex as r
from slint_engine.terms.charset import UNICODE_SCALARS, CharSet
from slint_engine.terms.regex import Regex, subexpressions
from slint_engine.terms.transducer import Output, Transducer

_LONGEST_INLINE = 60


class Declarations:
    def __init__(self, fresh: Callable[[str], str]) -> None:
        self._fresh = fresh
        self._names: dict[Regex | Transducer | str, str] = {}
        self.texts: list[str] = []

    def language(self, regex: Regex, hint: str) -> str:
        """A string, a literal, or the name of a declaration."""
        if regex not in self._names:
            text = to_literal(word) if (word := word_of(regex)) is not None else _literal(regex)
            if text and (word is not None or len(text) <= _LONGEST_INLINE):
                return text
            name = self._names[regex] = self._fresh(hint)
            self.texts.append(f"regex {name} = {text}" if text else _automaton(name, regex))
        return self._names[regex]

    def constant(self, hint: str, text: str) -> str:
        """The call of a `fn` that gives a constant which is too long to read."""
        if text not in self._names:
            self._names[text] = self._fresh(hint)
            self.texts.append(f"fn {self._names[text]}() {{ return {text} }}")
        return f"{self._names[text]}()"

    def transducer(self, machine: Declared) -> str:
        transducer = machine.transducer
        if transducer not in self._names:
            name = self._names[transducer] = self._fresh(machine.name)
            moves = [
                (x.source, x.label, x.target, _emit(x.output)) for x in transducer.rules if x.label
            ]
            final = [(state, _emit((text,))) for state, text in transducer.final]
            self.texts.append(_machine("transducer", name, transducer.initial, final, moves))
        return self._names[transducer]


def word_of(regex: Regex) -> str | None:
    """Its only member, if it is written as that."""
    if isinstance(regex, r.Chars) and regex.members.size == 1:
        return chr(regex.members.sample)
    return regex.text if isinstance(regex, r.Word) else None


def _literal(regex: Regex) -> str | None:
    done: dict[Regex, Printed] = {}
    for part in subexpressions(regex):
        found = (
            _class(part.members)
            if isinstance(part, r.Chars)
            else printed(part, [done[x] for x in part.children])
        )
        if found is None:
            return None
        done[part] = found
    return done[regex].literal


def _class(members: CharSet) -> Printed:
    """Surrogates can't be written, and no string has them. So the shorter spelling is taken."""
    inside, outside = members & UNICODE_SCALARS, UNICODE_SCALARS - members
    is_negated = len(outside.bounds) < len(inside.bounds) or not inside
    listed = "".join(_range(*each) for each in (outside if is_negated else inside).ranges())
    text = f"[{'^' * is_negated}{listed}]" if listed else r"[\s\S]" if inside else r"[^\s\S]"
    simple = printed(r.Chars(inside if inside.size == 1 else CharSet.of("a")), [])
    assert simple is not None
    return simple if inside.size == 1 else simple._replace(text=text)


def _range(first: int, last: int) -> str:
    def member(code: int) -> str:
        if 0x20 <= code < 0x7F:
            return "\\" * (chr(code) in "\\^[]-/&|~") + chr(code)
        return f"\\x{code:02X}" if code < 0x100 else f"\\u{{{code:X}}}"

    return member(first) + "-" * (last > first + 1) + member(last) * (last > first)


def _emit(output: Output) -> str:
    items = [
        to_literal(x) if isinstance(x, str) else f"char {'+-'[x < 0]} {abs(x)}" if x else "char"
        for x in output
        if x != ""
    ]
    return f" emit {', '.join(items)}" if items else ""


def _automaton(name: str, regex: Regex) -> str:
    initial, graph = graph_of(regex)
    moves = [(source, label, to, "") for source, x in enumerate(graph.moves) for label, to in x]
    return _machine(
        "automaton", name, initial or [0], [(x, "") for x in sorted(graph.final)], moves
    )


def _machine(
    kind: str,
    name: str,
    initial: Iterable[int],
    final: list[tuple[int, str]],
    moves: list[tuple[int, CharSet, int, str]],
) -> str:
    lines = ["initial " + ", ".join(f"q{state}" for state in initial)]
    lines += [f"final q{state}{output}" for state, output in dict.fromkeys(final)]
    lines += [
        f"q{source} -> q{target} on {_class(label).literal}{output}"
        for source, label, target, output in moves
        if label & UNICODE_SCALARS
    ]
    return "\n  ".join([f"{kind} {name} {{", *lines]) + "\n}"
