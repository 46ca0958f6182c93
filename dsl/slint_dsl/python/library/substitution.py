"""Replacing or collecting every match of a pattern.

A function that gives the replacement runs once, with a hole for each group. What it makes of them
is then applied along the engine's transducer that marks the matches of a subject.
"""

import re
from collections.abc import Callable, Mapping
from itertools import chain

from slint_dsl.python.library import matches
from slint_dsl.python.library.arguments import text
from slint_dsl.python.library.recoding import recoded
from slint_dsl.python.residual import lists, marks, slices, strings
from slint_dsl.python.residual.charwise import NotCharwiseError, cases
from slint_dsl.python.residual.expressions import (
    Code,
    Expr,
    UnmodelledError,
    below,
    hole,
    holes_of,
    is_open,
    sort_of,
)
from slint_dsl.python.residual.expressions import substituted as with_values
from slint_dsl.python.residual.languages import matches as is_in
from slint_dsl.python.residual.languages import ordered, starting
from slint_dsl.python.residual.logic import any_of, choose, is_table, negation
from slint_dsl.python.residual.strings import Declared
from slint_dsl.python.running.machine import Exit, Machine
from slint_dsl.python.running.merging import has_effects
from slint_dsl.python.running.paths import Path
from slint_dsl.python.running.values import Match, Value, type_of
from slint_engine.automata.transducers import composed
from slint_engine.ordered.writing import substituter, taking_part
from slint_engine.terms import regex as r
from slint_engine.terms.charset import ANY_CHAR, UNICODE_SCALARS, CharSet
from slint_engine.terms.transducer import Rule, Transducer

_OPEN, _CLOSE = "\ud801", "\ud802"
"""Around the group that a function of ours rewrites. No text can hold them."""
_MOST_PARTS = 40
"""Of the test that a function fails on a match, for that to be put to each match."""


def substituted(
    m: Machine, pattern: re.Pattern[str], replacement: Value, subject: Code, most: int
) -> Code:
    if (
        is_open(replacement)
        and sort_of(replacement) == "string"
        and not is_table(replacement)
        and not most
    ):
        construct = "a replacement that depends on the arguments, and has a backslash"
        m.refuse_if(slices.contains(replacement, "\\"), construct, "pass a function that gives it")
        return lists.join(lists.split(subject, pattern), replacement)
    if sort_of(replacement) == "string":
        template = m.constant(replacement, "the replacement of `sub`")
        return strings.sub(subject, pattern, matches.template_of(m, pattern, template), most)
    if isinstance(subject, str):
        parts, done = [], 0
        for found in list(pattern.finditer(subject))[: most or None]:
            parts += [subject[done : found.start()], _replacement(m, replacement, found)]
            done = found.end()
        return strings.concat(*parts, subject[done:])
    return _by_function(m, pattern, replacement, subject, most)


def _replacement(m: Machine, function: Value, match: Value) -> Code:
    def call() -> Code:
        result = m.single(m.call(function, match))
        return "" if result is None else text(m, result)

    return m.attempt(call)


def _is_certain(pattern: re.Pattern[str], number: int) -> bool:
    whole = ordered(pattern)
    return taking_part(whole, number) is r.containing(whole.regex)


def _by_function(
    m: Machine, pattern: re.Pattern[str], function: Value, subject: Code, most: int
) -> Code:
    bodies = [matches.body_of(pattern, number) for number in range(pattern.groups + 1)]
    texts = [hole("string", character=body.shortest == body.longest == 1) for body in bodies]
    holes = tuple((_is_certain(pattern, n) or hole("bool"), each) for n, each in enumerate(texts))
    undo, mark, entry = m.checkpoint(), len(m.exits), m.state()
    for body, each in zip(bodies, texts, strict=True):
        m.know(body.regex.looks_around or is_in(each, body.regex))
    with m.setting(m, holes=(*m.holes, *texts)):
        ends = m.run(lambda: _replacement(m, function, Match(pattern, subject, holes)))
    ways_out = [each for each in m.exits[mark:] if each.kind != "covered"]
    undo()
    any_match = is_in(subject, r.containing(ordered(pattern).regex))
    if any(has_effects(entry.store, x.store) for x in (*ends, *(y.state for y in ways_out))):
        m.refuse_if(any_match, "a function for `sub` that has effects")
        return subject
    if ways_out:
        _leave(m, Match(pattern, subject, holes), ways_out, entry.path, most)
    if not ends:
        return subject
    result = ends[0].value
    numbers = {each: number for number, each in enumerate(texts)}
    changed = [part for part in strings.parts_of(result) if is_open(part) and part not in numbers]
    if (
        len(holes_of(strings.concat(*changed)) - set(m.holes)) > 1
        and not bodies[0].regex.looks_around
    ):
        result = _in_terms_of_the_whole(pattern, holes, result)
    shapes = {body.regex for body in bodies}
    is_by_character = not most and len(shapes) == 1 and isinstance(shapes.pop(), r.Chars)
    try:
        if is_by_character and changed and holes_of(result) <= numbers.keys():
            character = texts[0]
            alike = with_values(result, dict.fromkeys(texts[1:], character))
            written = choose(is_in(character, bodies[0].regex), alike, character)
            return recoded(m, subject, character, written)
        return _applied(pattern, subject, most, result, numbers, holes_of(result) - set(m.holes))
    except NotCharwiseError:
        unknown = m.guess("string", "this function for `sub`", "let it change just one group")
        return choose(any_match, unknown, subject)


def _leave(m: Machine, match: Match, ways_out: list[Exit], entry: Path, most: int) -> None:
    """Ends the path for the subjects on a match of which the function does not return."""
    pattern, (_, whole), regex = match.pattern, match.holes[0], ordered(match.pattern).regex
    fails = any_of(each.state.path.since(entry) for each in ways_out)
    gaps = (each.state.value.construct for each in ways_out if each.kind == "unmodelled")
    construct = next(gaps, "a function for `sub` that raises in this way")
    is_intricate = sum(bool(each.holes) for each in below(fails)) > _MOST_PARTS
    if is_intricate or (regex.looks_around and holes_of(fails) - {whole, *m.holes}):
        m.refuse_if(is_in(match.subject, r.containing(regex)), construct)
        return
    test = _in_terms_of_the_whole(pattern, match.holes, fails)
    some_fails = lists.some(lists.find_all(match.subject, pattern), whole, test)
    kind, *others = {type_of(each.state.value) for each in ways_out}
    if most or others or not isinstance(kind, type) or any(x.kind != "raise" for x in ways_out):
        m.refuse_if(some_fails, construct)
    else:
        m.require(negation(some_fails), kind)


def _in_terms_of_the_whole(
    pattern: re.Pattern[str], holes: tuple[tuple[Code, Expr], ...], code: Code
) -> Code:
    """Each group is a function of the whole match, unless the pattern looks around."""
    pairs = zip(chain(*holes[1:]), chain(*_groups_of(pattern, holes[0][1])), strict=True)
    return with_values(code, {each: value for each, value in pairs if isinstance(each, Expr)})


def _applied(
    pattern: re.Pattern[str],
    subject: Code,
    most: int,
    result: Code,
    numbers: Mapping[Expr, int],
    used: frozenset[Expr],
) -> Code:
    """`result` in the place of each match. One part may be neither constant nor a group."""
    parts = strings.parts_of(result)
    changed = [part for part in parts if is_open(part) and part not in numbers]
    if not changed:
        return strings.sub(subject, pattern, tuple(numbers.get(part, part) for part in parts), most)
    first, last = parts.index(changed[0]), len(parts) - parts[::-1].index(changed[-1])
    body = strings.concat(*parts[first:last])
    if len(own := body.holes & used) != 1 or not own <= numbers.keys() or body.guessed:
        raise NotCharwiseError
    (element,) = own
    template: tuple[Code, ...] = (*parts[:first], _OPEN, element, _CLOSE, *parts[last:])
    marked = substituter(ordered(pattern), tuple(numbers.get(x, x) for x in template), most, True)
    if marked is None:
        raise NotCharwiseError
    if strings.is_character(element) or (body.op == "upper" and body.args[0] is element):
        try:
            shape = matches.body_of(pattern, numbers[element]).regex
            rewriting = _rewriting(
                body, element, shape.members if isinstance(shape, r.Chars) else ANY_CHAR
            )
            return strings.apply(subject, Declared("replaceMatches", composed(marked, rewriting)))
        except NotCharwiseError:
            pass
    return _piece_by_piece(subject, marked, lambda inner: with_values(body, {element: inner}))


def _rewriting(body: Expr, element: Expr, read: CharSet) -> Transducer:
    """Applies `body` to each character between the two marks."""
    rules = [
        Rule(0, UNICODE_SCALARS, (0,), 0),
        Rule(0, CharSet.of(_OPEN), (), 1),
        Rule(1, CharSet.of(_CLOSE), (), 0),
    ]
    rules += [
        Rule(1, label, output, 1) for label, output in cases(body, element, read & UNICODE_SCALARS)
    ]
    return Transducer((0,), ((0, ""),), tuple(rules))


def _piece_by_piece(subject: Code, marked: Transducer, change: Callable[[Code], Code]) -> Code:
    """Makes a list in which each marked text is an element after `+`, and the rest follow a `-`."""
    plain, special = marks.START + "-", marks.START + "+"
    rules = [
        Rule(source, label, (*[plain][source:], *output), 1)
        for source in (0, 1)
        for label, output in (
            (UNICODE_SCALARS, (0,)),
            (CharSet.of(_OPEN), (special,)),
            (CharSet.of(_CLOSE), (plain,)),
        )
    ]
    tagging = Transducer((0,), ((0, ""), (1, "")), tuple(rules))
    piece = hole("string")
    inner = slices.substring(piece, 1, None)
    body = choose(is_in(piece, starting(r.word("+"))), change(inner), inner)
    return lists.join(
        lists.mapped(
            lists.pieces(subject, Declared("tagMatches", composed(marked, tagging))), piece, body
        ),
        "",
    )


def pieces(pattern: re.Pattern[str], subject: Code, most: int, *, between: bool) -> Expr:
    """The groups of each match as a list, and if asked the text `between` the matches too."""
    numbers = range(1, pattern.groups + 1)
    if most < 0:
        return lists.listed(subject)
    if between and not all(_is_certain(pattern, number) for number in numbers):
        raise UnmodelledError("`split` by a pattern with a group that may take no part")
    template = [x for number in numbers for x in (marks.START, number)] + [marks.START] * between
    marked = substituter(ordered(pattern), tuple(template), most, between)
    if marked is None:
        raise UnmodelledError("collecting groups that overlap")
    return lists.pieces(subject, Declared("matches", marks.prefixed(marked, marks.START * between)))


def _groups_of(pattern: re.Pattern[str], matched: Code) -> list[tuple[Code, Code]]:
    """Whether each group takes part in a match, and its text. The pattern must not look around."""
    whole = matches.wrapped(pattern, r"\A", r"\Z")
    return [
        (
            _is_certain(pattern, number) or is_in(matched, taking_part(ordered(whole), number)),
            strings.group(matched, whole, number),
        )
        for number in range(1, pattern.groups + 1)
    ]


def on_its_own(m: Machine, pattern: re.Pattern[str], matched: Code) -> Match:
    """The match whose text is `matched`, for all but its position."""
    if (regex := ordered(pattern).regex).looks_around:
        construct = "a group of each match of a pattern with an anchor or a look-around"
        groups = [
            (
                _is_certain(pattern, n + 1) or m.guess("bool", construct),
                m.guess("string", construct),
            )
            for n in range(pattern.groups)
        ]
    else:
        groups = list(_groups_of(pattern, matched))
        m.know(is_in(matched, regex))
    return Match(pattern, m.guess("string", "the subject of a match"), ((True, matched), *groups))
