"""Says what a name that we don't know belongs to, or what it may be a slip for."""

import re
from collections.abc import Iterable
from difflib import get_close_matches

from slint_dsl.smtlib.errors import ScriptError
from slint_dsl.smtlib.reader import quoted

_FEATURES = {
    "reals": r"Real|/|to_real|to_int|is_int|-?\d+\.\d+",
    "arrays": r"Array|select|store",
    "quantifiers": r"forall|exists",
    "bit-vectors": r"BitVec|#[xb]\w+|bv(\d+|2nat|2int|add|sub|mul|and|or|not|[us][lg][te])|extract",
    "floating-point numbers": r"Float(ingPoint|\d+)|RoundingMode|fp(\..+)?",
    "general sequences": r"Seq|seq\..+",
    "sets": r"Set|set\..+",
    "datatypes": r"match|declare-(co)?datatypes?",
    "uninterpreted sorts": r"declare-sort",
    "higher-order functions": r"lambda",
    "optimisation goals": r"minimize|maximize|assert-soft",
}


def unknown_name(kind: str, name: str, known: Iterable[str]) -> ScriptError:
    shown = quoted(name)
    for feature, pattern in _FEATURES.items():
        if re.fullmatch(pattern, name):
            return ScriptError("unsupported", f"{feature} are not supported (`{shown}`)")
    close = get_close_matches(name[:100], list(known), n=1, cutoff=0.75)
    hint = f"; did you mean `{close[0]}`?" if close else ""
    return ScriptError("syntax" if kind == "command" else "type", f"unknown {kind} `{shown}`{hint}")
