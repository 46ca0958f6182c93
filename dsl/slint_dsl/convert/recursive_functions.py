"""A transducer as `define-funs-rec` over the input `x` and the output `y`.

Each state is a function. A call drops one character at most from each string, so a rule that writes
several goes through a function for each. Text before the copied character is written while the
input is only looked at.
"""

from slint_engine.automata.transducers import letters
from slint_engine.smtlib.far_characters import check_offsets
from slint_engine.smtlib.spelling import InexpressibleError, application, joined, literal
from slint_engine.smtlib.writer import ScriptWriter
from slint_engine.terms.charset import SMTLIB_CHARS, CharSet
from slint_engine.terms.transducer import Rule, Transducer, written

_MAX_SPELLED_OUT = 256
_BOTH_EMPTY = '(and (= x "") (= y ""))'


def recursive_functions(transducer: Transducer, name: str, writer: ScriptWriter) -> str:
    """The command that defines `name` as the relation of a transducer without silent rules."""
    check_offsets(transducer)
    return _Definitions(transducer, name, writer).command()


class _Definitions:
    """The functions of one `define-funs-rec`, each as a list of the cases in which it holds."""

    def __init__(self, transducer: Transducer, name: str, writer: ScriptWriter) -> None:
        self._name = name
        self._writer = writer
        self._cases: dict[str, list[str]] = {name: []}
        self._states: dict[int, str] = {}
        self._helpers: dict[str, str] = {}
        self._cases[name] += (f"({self._state(state)} x y)" for state in transducer.initial)
        for state, text in transducer.final:
            self._cases[self._state(state)].append(
                f'(and (= x "") {self._writing(text, _BOTH_EMPTY)})' if text else _BOTH_EMPTY
            )
        for rule in transducer.rules:
            self._add(rule)

    def command(self) -> str:
        signatures = "\n".join(f"  ({name} ((x String) (y String)) Bool)" for name in self._cases)
        bodies = "\n".join(
            "  (or " + "\n      ".join(cases) + ")"
            if len(cases) > 1
            else "  " + joined("or", cases, "false")
            for cases in self._cases.values()
        )
        return f"(define-funs-rec (\n{signatures}) (\n{bodies}))"

    def _function(self) -> str:
        name = self._writer.names.fresh(f"{self._name}.{len(self._cases)}")
        self._cases[name] = []
        return name

    def _state(self, state: int) -> str:
        if state not in self._states:
            self._states[state] = self._function()
        return self._states[state]

    def _named(self, body: str) -> str:
        """A function that holds where `body` does."""
        if body not in self._helpers:
            self._helpers[body] = self._function()
            self._cases[self._helpers[body]].append(body)
        return self._helpers[body]

    def _writing(self, text: str, then: str) -> str:
        """`y` starts with `text`, and the formula `then` holds of what follows."""
        for character in reversed(text):
            first = f"(= (str.at y 0) {self._writer.string(character)})"
            then = f'(and (not (= y "")) {first} ({self._named(then)} x {_tail("y")}))'
        return then

    def _add(self, rule: Rule) -> None:
        assert rule.label is not None
        output = letters(rule.output)
        copies = [index for index, letter in enumerate(output) if isinstance(letter, int)]
        if len(copies) > 1:
            for code in _members(rule.label):
                single = CharSet.between(code, code)
                self._add(rule._replace(label=single, output=(written(rule.output, code),)))
            return
        copy_at = copies[0] if copies else 0
        before = "".join(map(str, output[:copy_at]))
        after = "".join(map(str, output[copy_at + len(copies) :]))
        following = self._state(rule.target)
        if after:
            following = self._named(self._writing(after, f"({following} x y)"))
        guard = f'(not (= x "")) {_test(self._writer.chars(rule.label))}'
        if copies:
            offset = int(output[copy_at])
            shifted = f"(+ {_head('x')} {literal(offset)})" if offset else _head("x")
            copy = f'(not (= y "")) (= {_head("y")} {shifted})'
            step = f"(and {guard} {copy} ({following} {_tail('x')} {_tail('y')}))"
        else:
            step = f"(and {guard} ({following} {_tail('x')} y))"
        case = f"(and {guard} {self._writing(before, step)})" if before else step
        self._cases[self._state(rule.source)].append(case)


def _members(label: CharSet) -> list[int]:
    if label.size > _MAX_SPELLED_OUT:
        raise InexpressibleError("a transducer that writes each of many characters twice")
    return [code for first, last in label.ranges() for code in range(first, last + 1)]


def _head(string: str) -> str:
    return f"(str.to_code (str.at {string} 0))"


def _tail(string: str) -> str:
    return f"(str.substr {string} 1 (- (str.len {string}) 1))"


def _test(members: CharSet) -> str:
    if 2 * members.size > SMTLIB_CHARS.size:
        return application("not", _test(SMTLIB_CHARS - members))
    head = _head("x")
    ranges = [
        f"(= {head} {first})" if first == last else f"(<= {first} {head} {last})"
        for first, last in members.ranges()
    ]
    return joined("or", ranges, "false")
