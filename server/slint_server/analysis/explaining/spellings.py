"""How the user wrote each language and each class of characters, in imported files too."""

import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress

from slint_dsl.patterns.parser import parse_regex
from slint_dsl.slint.syntax import tree
from slint_dsl.source.diagnostics import SourceError
from slint_engine.terms.regex import Regex, Word
from slint_server.analysis.explaining.subject import Subject
from slint_server.analysis.explaining.voice import LONGEST_QUOTE

_ESCAPE_OR_CLASS = re.compile(r"\\.|(\[\^?\]?(?:\\.|[^\]\\])*\])")


def spellings(subject: Subject, declarations: Sequence[tree.Declaration]) -> dict[Regex, str]:
    """The name or the literal of each, given the declarations in use. A name wins."""
    names: list[tuple[Regex, str]] = []
    literals: list[tuple[Regex, str]] = []
    for diagram in subject.compilation.symbols.diagrams:
        if isinstance(diagram.value, Regex):
            text = diagram.name or subject.source(diagram.span)
            (names if diagram.name else literals).append((diagram.value, text))
    # The compiler keeps no languages of other files, so their literals are read again.
    for declaration in (each for each in declarations if each.span.file):
        statements = tree.nested([declaration], functions=True)
        roots = [root for statement in statements for root in tree.expressions(statement)]
        literals += read(subject.source(node.span) for node in _literals_in(roots))
        if isinstance(declaration, tree.RegexDeclaration):
            whole = (subject.source(x.span) for x in roots if isinstance(x, tree.RegexLiteral))
            names += ((language, declaration.name.text) for language, _ in read(whole))
    found: dict[Regex, str] = {}
    for language, text in (*names, *literals, *classes_in(text for _, text in literals)):
        if len(text) <= LONGEST_QUOTE and not isinstance(language, Word):
            found.setdefault(language, text)
    return found


def classes_in(patterns: Iterable[str]) -> Iterator[tuple[Regex, str]]:
    """Each with the meaning that it has without a flag, which is how a reader will take it."""
    written = (found for text in patterns for found in _ESCAPE_OR_CLASS.findall(text) if found)
    return read(f"/{each}/" for each in dict.fromkeys(written))


def read(literals: Iterable[str]) -> Iterator[tuple[Regex, str]]:
    for literal in literals:
        with suppress(SourceError):
            yield parse_regex(literal), literal


def _literals_in(roots: Iterable[tree.Expression]) -> list[tree.RegexLiteral]:
    nodes = list(roots)
    for node in nodes:
        nodes += tree.operands(node)
    return [node for node in nodes if isinstance(node, tree.RegexLiteral)]
