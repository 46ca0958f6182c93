"""Random values, made of the words and numbers that some formulas mention."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from random import Random
from typing import Any

from slint_dsl.python.claims import Claim
from slint_engine import terms as t
from slint_engine.lists.traversal import Traversal
from slint_engine.operations.replace import Replace
from slint_engine.terms import Sort, Term, Value
from slint_engine.terms import regex as r
from slint_engine.terms.charset import PRINTABLE_ASCII, UNICODE_SCALARS
from slint_engine.terms.list_encoding import encoded
from slint_server.analysis.python.findings import Arguments

_LARGEST_LENGTH = 100
_LONGEST_STRETCH = 10_000


@dataclass(frozen=True)
class Words:
    texts: Sequence[str]
    numbers: Sequence[int]

    @classmethod
    def of(cls, terms: Iterable[Term]) -> "Words":
        below = list(t.subterms(*terms))
        for each in below:
            below += t.subterms(each.body.term) if isinstance(each, Traversal) else ()
        numbers = dict.fromkeys([0, 1, 2, *(x.value for x in below if isinstance(x, t.Number))])
        found = dict.fromkeys(["a", "b", "A", "0", "7", " ", *_texts(below)])
        return cls(
            [x for x in found if x and all(ord(c) in UNICODE_SCALARS for c in x)], [*numbers]
        )

    def few(self, random: Random) -> "Words":
        """Fewer words meet each other more often."""
        size = min(random.choice([2, 3, 4, 6, 10]), len(self.texts))
        return replace(self, texts=random.sample(self.texts, size))

    def value(self, variable: t.Variable, random: Random) -> Value:
        if variable.sort is Sort.BOOL:
            return random.random() < 0.5
        if variable.sort is Sort.INT:
            return self.number(random)
        if isinstance(variable, t.ListVariable):
            return encoded([self.text(random) for _ in range(random.randrange(6))])
        return self.text(random)

    def arguments(self, claim: Claim, random: Random) -> Arguments:
        draws: dict[str, Callable[[], Any]] = {
            "str": lambda: "".join(self.text(random) for _ in range(random.choice([1, 2, 4, 8]))),
            "int": lambda: self.number(random),
            "bool": lambda: random.random() < 0.5,
            "list[str]": lambda: [self.text(random) for _ in range(random.randrange(9))],
        }
        return {each.name: draws[each.type]() for each in claim.parameters}

    def stretched(self, arguments: Arguments) -> Iterator[Arguments]:
        """The arguments with one character repeated until it is past a large number."""
        for size in (x for x in self.numbers if _LARGEST_LENGTH < x <= _LONGEST_STRETCH):
            for name, value in arguments.items():
                for each in list(dict.fromkeys(value))[:4] if isinstance(value, str) else ():
                    yield {**arguments, name: str(value).replace(each, each * (size + 1), 1)}

    def number(self, random: Random) -> int:
        if random.random() < 0.25:
            return random.randrange(10 ** random.randint(1, 9))
        return random.choice(self.numbers) + random.choice([-1, 0, 0, 1])

    def text(self, random: Random) -> str:
        if random.random() < 0.1:
            return random.choice(self.texts)[0] * min(abs(self.number(random)), _LARGEST_LENGTH)
        return "".join(random.choices(self.texts, k=random.choice([0, 1, 1, 1, 1, 1, 2, 2, 3, 5])))


def _texts(terms: Sequence[Term]) -> Iterator[str]:
    yield from (x.value for x in terms if isinstance(x, t.Text))
    languages = [x.language for x in terms if isinstance(x, t.Matches)]
    languages += [x.pattern for x in terms if isinstance(x, Replace)]
    for part in r.subexpressions(*languages):
        if isinstance(part, r.Word):
            yield from (part.text, *part.text[:2])
        elif isinstance(part, r.Chars) and (members := part.members & UNICODE_SCALARS):
            yield chr(((members & PRINTABLE_ASCII) or members).sample)
