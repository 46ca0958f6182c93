"""The decision procedure from end to end: simplify, split, search, and replay the witness."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial
from threading import Lock

from slint_engine import terms as t
from slint_engine.climbing.climb import Climb
from slint_engine.climbing.offers import offered_witness
from slint_engine.evaluate import Interpreter
from slint_engine.evaluate.interpreter import DEFAULTS
from slint_engine.search.loop import Search
from slint_engine.search.nodes import Alphabets
from slint_engine.search.short_strings import ShortStrings
from slint_engine.search.tidying import without_needless_characters
from slint_engine.search.turns import in_turns
from slint_engine.simplify.agreements import regular_equations
from slint_engine.simplify.branches import through_branches
from slint_engine.simplify.characters import all_characters, settled_memberships
from slint_engine.simplify.elimination import eliminated
from slint_engine.simplify.forms import reads_digits
from slint_engine.simplify.rewriting import simplified
from slint_engine.support import budget, memo
from slint_engine.support.interning import postorder
from slint_engine.support.stack import with_deep_stack
from slint_engine.terms import Sort, Term
from slint_engine.terms.charset import PRINTABLE_ASCII, UNICODE_SCALARS, CharSet
from slint_engine.terms.conjuncts import conjuncts
from slint_engine.terms.operation import Operation
from slint_engine.terms.parts import components
from slint_engine.terms.result import Result, Witness

_DEEPEST_GUESS = 4
_SECONDS_FOR_PRINTABLE = 2.0

_one_at_a_time = Lock()
"""All questions share one z3 context, which is not safe to use from two threads."""


def decide(
    formulas: Sequence[Term], *, alphabet: CharSet = UNICODE_SCALARS, readable: bool = True
) -> Result:
    """Whether some inputs over `alphabet` make all of `formulas` true.

    `readable` spends a little more on a short, printable witness. The caller sets the time limit,
    with `budget.time_limit`.
    """
    try:
        with _one_at_a_time:
            witness = with_deep_stack(
                lambda: _solve(formulas, alphabet, readable=readable, depth=0, is_whole=True)
            )
        if witness is None:
            return Result(verdict="unsat")
        if not _replays(formulas, witness, alphabet):
            raise AssertionError("a witness failed its replay")
    except budget.UndecidedError as error:
        return Result(verdict="unknown", reason=str(error))
    except MemoryError:
        memo.forget()
        return Result(verdict="unknown", reason="the solver ran out of memory")
    except AssertionError as error:
        return Result(verdict="unknown", reason=f"a bug in SL_int, please report it: {error}")
    return Result(verdict="sat", witness=witness)


def _replays(formulas: Sequence[Term], witness: Witness, alphabet: CharSet) -> bool:
    interpreter = Interpreter(witness)
    return _is_over(witness, formulas, alphabet) and all(map(interpreter.value, formulas))


def _is_over(witness: Witness, formulas: Sequence[Term], alphabet: CharSet) -> bool:
    strings = (x for x in t.variables(*formulas) if x.sort is Sort.STRING)
    return all(x.admits(witness[x.name], alphabet) for x in strings)


def _ranges(formulas: Sequence[Term], alphabets: Alphabets) -> list[Term]:
    """Says what values an input has, where an equation could otherwise give it others."""
    if alphabets.computed is alphabets.inputs:
        return []
    below = list(t.subterms(*formulas))
    kind = t.Variable if any(map(_may_equate, below)) else t.ListVariable
    strings = (x for x in below if isinstance(x, kind) and x.sort is Sort.STRING)
    return [t.Matches(x, x.language(alphabets.inputs)) for x in strings]


def _may_equate(term: Term) -> bool:
    if isinstance(term, t.Equal) and term.left.sort is Sort.STRING:
        return not any(isinstance(side, t.Text) for side in term.children)
    return isinstance(term, Operation) and not term.is_exact


def _solve(
    formulas: Sequence[Term],
    alphabet: CharSet,
    *,
    readable: bool,
    depth: int,
    is_whole: bool = False,
) -> Witness | None:
    """`depth` counts the guesses under way. `is_whole` is for the question as it was asked."""
    variables = t.variables(*formulas)
    alphabets = Alphabets(alphabet, all_characters(formulas, alphabet))
    formulas = [*formulas, *_ranges(formulas, alphabets)]
    rest, definitions = eliminated(formulas, alphabet)
    witness: Witness = {variable.name: DEFAULTS[variable.sort] for variable in variables}
    complete = partial(_solve_rest, formulas, definitions, rest, alphabets, readable, depth)
    found = offered_witness(rest, alphabet)
    if found is None and is_whole and t.FALSE not in rest:
        # Simplifying turns what Python does at once into transducers, which are slower to run.
        originals = None if definitions else formulas
        found = _with_rivals(complete, originals, rest, alphabet, readable=readable)
    elif found is None:
        found = complete()
    if found is None:
        return None
    witness.update(found)
    interpreter = Interpreter(witness)
    for term in postorder(
        definitions, lambda x: [definitions[x]] if x in definitions else x.children
    ):
        if isinstance(term, t.Variable) and term in definitions:
            witness[term.name] = interpreter.value(definitions[term])
    return {variable.name: witness[variable.name] for variable in variables}


def _with_rivals(
    search: Callable[[], Witness | None],
    originals: Sequence[Term] | None,
    rest: list[Term],
    alphabet: CharSet,
    *,
    readable: bool,
) -> Witness | None:
    """`originals` are the formulas that `rest` was simplified from, if they have its variables."""
    solve = partial(_solve, alphabet=alphabet, readable=readable, depth=1) if originals else None
    climb, short = Climb(originals or rest, rest, alphabet, solve), ShortStrings(rest, alphabet)
    found = in_turns(search, [climb.turn, short.turn])
    if found and readable and (found is climb.witness or found is short.witness):
        return without_needless_characters(found, originals or rest)
    return found


def _solve_rest(
    formulas: Sequence[Term],
    definitions: dict[Term, Term],
    rest: list[Term],
    alphabets: Alphabets,
    readable: bool,
    depth: int,
) -> Witness | None:
    """Solves the `rest` that is left of `formulas` once the `definitions` are substituted."""
    if reads_digits(rest):
        # What only numbers need is imported here, so that other files start sooner.
        from slint_engine.search.numerals import has_numerals, solve_with_numerals
        from slint_engine.simplify.layout import with_known_layout

        rest = with_known_layout(formulas, definitions, rest)
        if has_numerals(rest, alphabets.inputs):
            solve = partial(_solve, alphabet=alphabets.inputs, readable=readable, depth=depth)
            return solve_with_numerals(rest, alphabets.inputs, solve)
    return _solve_conjuncts(rest, alphabets, readable=readable, depth=depth)


def _solve_conjuncts(
    rest: list[Term], alphabets: Alphabets, *, readable: bool, depth: int
) -> Witness | None:
    # Rewriting may have brought strings with other characters.
    inputs, computed = alphabets
    alphabets = Alphabets(inputs, computed | all_characters(rest, inputs))
    if regular := regular_equations(rest, alphabets.computed):
        rest = conjuncts(*simplified(rest, regular))
    if _compares_functions(rest):
        from slint_engine.regular.equations import with_a_pair, with_sides_compared

        if pair := with_a_pair(rest, inputs):
            solved = _solve(pair, inputs, readable=readable, depth=depth)
            return _polished(solved, rest, inputs) if solved and readable and not depth else solved
        rest, suspects = with_sides_compared(rest, inputs)
        for values in suspects:
            if solved := _guess([*rest, *values], inputs, readable=readable, depth=depth):
                return _polished(solved, rest, inputs) if readable and not depth else solved
    rest = _without_needless_choices(rest, alphabets)
    if reads_digits(rest):
        rest = _with_digit_facts(rest)
    if t.FALSE in rest:
        return None
    witness: Witness = {}
    undecided: budget.UndecidedError | None = None
    for component in sorted(components(rest), key=len):
        try:
            found = _solve_component(component, alphabets, readable=readable, depth=depth)
        except budget.UndecidedError as error:
            undecided = error
            continue
        if found is None:
            return None
        witness.update(found)
    if undecided:
        raise undecided
    return witness


def _compares_functions(formulas: Sequence[Term]) -> bool:
    below = list(t.subterms(*formulas))
    return any(isinstance(x, t.Apply) for x in below) and any(map(_may_equate, below))


def _with_digit_facts(formulas: list[Term]) -> list[Term]:
    from slint_engine.simplify.code_ranges import code_ranges
    from slint_engine.simplify.digit_sums import compiled_digit_sums

    if compiled := compiled_digit_sums(formulas):
        formulas = conjuncts(*simplified(compiled))
    return conjuncts(*formulas, *code_ranges(formulas))


def _without_needless_choices(formulas: list[Term], alphabets: Alphabets) -> list[Term]:
    if settled := settled_memberships(formulas, alphabets.inputs):
        formulas = conjuncts(*simplified(formulas, settled))
    if any(isinstance(x, t.Ite) and x.sort is Sort.STRING for x in t.subterms(*formulas)):
        formulas = conjuncts(*simplified(through_branches(formulas, alphabets.computed)))
    return formulas


def _solve_component(
    formulas: Sequence[Term], alphabets: Alphabets, *, readable: bool, depth: int
) -> Witness | None:
    kind = Search
    if any(map(_may_equate, t.subterms(*formulas))):
        from slint_engine.search.word_search import WordSearch

        kind = WordSearch
    guess = partial(_guess, alphabet=alphabets.inputs, readable=readable, depth=depth)
    witness = kind(formulas, alphabets, guess, readable=readable).run()
    if not witness or not readable or depth:
        return witness
    return _polished(witness, formulas, alphabets.inputs)


def _guess(
    easier: Sequence[Term], alphabet: CharSet, *, readable: bool, depth: int
) -> Witness | None:
    """A witness of a strengthening, if it has one and that is found in half the time."""
    if depth < _DEEPEST_GUESS:
        with suppress(budget.UndecidedError), budget.time_limit(budget.remaining() / 2):
            return _solve(easier, alphabet, readable=readable, depth=depth + 1)
    return None


def _polished(witness: Witness, formulas: Sequence[Term], alphabet: CharSet) -> Witness:
    """A short witness of `formulas`, and a printable one if that is soon found."""
    witness = {variable.name: witness[variable.name] for variable in t.variables(*formulas)}
    witness = without_needless_characters(witness, formulas)
    if not _is_over(witness, formulas, PRINTABLE_ASCII):
        seconds = min(_SECONDS_FOR_PRINTABLE, budget.remaining() / 4)
        with suppress(budget.UndecidedError), budget.time_limit(seconds):
            if printable := _solve(formulas, alphabet & PRINTABLE_ASCII, readable=True, depth=1):
                return without_needless_characters(printable, formulas)
    return witness
