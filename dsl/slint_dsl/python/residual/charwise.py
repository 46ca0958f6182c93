"""An expression of one character, as a table: for each class of characters, what it gives."""

from collections.abc import Iterable, Iterator
from functools import lru_cache
from typing import Any, NamedTuple, TypeAlias

from slint_dsl.python.residual import marks
from slint_dsl.python.residual.expressions import Code, Expr, node, same, substituted
from slint_dsl.python.residual.languages import ordered
from slint_engine.automata.regexes import cefa_of
from slint_engine.automata.transducers import letters, reading
from slint_engine.ordered.writing import substituter
from slint_engine.terms.charset import ANY_CHAR, NO_CHAR, UNICODE_SCALARS, CharSet
from slint_engine.terms.regex import Regex
from slint_engine.terms.transducer import Transducer
from slint_engine.unicode import casing, classes

Letter: TypeAlias = str | int | Expr
"""A character; the one that is read, plus a number; or all that another hole holds."""
Word: TypeAlias = tuple[Letter, ...]
Table: TypeAlias = list[tuple[CharSet, Any]]
"""A Boolean is itself, a string or a list is a `Word`, and an integer is an `Affine`."""

_MOST_LISTED = 1024


class Affine(NamedTuple):
    """`factor` times the code point that is read, plus `constant`, plus what a hole holds."""

    factor: int
    constant: int
    hole: Expr | None = None


class NotCharwiseError(Exception):
    """The expression depends on more, or has no table of a modest size."""

    def __init__(self, obstacle: Expr | None = None) -> None:
        self.obstacle = obstacle


def codes_of(characters: CharSet) -> Iterator[int]:
    return (code for low, high in characters.ranges() for code in range(low, high + 1))


def _grouped(rows: Iterable[tuple[CharSet, Any]]) -> Table:
    groups: dict[Any, list[CharSet]] = {}
    for characters, value in rows:
        if characters:
            groups.setdefault(value, []).append(characters)
    return [
        (
            sets[0] if len(sets) == 1 else CharSet.from_ranges(x for s in sets for x in s.ranges()),
            value,
        )
        for value, sets in groups.items()
    ]


@lru_cache(maxsize=4096, typed=True)
def cases(code: Code, element: Expr, read: CharSet) -> Table:
    """The classes part `read`."""
    if not read:
        return []
    if not isinstance(code, Expr):
        return [
            (
                read,
                code
                if isinstance(code, bool)
                else tuple(code)
                if isinstance(code, str)
                else Affine(0, code),
            )
        ]
    try:
        return _grouped(_cases(code, element, read))
    except NotCharwiseError:
        if code.holes != {element} or code.guessed or read.size > _MOST_LISTED:
            raise
        return _listed(code, element, read)


def _listed(code: Expr, element: Expr, read: CharSet) -> Table:
    rows = []
    for point in codes_of(read):
        value, single = substituted(code, {element: chr(point)}), CharSet.between(point, point)
        if isinstance(value, Expr) and (value.op != "list" or value.children):
            raise NotCharwiseError(value)
        ((_, entry),) = cases(value, element, single)
        if isinstance(value, str):
            entry = (
                (ord(value) - point,)
                if len(value) == 1
                else tuple(0 if x == chr(point) else x for x in value)
            )
        rows.append((single, entry))
    return _grouped(rows)


def rows_of(
    parts: Iterable[Code], element: Expr, read: CharSet
) -> list[tuple[CharSet, tuple[Any, ...]]]:
    """The tables of several expressions, side by side."""
    rows: list[tuple[CharSet, tuple[Any, ...]]] = [(read, ())]
    for part in parts:
        rows = [
            (x, (*values, value))
            for label, values in rows
            for x, value in cases(part, element, label)
        ]
    return rows


def _cases(code: Expr, element: Expr, read: CharSet) -> Iterable[tuple[CharSet, Any]]:
    def of(part: Code, label: CharSet = read) -> Table:
        return cases(part, element, label)

    match code:
        case Expr("hole") if code is element:
            return [(read, (0,))]
        case Expr("hole") if code.sort != "bool":
            return [(read, Affine(0, 0, code) if code.sort == "int" else (code,))]
        case _ if not code.holes and code.op not in ("list", "append", "not", "and", "ite"):
            raise NotCharwiseError(code)
        case Expr("not", (inner,)):
            return [(label, not truth) for label, truth in of(inner)]
        case Expr("and", (left, right)):
            return [row for label, truth in of(left) for row in of(truth and right, label)]
        case Expr("ite", (test, then, otherwise)):
            return [
                row for label, truth in of(test) for row in of(then if truth else otherwise, label)
            ]
        case Expr("++" | "append" | "list" as op, parts):
            mark = (marks.START,) * (op == "list")
            return [
                (x, tuple(y for word in words for y in (*mark, *word)))
                for x, words in rows_of(parts, element, read)
            ]
        case Expr("sum", (constant, *weighted)):
            return [
                (x, _sum(constant, weighted[::2], parts))
                for x, parts in rows_of(weighted[1::2], element, read)
            ]
        case Expr("<=" | "=" as op, (value, limit)):
            return [
                row for label, number in of(value) for row in _compared(op, number, limit, label)
            ]
        case Expr("fromCode", (value,)):
            return [row for label, number in of(value) for row in _character(number, label)]
        case Expr("join", (xs, separator)) if same(separator, ""):
            return [(label, unmarked(word)) for label, word in of(xs)]
        case Expr(_, (Expr(sort="string") as subject, *rest)) if not any(
            isinstance(x, Expr) for x in rest
        ):
            return [
                row for label, word in of(subject) for row in _of_a_word(code, element, word, label)
            ]
    raise NotCharwiseError


def unmarked(word: Word) -> Word:
    """The word for the elements of a list, joined with nothing between them."""
    kept = (x for x in word if not same(x, marks.START))
    return tuple(
        node("join", "string", x, "") if isinstance(x, Expr) and x.sort == "list" else x
        for x in kept
    )


def _sum(constant: int, factors: list[int], parts: tuple[Affine, ...]) -> Affine:
    holes = [
        (k, part.hole) for k, part in zip(factors, parts, strict=True) if part.hole is not None
    ]
    if [k for k, _ in holes] not in ([], [1]):
        raise NotCharwiseError
    factor = sum(k * part.factor for k, part in zip(factors, parts, strict=True))
    offset = sum(k * part.constant for k, part in zip(factors, parts, strict=True))
    return Affine(factor, constant + offset, holes[0][1] if holes else None)


def _compared(op: str, number: Affine, limit: int, read: CharSet) -> Table:
    factor, room = number.factor, limit - number.constant
    if number.hole is not None or abs(factor) > 1:
        raise NotCharwiseError
    if not factor:
        return [(read, room == 0 if op == "=" else room >= 0)]
    edge = factor * room
    inside = (
        CharSet.between(edge, edge)
        if op == "="
        else CharSet.between(0, edge)
        if factor > 0
        else ~CharSet.between(0, edge - 1)
    )
    return [(read & inside, True), (read - inside, False)]


def _character(number: Affine, read: CharSet) -> Table:
    if number.hole is not None or number.factor != 1:
        raise NotCharwiseError
    valid = read & UNICODE_SCALARS.shifted(-number.constant)
    return [(valid, (number.constant,)), (read - valid, ("\0",))]


def _of_a_word(code: Expr, element: Expr, word: Word, read: CharSet) -> Table:
    """An operation on a string and constants, where that string is `word`."""
    if any(isinstance(letter, Expr) for letter in word):
        raise NotCharwiseError
    if all(isinstance(letter, str) for letter in word):
        return cases(substituted(code, {code.args[0]: "".join(map(str, word))}), element, read)
    match code:
        case Expr("in", (_, language, _)):
            inside = _accepted(language, word, read)
            return [(inside, True), (read - inside, False)]
        case Expr("length"):
            return [(read, Affine(0, len(word)))]
        case Expr("codeAt"):
            return [
                (
                    read,
                    Affine(1, word[0])
                    if isinstance(word[0], int)
                    else Affine(0, ord(str(word[0]))),
                )
            ]
        case Expr("slice", (_, start, stop)):
            return [(read, word[start:stop])]
        case Expr("reverse"):
            return [(read, word[::-1])]
        case Expr("lower" | "upper" | "apply" | "sub") if function := _transducer(code):
            return _written(function, word, read)
        case Expr("strip" | "lstrip" | "rstrip" | "replaceAll" | "replace", (_, *texts)) if (
            word == (0,)
        ):
            special = read & (CharSet.of(texts[0]) if texts else classes.spaces())
            return [*_listed(code, element, special), (read - special, word)]
        case Expr("utf8Length") if word == (0,):
            edges = (0, 0x80, 0x800, 0x10000, 0x110000)
            return [
                (read & CharSet.between(edges[n - 1], edges[n] - 1), Affine(0, n))
                for n in range(1, 5)
            ]
    raise NotCharwiseError


def _transducer(code: Expr) -> Transducer | None:
    match code:
        case Expr("sub", (_, pattern, template, most)):
            return substituter(ordered(pattern), template, most, True)
        case Expr("apply", (_, machine)):
            declared: Transducer = machine.transducer
            return declared
    return casing.lowering() if code.op == "lower" else casing.character_by_character(str.upper)


def _accepted(language: Regex, word: Any, read: CharSet) -> CharSet:
    automaton, inside = cefa_of(language), NO_CHAR
    runs = [(read, state) for state, _ in automaton.initial]
    for letter in word:
        steps = (
            (reading(x, letter, label), to)
            for x, at in runs
            for label, _, to in automaton.moves[at]
        )
        runs = _grouped((label, to) for label, to in steps if label)
    for label, state in runs:
        inside |= label if automaton.final[state] else NO_CHAR
    return inside


def _written(function: Transducer, word: Any, read: CharSet) -> Table:
    def copy(item: str | int, letter: str | int) -> str | int:
        return (
            item
            if isinstance(item, str)
            else letter + item
            if isinstance(letter, int)
            else chr(ord(letter) + item)
        )

    runs: list[tuple[CharSet, Word, int]] = [(read, (), state) for state in function.initial]
    for letter in word:
        runs = [
            (common, (*so_far, *(copy(x, letter) for x in letters(rule.output))), rule.target)
            for label, so_far, at in runs
            for rule in function.rules_from.get(at, ())
            if (common := reading(label, letter, rule.label or ANY_CHAR))
        ]
    rows, covered = [], NO_CHAR
    for label, so_far, at in runs:
        for ending in function.endings.get(at, ())[:1]:
            rows.append((label - covered, (*so_far, *ending)))
            covered |= label
    return rows
