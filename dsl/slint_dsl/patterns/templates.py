"""The templates of `sub`, and the groups that they and `group` name."""

import re

from slint_dsl.patterns.parser import Literal
from slint_dsl.source.suggestions import listed
from slint_engine.terms import pattern as p
from slint_engine.terms.pattern import Pattern, Template

_PIECE = re.compile(r"\$([0-9])|\$\{([\w$]+)\}|\$(\$)|(\$|[^$]+)")


class NoSuchGroupError(ValueError):
    """Its message names the groups that there are."""

    def __init__(self, literal: Literal, wanted: int | str) -> None:
        names = [f"`{name}`" for name in literal.names]
        if isinstance(wanted, str):
            known = f"it has {listed(names, 'and')}" if names else "name one as `(?<name>…)`"
            super().__init__(f"the pattern has no group named `{wanted}`; {known}")
        else:
            known = (
                f"its last is {literal.groups}" if literal.groups else "it has none in parentheses"
            )
            super().__init__(
                f"the pattern has no group {wanted}; {known}, and 0 is the whole match"
            )


def group_number(literal: Literal, wanted: int | str) -> int:
    """Raises `NoSuchGroupError`."""
    number = literal.names.get(wanted, -1) if isinstance(wanted, str) else wanted
    if not 0 <= number <= literal.groups:
        raise NoSuchGroupError(literal, wanted)
    return number


def read_template(text: str, literal: Literal) -> Template:
    """Raises `NoSuchGroupError`."""
    items: list[str | int] = []
    for digit, braced, dollar, plain in _PIECE.findall(text):
        if name := digit or braced:
            is_number = re.fullmatch("[0-9]{1,9}", name)
            items.append(group_number(literal, int(name) if is_number else name))
        else:
            items.append(dollar or plain)
    return tuple(items)


def disorder(pattern: Pattern, template: Template) -> str | None:
    """What `template` uses that cannot simply be copied as the subject is read, if anything."""
    used = [item for item in template if isinstance(item, int)]
    inside = {x.number: x.body.groups for x in p.subpatterns(pattern) if isinstance(x, p.Capture)}
    inside[0] = pattern.groups
    repeated, in_looks = p.repeated_groups(pattern), p.groups_in_looks(pattern)
    for index, group in enumerate(used):
        if group in repeated:
            return f"the repeated group {group}"
        if group in in_looks:
            return f"group {group} from a look-around"
        if nested := inside.get(group, frozenset()).intersection(used):
            return f"both group {group} and group {min(nested)} inside it"
        if index and group <= (last := used[index - 1]):
            return f"group {group} {'twice' if group in used[:index] else f'after group {last}'}"
    return None
