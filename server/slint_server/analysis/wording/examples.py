"""Short examples of what a language holds or a transducer does, found within a moment."""

from collections import deque
from collections.abc import Iterable

from slint_engine.automata import members
from slint_engine.evaluate.transduction import output_of
from slint_engine.support import budget
from slint_engine.terms.regex import SOMETHING, Regex, intersection
from slint_engine.terms.transducer import Transducer
from slint_server.analysis.wording.display import abbreviated
from slint_server.analysis.wording.prose import code

_SECONDS = 0.1
_MOST_RULES = 50


def example_of(value: Regex | Transducer, name: str | None) -> str | None:
    """A sentence with an example, if one is found in time."""
    try:
        with budget.time_limit(_SECONDS):
            return _member(value) if isinstance(value, Regex) else _application(value, name)
    except budget.UndecidedError:
        return None


def _member(language: Regex) -> str:
    word = members.example(intersection(language, SOMETHING))
    if word is not None:
        return f"Matches, for example, {code(abbreviated(word))}."
    if members.example(language) is None:
        return "Matches no string as a whole."
    return "As a whole string, matches only the empty one."


def _application(transducer: Transducer, name: str | None) -> str:
    moves = [
        (rule.source, chr(rule.label.sample) if rule.label else "", rule.target)
        for rule in transducer.rules
    ]
    into = _shortest_words(transducer.initial, moves)
    out_of = _shortest_words(transducer.endings, [(b, word, a) for a, word, b in moves])
    words = [into[a] + w + out_of[b][::-1] for a, w, b in moves if a in into and b in out_of]
    words = list(dict.fromkeys(words))[:_MOST_RULES]
    # One input that takes several of the rules says more than any of the shortest.
    outputs = {word: output_of(transducer, word) for word in ["".join(words[:4]), *words]}
    pairs = [(word, output) for word, output in outputs.items() if output is not None]
    if not pairs:
        return "It has no output for any input."
    word, output = next((pair for pair in pairs if pair[0] != pair[1]), pairs[0])
    return f"For example, {code(f'{name}({abbreviated(word)}) == {abbreviated(output)}')}."


def _shortest_words(starts: Iterable[int], moves: list[tuple[int, str, int]]) -> dict[int, str]:
    following: dict[int, list[tuple[str, int]]] = {}
    for source, word, target in moves:
        following.setdefault(source, []).append((word, target))
    words = dict.fromkeys(starts, "")
    pending = deque(words)
    while pending:
        source = pending.popleft()
        for word, target in following.get(source, ()):
            if target not in words:
                words[target] = words[source] + word
                pending.append(target)
    return words
