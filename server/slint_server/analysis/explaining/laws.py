"""Why two strings are always equal.

For `g(x) == x`, the two halves: what `x` is always like, and that `g` leaves such a string alone.
For a round trip, what the characters become on the way there.
"""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from string import ascii_letters, digits, punctuation

from slint_dsl.source.suggestions import listed
from slint_engine import terms as t
from slint_engine.evaluate import evaluate
from slint_engine.explain.argument import Argument, argue
from slint_engine.explain.evidence import briefly
from slint_engine.operations.index_of import IndexOf
from slint_engine.operations.last_index_of import LastIndexOf
from slint_engine.terms import Term, build
from slint_engine.terms import regex as r
from slint_engine.terms.charset import UNICODE_SCALARS, CharSet
from slint_server.analysis.explaining.clash import Clash
from slint_server.analysis.explaining.model import Item
from slint_server.analysis.explaining.narration import Narrator
from slint_server.analysis.explaining.slicing import ProgramSlice
from slint_server.analysis.wording.display import abbreviated
from slint_server.analysis.wording.prose import code

_TRIAL_CHARACTERS = f"{punctuation} \n\r\t\0{ascii_letters}{digits}é€"
_MOST_CHANGES = 6


def described(sliced: ProgramSlice, clash: Clash) -> list[Item]:
    """Nothing, unless the target is an equation of one of the two kinds."""
    if (sides := sides_of(clash)) is None:
        return []
    return [*_halves(sliced, clash, *sides)] or [*_round_trip(sliced, clash, *sides)]


def sides_of(clash: Clash) -> tuple[Term, Term] | None:
    """The strings or lists that the target needs to differ, the one with more steps first."""
    match clash.target:
        case t.Not(t.Equal(left, right)) if left.sort is t.Sort.STRING:
            if not (isinstance(left, t.Text) or isinstance(right, t.Text)):
                return (right, left) if left in t.subterms(right) else (left, right)
    return None


def first_half(sliced: ProgramSlice, clash: Clash, later: Term, earlier: Term) -> Argument | None:
    """Facts that make the two equal: about `earlier` and places in it, not what is made from it."""
    made = {earlier}
    for term in t.subterms(later):
        if not made.isdisjoint(term.children):
            made.add(term)
    vocabulary = sliced.naming.vocabulary
    if later not in made or earlier not in vocabulary:
        return None
    made = {term for term in made - {earlier} if not isinstance(term, IndexOf | LastIndexOf)}
    terms, lists = set(vocabulary.terms) - made, set(vocabulary.lists) - made
    claim, solve = build.negation(clash.target), sliced.subject.solve
    return argue(claim, clash.premises, replace(vocabulary, terms=terms, lists=lists), solve)


def _halves(sliced: ProgramSlice, clash: Clash, later: Term, earlier: Term) -> Iterator[Item]:
    if (argument := first_half(sliced, clash, later, earlier)) is None:
        return
    narrator = Narrator(sliced, clash)
    if argument.about != (earlier,):
        narrator.derive(argument, "the two sides are equal")
        yield from narrator.items
        return
    narrator.derive(argument, None)
    yield from narrator.items
    written = sliced.naming.written.get(later)
    side = code(written.text) if written else "the other side"
    text = f"The steps from there to {side} leave every such string as it is."
    spans = [clash.places[clash.target]]
    for call, *_ in sliced.evaluated:
        if call.term is later and call.callee and call.operands[0].term is earlier:
            text, spans = f"{code(call.callee)} leaves every such string as it is.", [call.span]
            break
    yield Item.about(text, tuple(spans))


def _changes(
    there: Term, back: Term, start: t.Variable, clash: Clash, texts: Iterable[str]
) -> dict[str, str]:
    """What `texts`, as values of `start`, become `there`, where that is something else."""
    found = {}
    for text in texts:
        inputs = {start.name: text}
        if all(evaluate(premise, inputs) for premise in clash.premises):
            value = evaluate(there, inputs)
            if value != text == evaluate(back, inputs):
                found[text] = str(value)
    return found


def _round_trip(sliced: ProgramSlice, clash: Clash, back: Term, start: Term) -> Iterator[Item]:
    """For `back == start`, where `back` is a call on a string that is made from `start` alone."""
    naming, calls = sliced.naming, (each.expression for each in sliced.evaluated)
    call = next((each for each in calls if each.term is back and each.callee), None)
    there = call.operands[0].term if call else None
    if not (call and call.callee and there and there in naming.vocabulary.terms):
        return
    # A wrapper does nothing to each character, so single characters would show nothing of it.
    if isinstance(there, t.Concat) and start in there.children:
        return
    if type(start) is not t.Variable or t.variables(back, *clash.premises) != [start]:
        return
    if there.sort is not t.Sort.STRING or not (
        changed := _changes(there, back, start, clash, _TRIAL_CHARACTERS)
    ):
        return
    shown = dict(list(changed.items())[:_MOST_CHANGES])
    pairs = [
        f"{code(abbreviated(old))} becomes {code(abbreviated(new))}" for old, new in shown.items()
    ]
    others = r.Chars(UNICODE_SCALARS - CharSet.of("".join(shown)))
    differs = [t.Matches(start, others), build.negation(build.equal(there, start))]
    is_all = briefly(sliced.subject.solve)([*clash.premises, *differs]).verdict == "unsat"
    rest = "any other character stays as it is" if is_all else "so on"
    place = call.operands[0].span
    where = sliced.subject.voice.quote(place, call.operands[0].callee)
    yield Item.about(f"In {where}, {listed([*pairs, rest], 'and')}.", (place,))
    text = f"{code(call.callee)} turns each of these back"
    # Text that looks as if it had made the trip already is where round trips usually fail.
    for old, new in _changes(there, back, start, clash, shown.values()).items():
        text += f". Even {code(abbreviated(old))} comes back, by way of {code(abbreviated(new))}"
        break
    yield Item.about(f"{text}.", (call.span,))
