"""Python's case conversions as transducers.

The characters that move by the same distance share one rule, so a conversion has one or two hundred
rules and not one for each letter. Only `lower` looks at a character's neighbours: it writes a
capital sigma as `ς` at the end of a word, and as `σ` elsewhere.
"""

import re
from collections.abc import Callable
from functools import cache

from slint_engine.terms.charset import CharSet
from slint_engine.terms.transducer import Output, Rule, Transducer
from slint_engine.unicode.blocks import characters_in_blocks, characters_with_properties

_SIGMA, _SMALL_SIGMA, _FINAL_SIGMA = "\u03a3", "\u03c3", "\u03c2"


def _outputs(convert: Callable[[str], str]) -> dict[Output, CharSet]:
    """What `convert` writes for a character on its own, with the characters that get it."""
    groups: dict[Output, str] = {}
    for character in characters_in_blocks(lambda block: convert(block) != block):
        if (image := convert(character)) != character:
            output = (ord(image) - ord(character) if len(image) == 1 else image,)
            groups[output] = groups.get(output, "") + character
    unchanged = ~CharSet.of("".join(groups.values()))
    return {(0,): unchanged} | {output: CharSet.of(group) for output, group in groups.items()}


@cache
def character_by_character(convert: Callable[[str], str]) -> Transducer:
    """`str.upper` or `str.casefold`."""
    rules = [Rule(0, label, output, 0) for output, label in _outputs(convert).items()]
    return Transducer((0,), ((0, ""),), tuple(rules))


@cache
def lowering() -> Transducer:
    """`str.lower`. At a sigma in a word it guesses whether the word ends, and checks that later."""
    outside, in_word, must_end, must_go_on = range(4)
    cased, ignorable = _sigma_context()
    sigma = CharSet.of(_SIGMA)
    kinds = [
        (cased - sigma, {outside: in_word, in_word: in_word, must_go_on: in_word}),
        (ignorable, {state: state for state in (outside, in_word, must_end, must_go_on)}),
        (~(cased | ignorable), {outside: outside, in_word: outside, must_end: outside}),
    ]
    outputs = _outputs(str.lower)
    rules = [
        Rule(source, common, output, target)
        for kind, steps in kinds
        for output, label in outputs.items()
        if (common := label & kind)
        for source, target in steps.items()
    ]
    rules.append(Rule(outside, sigma, (_SMALL_SIGMA,), in_word))
    for source in (in_word, must_go_on):
        rules.append(Rule(source, sigma, (_SMALL_SIGMA,), must_go_on))
        rules.append(Rule(source, sigma, (_FINAL_SIGMA,), must_end))
    return Transducer((outside,), ((outside, ""), (in_word, ""), (must_end, "")), tuple(rules))


def _sigma_context() -> tuple[CharSet, CharSet]:
    """The characters that make a word, and the case-ignorable ones, which neither make nor end one.

    `unicodedata` has neither property, so `lower` is asked what it does to a sigma after each.
    """
    either = _before_a_final_sigma(characters_with_properties(), after="A")
    cased = CharSet.of(_before_a_final_sigma(either, after=" "))
    return cased, CharSet.of(either) - cased


def _before_a_final_sigma(candidates: str, *, after: str) -> str:
    """Those that a final sigma follows, when they come between `after` and a sigma."""
    # The one letter whose small form is longer would shift all that follows it.
    aligned = candidates.replace("\N{LATIN CAPITAL LETTER I WITH DOT ABOVE}", "I")
    sigmas = (after + f"{_SIGMA} {after}".join(aligned) + _SIGMA).lower()[2::4]
    runs = re.finditer(f"{_FINAL_SIGMA}+", sigmas)
    return "".join(candidates[run.start() : run.end()] for run in runs)
