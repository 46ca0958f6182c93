"""What a string operation can do to its subject, whatever that is."""

from slint_dsl.python.residual.expressions import Code, Expr
from slint_engine.automata.transducers import letters

_PARTS = frozenset({"slice", "substring", "charAt", "group", "strip", "lstrip", "rstrip"})


def is_no_longer(string: Expr) -> bool:
    """Whether it never has more characters than its subject."""
    match string:
        case Expr("apply", (_, machine)):
            rules, endings = machine.transducer.rules, machine.transducer.final
            return all(len(letters(x.output)) <= 1 for x in rules) and not any(
                x for _, x in endings
            )
        case Expr("sub", (_, _, template, _)):
            return not template
    return string.op in _PARTS


def sources_of(string: Expr) -> list[Code] | None:
    """Strings that have between them every character of this one; `None` if it makes others."""
    match string:
        case Expr("++", parts) | Expr("ite", (_, *parts)):
            return list(parts)
        case Expr("sub", (subject, _, template, _)):
            return [subject, *(each for each in template if isinstance(each, str))]
        case Expr("replaceAll" | "replace", (subject, _, new)):
            return [subject, new]
        case Expr(op, (subject, *_)) if op in _PARTS or op == "reverse":
            return [subject]
    return None
