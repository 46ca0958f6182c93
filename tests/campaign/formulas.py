"""The checks that go straight to the decision procedure, with terms."""

from dataclasses import dataclass, replace
from random import Random

from slint_engine import terms as t
from slint_engine.evaluate import Interpreter
from slint_engine.search.procedure import decide
from slint_engine.support import budget
from slint_engine.terms import build as b
from slint_engine.terms import regex as r
from slint_engine.terms.charset import UNICODE_SCALARS, CharSet
from slint_engine.terms.operation import Operation
from tests.campaign.audit import audit, lessons
from tests.campaign.changes import CHANGES
from tests.campaign.faults import SECONDS, Check, FaultError, excuse
from tests.campaign.printing import spelled
from tests.campaign.variants import ALL_VARIANTS, FURTHER_VARIANTS, VARIANTS, variant
from tests.generate import lists
from tests.generate.compositions import Compositions
from tests.generate.searches import Search
from tests.generate.terms import Formulas, brute_force


@dataclass(frozen=True)
class Case:
    formulas: list
    inside: bool
    seed: int
    """For the choices that are made in judging it."""
    known: tuple = ()
    """Inputs that are worth trying, such as a planted solution."""
    twist: str | None = None
    """The name of a change or of a variant."""
    alphabet: CharSet = UNICODE_SCALARS

    @property
    def requirements(self):
        """The formulas, and that the inputs are over the alphabet."""
        allowed = r.repeat(r.Chars(self.alphabet))
        strings = [x for x in t.variables(*self.formulas) if x.sort is t.Sort.STRING]
        return [
            *self.formulas,
            *(b.matches(x, allowed) for x in strings if not isinstance(x, t.ListVariable)),
        ]


def _alphabet(rng):
    """At times one that lacks a letter of the constants."""
    return CharSet.of(rng.choice(["ab", "ac"])) if rng.random() < 0.1 else UNICODE_SCALARS


def _terms(rng):
    outside = rng.random() < 0.25
    formulas = Formulas(rng, outside=outside).problem()
    return Case(formulas, not outside, rng.getrandbits(32), alphabet=_alphabet(rng))


def _search(rng, *, longest=None, planted=None):
    splits = rng.random() < 0.3
    search = Search(rng, longest=longest or rng.choice([2, 3, 5, 8]), splits=splits)
    formulas = search.problem(planted=planted or rng.random() < 0.5)
    alphabet = UNICODE_SCALARS if planted else _alphabet(rng)
    return Case(formulas, not splits, rng.getrandbits(32), tuple(search.worlds), alphabet=alphabet)


def _long(rng):
    return _search(rng, longest=rng.choice([20, 60, 200]), planted=True)


def _operations(rng):
    if rng.random() < 0.2:
        outside = rng.random() < 0.25
        formulas = lists.Formulas(rng, outside=outside).problem()[:2]
        return Case(formulas, not outside, rng.getrandbits(32))
    drawn = Compositions(rng)
    formulas = drawn.problem(planted=rng.random() < 0.6)
    inside = all(x.is_exact for x in t.subterms(*formulas) if isinstance(x, Operation))
    return Case(formulas, inside, rng.getrandbits(32), tuple(drawn.worlds))


def _lessons(rng):
    """Problems for the audit: as many conflicts as can be had for the time."""
    if rng.random() < 0.2:
        return replace(_search(rng), twist="more rounds")
    splits = rng.random() < 0.2
    search = Search(rng, longest=rng.randint(2, 4), splits=splits)
    known = tuple(search.worlds)
    return Case(search.mixture(), not splits, rng.getrandbits(32), known, "the search alone")


def _judge_lessons(case):
    with variant(case.twist):
        return _judge(case)


def _twisted(twists, kinds=(_terms, _search)):
    def draw(rng):
        return replace(rng.choice(kinds)(rng), twist=rng.choice(list(twists)))

    return draw


def _decided(case, formulas):
    """The result, once its witness, its reason and all that was learned have been checked."""
    rng = Random(case.seed)
    with lessons() as learned, budget.time_limit(SECONDS):
        result = decide(formulas, alphabet=case.alphabet, readable=rng.random() < 0.3)
    if result.verdict == "unknown":
        excuse(result.reason, inside=case.inside)
    if result.verdict == "sat" and not _satisfies(result.witness, formulas):
        raise FaultError("a false witness", result.witness)
    audit(learned, [*case.known, dict(result.witness)], rng)
    return result


def _satisfies(inputs, formulas):
    return all(map(Interpreter(inputs).value, formulas))


def _judge(case):
    return _against_inputs(case, _decided(case, case.formulas).verdict)


def _against_inputs(case, verdict):
    if verdict == "unsat":
        formulas = case.requirements
        found = next((inputs for inputs in case.known if _satisfies(inputs, formulas)), None)
        if (found := found or brute_force(formulas, Random(case.seed), 200)) is not None:
            raise FaultError("a wrong unsat", f"{found} is a solution")
    return verdict


def _judge_change(case):
    return _compared(case, _decided(case, CHANGES[case.twist](case.formulas, Random(case.seed))))


def _judge_variant(case):
    with variant(case.twist):
        result = _decided(case, case.formulas)
    return _compared(case, result)


def _compared(case, twisted):
    if twisted.verdict != "unknown":
        with budget.time_limit(SECONDS):
            plain = decide(case.formulas, alphabet=case.alphabet, readable=False)
        if {plain.verdict, twisted.verdict} == {"sat", "unsat"}:
            raise FaultError("the verdict changed", f"from {plain} to {twisted}")
    return _against_inputs(case, twisted.verdict)


def _smaller(case):
    formulas = case.formulas
    for index in range(len(formulas)):
        yield replace(case, formulas=formulas[:index] + formulas[index + 1 :])
    for term in reversed(list(t.subterms(*formulas))):
        for simpler in _simpler(term, case.known):
            yield replace(case, formulas=t.substitute(formulas, {term: simpler}))


def _simpler(term, known):
    # Taking `not` from an equation would leave the fragment.
    if not isinstance(term, t.Not):
        yield from (child for child in term.children if child.sort is term.sort)
    if term.children:
        yield b.constant(Interpreter(known[0] if known else {}).value(term))
    match term:
        case t.Text(value) if value:
            yield from (t.Text(value[1:]), t.Text(value[:-1]))
        case t.Number(value) if value:
            yield t.Number(int(value / 2))
        case t.And(parts) | t.Or(parts) | t.Concat(parts) if len(parts) > 2:
            yield from (type(term)(parts[:i] + parts[i + 1 :]) for i in range(len(parts)))
        case t.Matches(subject, language) if language is not r.ANYTHING:
            yield from (t.Matches(subject, part) for part in language.children)


def _show(case):
    formulas = case.formulas if case.alphabet is UNICODE_SCALARS else case.requirements
    return spelled(formulas) + (f"\n  with {case.twist}" if case.twist else "")


PLANTED = Check("planted-terms", 1, _long, _judge, _smaller, _show)

CHECKS = [
    Check("terms", 5, _terms, _judge, _smaller, _show),
    Check("searches", 2, _search, _judge, _smaller, _show),
    Check("lessons", 4, _lessons, _judge_lessons, _smaller, _show),
    PLANTED,
    Check("changes", 2, _twisted(CHANGES), _judge_change, _smaller, _show),
    Check("variants", 3, _twisted(VARIANTS), _judge_variant, _smaller, _show),
    Check("operations", 4, _operations, _judge, _smaller, _show),
    Check(
        "operation-variants",
        1,
        _twisted(ALL_VARIANTS, [_operations]),
        _judge_variant,
        _smaller,
        _show,
    ),
    Check("further-variants", 2, _twisted(FURTHER_VARIANTS), _judge_variant, _smaller, _show),
]
