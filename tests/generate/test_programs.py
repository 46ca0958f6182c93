"""Random whole programs agree with brute force through an independent interpreter."""

from random import Random

import pytest

from slint_dsl.slint.builtins import BUILTINS
from slint_dsl.slint.editing.formatting import format_source
from slint_dsl.source.lexer import KEYWORDS, tokenize
from slint_engine.search.procedure import decide
from slint_engine.terms.result import Result
from tests.generate import oracle
from tests.generate.programs import random_program
from tests.generate.real_programs import random_real_program
from tests.generate.syntax import LEVELS, source


def generated(seed, **options):
    rng = Random(seed)
    program = random_program(rng, **options)
    return program, source(program, rng)


@pytest.mark.parametrize("batch", range(5))
def test_lowering_agrees_with_the_reference(batch):
    for seed in range(40 * batch, 40 * batch + 40):
        program, text = generated(seed, bounded=False, outside=True, statements=8)
        inputs = oracle.all_inputs(program)
        text = format_source(text) if seed % 4 == 0 else text
        oracle.check_lowering(program, text, Random(seed).sample(inputs, 25))


@pytest.mark.parametrize("batch", range(6))
def test_verdicts_agree_with_brute_force(batch):
    decided = []
    for seed in range(20 * batch, 20 * batch + 20):
        program, text = generated(seed, bounded=seed % 3 != 0, outside=seed % 10 == 0)
        for result, inside in oracle.check_solving(program, text, decide, seconds=5):
            decided.append(result.verdict != "unknown")
            assert decided[-1] or not inside or "time" in result.reason, (text, result)
    assert sum(decided) >= 0.9 * len(decided)


@pytest.mark.parametrize("verdict", ["sat", "unsat"])
def test_the_oracle_catches_a_solver_that_guesses(verdict):
    with pytest.raises(AssertionError, match="witness"):
        for seed in range(10):
            oracle.check_solving(*generated(seed), lambda _: Result(verdict=verdict))


def test_the_generator_is_seeded_and_uses_every_construct():
    def both(seed):
        return generated(seed)[1] + source(random_real_program(Random(seed), outside=True))

    texts = [both(seed) for seed in range(200)]
    assert texts[:10] == [both(seed) for seed in range(10)]
    words = {token.text for text in texts for token in tokenize(text)}
    assert {*BUILTINS, *KEYWORDS, *LEVELS, "emit", "char", "import", "list", "=>", "["} - words == {
        "negate",
        "not in",
    }
    assert all(
        any(look in text for text in texts) for look in ("(?=", "(?!", "(?<=", "(?<!", r"\b")
    )
