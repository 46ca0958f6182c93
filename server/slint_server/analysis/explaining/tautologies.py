"""Why a claim holds when no fact about its values is to be had: it holds by its form.

Either one step makes it true whatever that step is given, or it relates tests of one value. Then a
word of one test may pass the other, and examples show how the tests lie to each other.
"""

from collections.abc import Iterator
from itertools import islice

from slint_dsl.program import Expression
from slint_dsl.slint.syntax import tree
from slint_dsl.source.suggestions import listed
from slint_engine import terms as t
from slint_engine.evaluate import evaluate
from slint_engine.explain.evidence import briefly
from slint_engine.explain.facts import Occurs, placed
from slint_engine.explain.frontiers import Frontier, frontiers
from slint_engine.terms import Term, build
from slint_engine.terms import regex as r
from slint_engine.terms.conjuncts import conjuncts
from slint_server.analysis.explaining.clash import Clash
from slint_server.analysis.explaining.model import Item
from slint_server.analysis.explaining.phrases import Phraser
from slint_server.analysis.explaining.slicing import ProgramSlice
from slint_server.analysis.wording.display import abbreviated
from slint_server.analysis.wording.prose import code

_MOST_FRONTIERS = 4
_MOST_STEPS = 2


def described(sliced: ProgramSlice, clash: Clash) -> Iterator[Item]:
    yield from _by_a_word(sliced, clash)
    yield from _whatever_it_is_given(sliced, clash)
    yield from _compared(sliced)


def _by_a_word(sliced: ProgramSlice, clash: Clash) -> list[Item]:
    """One test needs a word, or one of a few, and each passes the other test by itself."""
    naming = sliced.naming
    match sorted((*clash.premises, clash.target), key=lambda test: isinstance(test, t.Not)):
        case [needing, t.Not(t.Matches(subject, language))]:
            pattern, place = placed(language)
            cases = map(build.negation, conjuncts(build.negation(needing)))
            words = [_word_needed(case, subject) for case in cases]
            facts = {x: Occurs(t.Text(x), pattern, place, True) for x in words if x is not None}
            is_sayable = None not in words and naming.vocabulary.can_say(pattern)
            if is_sayable and all(evaluate(fact.formula, {}) for fact in facts.values()):
                phrase = Phraser(naming.written, naming.patterns).phrase
                said = {x: phrase(fact).said.removeprefix("always ") for x, fact in facts.items()}
                return [
                    Item.about(
                        f"{code(abbreviated(x))} itself {said[x]}.", (clash.places[needing],)
                    )
                    for x in facts
                    if r.word(x) is not pattern
                ]
    return []


def _word_needed(test: Term, subject: Term) -> str | None:
    match test:
        case t.Matches(same, language) if same is subject:
            pattern, _ = placed(language)
            return pattern.text if isinstance(pattern, r.Word) else None
        case t.Equal(same, t.Text(word)) if same is subject:
            return word
    return None


def free_frontier(sliced: ProgramSlice, clash: Clash) -> Frontier | None:
    """The nearest values that could be anything at all, and the claim would still hold."""
    solve, denial = briefly(sliced.subject.solve), [*clash.supposed, clash.target]
    found = frontiers(build.all_of(*denial), sliced.naming.vocabulary)
    return next(
        (x for x in islice(found, _MOST_FRONTIERS) if solve(x.hidden(*denial)).verdict == "unsat"),
        None,
    )


def _whatever_it_is_given(sliced: ProgramSlice, clash: Clash) -> Iterator[Item]:
    if (frontier := free_frontier(sliced, clash)) is None:
        return
    naming, voice = sliced.naming, sliced.subject.voice
    if not (free := [naming.written[x] for x in frontier.members if x.children]):
        return
    makers = [each.expression for each in map(naming.maker, frontier.through) if each]
    if len(makers) > _MOST_STEPS:
        return
    steps = [f"{voice.quote(x.span, x.callee)} on {voice.cite(x.span)}" for x in makers]
    values = listed([each.quoted for each in free], "and")
    text = f"The claim would hold with any {'values' if free[1:] else 'value'} in place of {values}"
    text += (
        f": it rests on {listed(list(dict.fromkeys(steps)), 'and')} alone."
        if steps
        else ", so it tests no step."
    )
    yield Item.about(text, (*(x.span for x in makers), *(each.span for each in free)))


def tests_of(sliced: ProgramSlice) -> tuple[str, Expression, Expression] | None:
    """The operator and the sides of a claim that relates two tests."""
    claim = sliced.subject.program.steps[sliced.subject.goal.question.step].expression
    roots = (tree.ungrouped(root) for _, root in sliced.expressions)
    match next((root for root in roots if claim and root.span == claim.span), None):
        case tree.Chain(_, ("==>" | "==" | "or" as operator,)) if claim:
            left, right = claim.operands
            if left.term and left.term.sort is t.Sort.BOOL:
                return operator, left, right
    return None


def _compared(sliced: ProgramSlice) -> Iterator[Item]:
    """Each sentence has a question of its own, and shows its witness or says that there is none."""
    if (found := tests_of(sliced)) is None:
        return
    operator, left, right = found
    assert left.term and right.term
    subject, voice = sliced.subject, sliced.subject.voice
    first, second = voice.quote(left.span, left.callee), voice.quote(right.span, right.callee)
    only_right = build.all_of(build.negation(left.term), right.term)

    def told(case: Term, met: str | None, never: str) -> Iterator[Item]:
        result = briefly(subject.solve)([*subject.required, subject.goal.own[0], case])
        inputs = subject.inputs_in(result.witness, subject.goal.relevant_inputs())
        if result.verdict == "unsat":
            yield Item.about(never, (left.span, right.span))
        elif result.verdict == "sat" and met and inputs:
            yield Item.about(f"{voice.values(inputs)} {met}", (left.span, right.span), inputs)

    if operator == "==>":
        empty = list(told(left.term, None, f"{first} is never true here, so the claim is empty."))
        yield from empty
        # Nobody expects a test to be the only way to avoid something.
        if empty or isinstance(right.term, t.Not):
            return
        yield from told(
            only_right,
            f"meets {second} but not {first}, so the converse is false.",
            "The converse holds too: here the two tests always agree.",
        )
    elif operator == "==":
        yield from told(left.term, "passes both tests.", "Neither test is ever true here.")
        failing = build.negation(left.term)
        yield from told(failing, "fails both tests.", "Neither test is ever false here.")
    else:
        both = build.all_of(left.term, right.term)
        yield from told(both, None, f"Here {second} is just the opposite of {first}.")
