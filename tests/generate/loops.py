"""Random recursive functions: ones that end, ones that stop, and ones that never return."""

from tests.generate.syntax import Arm, Function, If, Simple, call, constant

STEM = "loop"


def declare(generator):
    """Gives the generator's program a `fn` that calls itself, or two that call each other."""
    rng = generator.rng
    sort = rng.choice(generator.sorts)
    kinds = ["string", *rng.choice([[], [], ["int"], ["string"]])]
    names = [generator.fresh(STEM) for _ in range(rng.choice([1, 1, 1, 2]))]
    for name, callee in zip(names, reversed(names), strict=True):
        generator.declarations[name] = _function(generator, callee, kinds, sort)
    generator.callables[sort].append((names[0], kinds))


def _function(generator, callee, kinds, sort):
    rng, scope = generator.rng, {generator.fresh("p"): kind for kind in kinds}
    s, *others = (("name", name) for name in scope)
    needle, rest = generator.text(1), call("slice", s, constant(1))
    changed = generator.string(scope, 1)
    done, step = rng.choice(
        [
            (("==", s, constant("")), rest),
            (("not", call("startsWith", s, needle)), rest),
            (("not", call("contains", s, needle)), call("replace", s, needle, generator.text())),
            (("==", s, changed), changed),
            (generator.bool(scope, 0), rng.choice([rest, changed, s])),
        ]
    )
    first = call("charAt", s, constant(0))
    passed = [
        rng.choice([x, ("+", x, constant(1)) if kind == "int" else ("++", x, first)])
        for x, kind in zip(others, kinds[1:], strict=True)
    ]
    again = call(callee, step, *passed)
    around = {
        "string": [("++", first, again), ("++", again, generator.text(1))],
        "int": [("+", again, constant(1)), ("-", constant(1), again)],
        "bool": [("not", again), (rng.choice(["and", "or"]), generator.bool(scope, 0), again)],
        "list": [("++", ("list", first), again), call("reverse", again)],
    }
    last, more = generator.of_kind(sort, scope, 0), rng.choice([again, again, *around[sort]])
    check = [Simple("assert", generator.bool(scope, 0))] if generator.chance(0.25) else []
    if generator.chance(0.3):
        return Function(scope, [*check, Simple("return", ("?", done, last, more))])
    early = If([Arm(done, [Simple("return", last)])])
    return Function(scope, [early, *check, Simple("return", more)])
