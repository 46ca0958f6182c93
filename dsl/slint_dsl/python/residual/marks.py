"""Transducers that write a list: `START` stands before each element, and no text can hold it."""

from slint_engine.automata.transducers import composed
from slint_engine.terms.charset import ANY_CHAR, UNICODE_SCALARS, CharSet
from slint_engine.terms.transducer import Rule, Transducer

START = "\ud800"
_START = CharSet.of(START)

SEPARATOR, ESCAPES = ",", {"%": "%p", ",": "%c"}
"""`.slint` has no such mark. So there it is a comma, and the commas of the text are escaped."""
NO_TEXT = "%!"
"""What escaped text never holds."""


def joining(marked: Transducer, separator: str) -> Transducer:
    """Writes the elements with `separator` between them."""
    later = int(bool(separator))
    rules = [Rule(0, _START, (), later), Rule(later, _START, (separator,), later)]
    rules.append(Rule(later, UNICODE_SCALARS, (0,), later))
    return composed(marked, Transducer((0,), ((0, ""), (later, "")), tuple(rules)))


def tally(marked: Transducer) -> Transducer:
    """Writes one character for each element."""
    rules = Rule(0, _START, ("1",), 0), Rule(0, UNICODE_SCALARS, (), 0)
    return composed(marked, Transducer((0,), ((0, ""),), rules))


def escaping(marked: Transducer) -> Transducer:
    """Writes `SEPARATOR` for the mark, and `ESCAPES` in the elements."""
    rules = (
        Rule(0, _START, (SEPARATOR,), 0),
        Rule(0, UNICODE_SCALARS - CharSet.of("".join(ESCAPES)), (0,), 0),
        *(Rule(0, CharSet.of(character), (escape,), 0) for character, escape in ESCAPES.items()),
    )
    return composed(marked, Transducer((0,), ((0, ""),), rules))


def prefixed(transducer: Transducer, text: str) -> Transducer:
    """Writes `text` first."""
    rules = Rule(0, ANY_CHAR, (text, 0), 1), Rule(1, ANY_CHAR, (0,), 1)
    return (
        composed(transducer, Transducer((0,), ((0, text), (1, "")), rules)) if text else transducer
    )
