"""The check of large counted repeats, in regexes that are matched against concatenations.

A counted repeat becomes a register, and a concatenation cuts it in the middle of its count. The
regexes are made to fit a planted run, or to miss it by one, so that the counts matter.
"""

from dataclasses import replace

from slint_engine.evaluate import Interpreter
from slint_engine.terms import build as b
from slint_engine.terms import regex as r
from slint_engine.terms.charset import UNICODE_SCALARS, CharSet
from tests.campaign.formulas import PLANTED, Case

_DIGITS, _LETTERS = CharSet.between(ord("0"), ord("9")), CharSet.between(ord("a"), ord("z"))
_CLASSES = [CharSet.of("01"), _DIGITS, _LETTERS, _DIGITS | _LETTERS, UNICODE_SCALARS]


def _draw(rng):
    longest = rng.choice([8, 8, 20, 60, 200])
    letters = rng.choice(["01", "0179", "1ab"])
    planted = {
        name: "".join(rng.choices(letters, k=rng.randint(1, longest)))
        for name in rng.choice(["xy", "xy", "xyz"])
    }
    value = Interpreter(planted).value
    variables = list(map(b.string_variable, planted))
    formulas = [
        b.matches(x, r.repeat(_class_of(rng, value(x)), 1)) for x in variables if rng.random() < 0.8
    ]
    for _ in range(rng.randint(1, 2)):
        parts = [*variables, *rng.choices([*variables, *letters, "-"], k=rng.choice([0, 0, 1, 2]))]
        rng.shuffle(parts)
        subject = b.concat(*parts)
        fact = b.matches(subject, _language(rng, value(subject)))
        formulas.append(fact if value(fact) else b.negation(fact))
    if rng.random() < 0.4:
        size = b.length(rng.choice(variables))
        formulas.append(b.equal(size, value(size)))
    return Case(formulas, True, rng.getrandbits(32), (planted,))


def _class_of(rng, text):
    return r.Chars(rng.choice([chars for chars in _CLASSES if not CharSet.of(text) - chars]))


def _language(rng, word):
    """A union of counted patterns for the start, the end, the middle or the whole of `word`."""
    first = rng.choice([0, rng.randrange(len(word) // 2)])
    stop = rng.choice([len(word), len(word), rng.randint(len(word) // 2 + 1, len(word))])
    options = [_counted(rng, word[first:stop]) for _ in range(rng.randint(1, 3))]
    before, after = [r.ANYTHING] if first else [], [r.ANYTHING] if stop < len(word) else []
    return r.sequence(*before, r.union(*options), *after)


def _counted(rng, word):
    """The first character of `word`, and a class repeated about as often as the rest is long."""
    count = max(len(word) - 1 + rng.choice([0, 0, 0, 0, -1, 1]), 1)
    least, most = rng.choice([(count, count)] * 3 + [(count // 2, count), (count, None)])
    return r.sequence(r.word(word[0]), r.repeat(_class_of(rng, word[1:]), least, most))


CHECKS = [replace(PLANTED, name="counted-repeats", draw=_draw)]
