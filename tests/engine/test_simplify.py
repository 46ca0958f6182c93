"""Every rewrite keeps a term's value, as the interpreter computes it."""

from slint_engine import constructors
from slint_engine import terms as t
from slint_engine.evaluate import Interpreter, evaluate
from slint_engine.search import axioms
from slint_engine.simplify.agreements import regular_equations
from slint_engine.simplify.branches import through_branches
from slint_engine.simplify.characters import characters, settled_memberships
from slint_engine.simplify.elimination import eliminated
from slint_engine.simplify.fusion import fused
from slint_engine.simplify.hoisting import hoisted
from slint_engine.simplify.memberships import member
from slint_engine.simplify.rewriting import simplified
from slint_engine.terms import build as b
from slint_engine.terms import regex as r
from slint_engine.terms.charset import ANY_CHAR, UNICODE_SCALARS, CharSet
from tests.engine.laws import WORDS, seeded
from tests.generate import terms as generate

X = b.string_variable("x")


def runs(rng, formulas, count=25):
    def value(variable):
        if variable.sort is t.Sort.INT:
            return rng.randint(-2, 6)
        return generate.word(rng, 0, 6) if rng.random() < 0.8 else str(rng.randint(0, 20))

    variables = t.variables(*formulas)
    return [Interpreter({x.name: value(x) for x in variables}) for _ in range(count)]


@seeded(400)
def test_rewriting(rng):
    draw = generate.Formulas(rng, outside=True)
    terms = [draw.formula(), draw.string(2), draw.integer(2)]
    simple = simplified(terms)
    for run in runs(rng, terms):
        assert list(map(run.value, simple)) == list(map(run.value, terms))


@seeded(150)
def test_constant_positions_move_into_the_language(rng):
    size = b.length(X)
    start = rng.choice([t.Number(rng.randint(0, 3)), b.subtract(size, rng.randint(0, 4))])
    count = rng.choice([t.Number(rng.randint(1, 3)), b.add(size, rng.randint(-5, 1))])
    part, language = t.Substring(X, start, count), generate.regex(rng, 1)
    for word in WORDS:
        run = Interpreter({"x": word})
        assert run.value(member(part, language)) == run.value(t.Matches(part, language))


@seeded(200)
def test_elimination_keeps_every_solution(rng):
    draw = generate.Formulas(rng)
    formulas = draw.planted(4)[:2]
    formulas += [b.equal(b.string_variable("s"), draw.string(1))]
    formulas += [b.equal(b.add(b.int_variable("n"), 1), draw.integer(1))]
    formulas += [
        b.at_most(b.length(X), b.add(rng.randint(9, 11), b.int_variable("n"))) for _ in "12"
    ]
    formulas += [
        b.at_most(rng.randint(-2, 1), b.subtract(b.length(X), constructors.count(X, "a")))
        for _ in "12"
    ]
    rest, definitions = eliminated(formulas, UNICODE_SCALARS)
    for run in runs(rng, formulas):
        inputs = {x.name: run.value(x) for x in t.variables(*formulas)}
        for _ in definitions:
            inputs |= {x.name: evaluate(value, inputs) for x, value in definitions.items()}
        completed = Interpreter(inputs)
        assert all(map(completed.value, rest)) == all(map(completed.value, formulas))


@seeded(200)
def test_the_bounds_given_to_arithmetic_are_true(rng):
    formulas = simplified(generate.Formulas(rng, outside=True).problem())
    below = list(t.subterms(*formulas))
    unknowns = [t.Length(x) if x.sort is t.Sort.STRING else x for x in below]
    unknowns = [x for x in unknowns if not isinstance(x, t.Equal) or x.left.sort is t.Sort.STRING]
    facts = [fact for unknown in unknowns for fact in axioms.bounds(unknown, UNICODE_SCALARS)]
    for run in runs(rng, formulas, 10):
        assert all(map(run.value, facts))


@seeded(200)
def test_atoms_move_through_branches(rng):
    draw = generate.Formulas(rng)
    for _ in range(3):
        draw.strings = [b.if_then_else(draw.atom(0), draw.string(1), draw.string(1)), X]
    subject = draw.string(2)
    counted = b.at_most(constructors.count(subject, generate.word(rng, 1, 2)), 1)
    formulas = simplified([b.matches(subject, generate.regex(rng, 2)), counted])
    moved = through_branches(formulas, ANY_CHAR)
    for run in runs(rng, formulas):
        assert list(map(run.value, moved)) == list(map(run.value, formulas))


@seeded(200)
def test_a_choice_between_functions_becomes_one(rng):
    language = rng.choice([generate.regex(rng, 1), r.containing(r.word(generate.word(rng, 1, 1)))])
    sides = generate.chain(rng, X), rng.choice([X, generate.chain(rng, X)])
    [choice] = simplified([t.Ite(b.matches(X, language), *sides)])
    if isinstance(choice, t.Ite):
        for word in WORDS:
            assert evaluate(fused(choice, ANY_CHAR), {"x": word}) == evaluate(choice, {"x": word})


@seeded(200)
def test_equations_between_functions_become_memberships(rng):
    equations = simplified([b.equal(generate.chain(rng, X), generate.chain(rng, X))])
    for equation, membership in regular_equations(equations, ANY_CHAR).items():
        for word in WORDS:
            assert evaluate(membership, {"x": word}) == evaluate(equation, {"x": word})


@seeded(150)
def test_definitions_on_both_sides_of_a_split_are_hoisted(rng):
    draw, y = generate.Formulas(rng), b.string_variable("out")
    test, values = draw.atom(0), [draw.string(1), draw.string(0)]
    draw.strings.append(y)
    sides = [b.all_of(b.equal(y, value), draw.atom(0)) for value in values]
    split = b.any_of(b.all_of(test, sides[0]), b.all_of(b.negation(test), sides[1]))
    formulas = simplified([rng.choice([split, b.if_then_else(test, *sides)])])
    for run in runs(rng, formulas):
        inputs = {x.name: run.value(x) for x in t.variables(*formulas)}
        tried = Interpreter(inputs | {"out": run.value(rng.choice(values))})
        assert all(map(tried.value, hoisted(formulas, ANY_CHAR))) == tried.value(formulas[0])


@seeded(200)
def test_strings_hold_only_the_characters_foreseen(rng):
    formulas = simplified(generate.Formulas(rng, outside=True).problem())
    inputs = CharSet.of("abc0123456789")
    foreseen = characters(t.subterms(*formulas), inputs)
    settled = settled_memberships(formulas, inputs)
    for run in runs(rng, formulas, 10):
        assert not any(CharSet.of(run.value(x)) - allowed for x, allowed in foreseen.items())
        assert all(run.value(atom) == truth.value for atom, truth in settled.items())
