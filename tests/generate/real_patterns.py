"""Random literals for `sub`, `group`, `split` and `findAll`, with every flag, and templates."""

import re
import sys
import unicodedata
from functools import cache
from itertools import groupby

from tests.generate.ordered_patterns import QUANTIFIERS
from tests.generate.patterns import random_class

_FLAGS = ["", "", "", "p", "p", "ip", "i", "m", "mp", "s", "x"]
_ANCHORS = ["^", "$", "$", r"\b", r"\B", r"\A", r"\Z"]
_CATEGORIES = ["Nd", "Z", "Lt"]
"""Ones with few ranges, since `re` is given them spelled out."""


class Literal:
    """A pattern, as `node`, and what its groups allow in a template."""

    def __init__(self, rng, alphabet):
        self._rng, self._alphabet = rng, alphabet
        self._flags = rng.choice(_FLAGS)
        self.groups = {0: ()}
        """For each group, the groups that it lies in."""
        self.names = {}
        self._awkward = set()
        """The groups that repeat or lie in a look-around."""
        body = self._pattern(rng.choice([1, 2, 2]), (0,), awkward=False)
        python = re.sub(r"\\([pP])\{(\w+)\}", _spelled_category, body)
        if not {"m", "p"} & set(self._flags):
            python = python.replace("$", r"\Z")
        if self._flags == "x":
            body = f" {body.replace('|', ' | ')} # a|b"
        self.node = ("regex", body, python, self._flags)

    def _pattern(self, depth, around, *, awkward):
        rng = self._rng

        def inner(around=around, awkward=awkward):
            return self._pattern(depth - 1, around, awkward=awkward)

        has_room = len(self.groups) < 4 and len(around) < 3
        if has_room and rng.random() < (0.4 if depth else 0.2):
            number, name = len(self.groups), ""
            self.groups[number] = around
            if awkward:
                self._awkward.add(number)
            if rng.random() < 0.2:
                self.names[number], name = f"g{number}", f"?P<g{number}>"
            return f"({name}{self._pattern(depth, (*around, number), awkward=awkward)})"
        if not depth:
            return self._atom()
        match rng.choice(["row"] * 4 + ["choice"] * 2 + ["loop"] * 3 + ["anchor", "look"]):
            case "row":
                return inner() + inner()
            case "choice":
                return f"(?:{inner()}|{inner() if rng.random() < 0.8 else ''})"
            case "loop":
                lazy = "?" * (rng.random() < 0.3)
                return f"(?:{inner(awkward=True)}){rng.choice(QUANTIFIERS)}{lazy}"
            case "anchor":
                return "".join(rng.sample([rng.choice(_ANCHORS), inner()], 2))
        if rng.random() < 0.5:
            return f"(?<{rng.choice('=!')}{self._atom()}){inner()}"
        return f"{inner()}(?{rng.choice('=!')}{inner(awkward=True)})"

    def _atom(self):
        rng = self._rng
        if "i" not in self._flags and rng.random() < 0.05:
            return f"\\{rng.choice('pP')}{{{rng.choice(_CATEGORIES)}}}"
        return random_class(rng, self._alphabet)

    def template(self, *, in_order):
        """`in_order` keeps to what is inside the fragment for any count."""
        rng, used = self._rng, []
        if in_order:
            for number, around in self.groups.items():
                if number not in self._awkward and not {*around} & {*used} and rng.random() < 0.4:
                    used.append(number)
        else:
            used = rng.choices(list(self.groups), k=rng.randint(0, 2))
        texts = ["", "", "<", "$$", rng.choice(self._alphabet)]
        spelled = [f"${{{self.names[n]}}}" if n in self.names else f"${n}" for n in used]
        return "".join(rng.choice(texts) + group for group in spelled) + rng.choice(texts)


def _spelled_category(match):
    return f"[{'^' * (match[1] == 'P')}{_ranges(match[2])}]"


@cache
def _ranges(category):
    codes = [code for code, name in _rare_characters() if name.startswith(category)]
    runs = (
        [code for _, code in run] for _, run in groupby(enumerate(codes), lambda x: x[1] - x[0])
    )
    return "".join(f"\\U{run[0]:08x}-\\U{run[-1]:08x}" for run in runs)


@cache
def _rare_characters():
    names = enumerate(map(unicodedata.category, map(chr, range(sys.maxunicode + 1))))
    wanted = tuple(_CATEGORIES)
    return [(code, name) for code, name in names if name.startswith(wanted)]
