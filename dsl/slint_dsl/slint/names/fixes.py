"""The edits that mend a breach of single assignment and keep what the writer meant."""

import re
from collections import deque
from collections.abc import Iterator, Sequence
from itertools import count
from typing import NamedTuple

from slint_dsl.slint.names.table import Entry
from slint_dsl.slint.syntax import tree
from slint_dsl.source.diagnostics import Edit, Fix, Span
from slint_dsl.source.positions import LineIndex, newline_of

_REST_OF_LINE = re.compile(r"[^\S\r\n]*;?[^\S\r\n]*(?://[^\r\n]*)?(?=[\r\n]|\Z)")


class _Level(NamedTuple):
    """A block on the way to a statement, and the place in it of what holds that statement."""

    body: Sequence[tree.Statement]
    position: int


class Fixer:
    """Makes fixes for one file. Each costs a pass over it."""

    def __init__(self, lines: LineIndex, file: tree.File) -> None:
        self._lines = lines
        self._text = lines.text
        self._newline = newline_of(lines.text)
        self._file = file

    def _levels(self, target: tree.Statement) -> list[_Level]:
        """The blocks around `target`, from the innermost out to its `fn` or the file."""
        levels: list[_Level] = []
        bodies: Sequence[Sequence[tree.Statement]] = [self._file.statements]
        while not levels or levels[-1].body[levels[-1].position] is not target:
            body, position = next(
                (body, position)
                for body in bodies
                for position, statement in enumerate(body)
                if statement.span.holds(target.span)
            )
            levels.append(_Level(body, position))
            match body[position]:
                case tree.If(_, arms):
                    bodies = [arm.body for arm in arms]
                case tree.Function(body=inner):
                    bodies, levels = [inner], []
        return levels[::-1]

    def fresh_name(self, statement: tree.Assign, target: tree.Name, entry: Entry) -> Fix:
        """Renames the assignment and all that comes after it, later assignments included.

        Where the value leaves an `if`, the other blocks get the new name too.
        """
        taken = set(re.findall(r"\w+", self._text))
        stem = entry.name.rstrip("0123456789")
        fresh = next(f"{stem}{n}" for n in count(2) if f"{stem}{n}" not in taken)
        levels = self._levels(statement)
        later = [_occurrences(body[position + 1 :], entry) for body, position in levels]
        renamed, additions = [target, *later[0]], []
        for depth, (body, position) in enumerate(levels[1:], start=1):
            renamed += later[depth]
            if any(later[depth:]) and isinstance(holder := body[position], tree.If):
                names, edits = self._join(holder, statement, entry, f"{fresh} := {entry.name}")
                renamed += names
                additions += edits
        edits = [Edit(name.span, fresh) for name in renamed] + additions
        return Fix(f"Rename to `{fresh}` from here on", tuple(sorted(edits, key=lambda e: e.span)))

    def _join(
        self, branching: tree.If, reassignment: tree.Assign, entry: Entry, copy: str
    ) -> tuple[list[tree.Name], list[Edit]]:
        """What to rename and to add, so that each other block assigns the new name."""
        renamed: list[tree.Name] = []
        edits: list[Edit] = []
        outer = self._newline + self._lines.indentation(branching.span.start)
        for arm in branching.arms:
            if arm.span.holds(reassignment.span):
                continue
            assigning = [entry.name in _assigned([statement]) for statement in arm.body]
            first = assigning.index(True) if any(assigning) else None
            if first is not None and isinstance(own := arm.body[first], tree.Assign):
                renamed += [name for name in own.targets if name.text == entry.name]
                renamed += _occurrences(arm.body[first + 1 :], entry)
            else:
                renamed += _occurrences(arm.body, entry)
                edits.append(self._after(arm.span.start + 1, f"{outer}  {copy}"))
        if branching.arms[-1].test:
            end = branching.span.end
            edits.append(Edit(Span(end, end), f" else {{{outer}  {copy}{outer}}}"))
        return renamed, edits

    def _end_of(self, offset: int) -> int:
        """Past the `;` and the comment that follow `offset`, if they end the line."""
        rest = _REST_OF_LINE.match(self._text, offset)
        return rest.end() if rest else offset

    def _after(self, offset: int, text: str) -> Edit:
        """Puts `text`, which starts a new line, after the line or the statement at `offset`."""
        end = self._end_of(offset)
        crowded = not _REST_OF_LINE.match(self._text, offset)
        return Edit(Span(end, end), text + self._newline * (crowded and "//" in text))

    def declare(self, entry: Entry, sort: str) -> Fix:
        declaration = f"input {entry.name}: {sort}"
        before = [s for s in self._file.statements if s.span.start <= entry.uses[0].start]
        if inputs := [s for s in before if isinstance(s, tree.Inputs)]:
            edit = self._after(inputs[-1].span.end, self._newline + declaration)
        else:
            start = next(
                s for s in before if not isinstance(s, tree.Declaration | tree.Import)
            ).span.start
            edit = Edit(Span(start, start), declaration + self._newline)
        return Fix(f"Declare `{declaration}`", (edit,))

    def cycle(self, entry: Entry, reader: tree.Statement) -> list[str] | None:
        """A shortest way from the variable that `reader` assigns, through `entry`, back to it."""
        if not isinstance(reader, tree.Assign):
            return None
        scope = (
            entry.owner.body if isinstance(entry.owner, tree.Function) else self._file.statements
        )
        reads: dict[str, list[str]] = {}
        for statement in tree.nested(scope):
            if isinstance(statement, tree.Assign):
                names = [name.text for name in _read(statement.value)]
                for target in statement.targets:
                    reads.setdefault(target.text, []).extend(names)
        goal = reader.target.text
        paths, seen = deque([[goal, entry.name]]), {entry.name}
        while paths:
            path = paths.popleft()
            if path[-1] == goal:
                return path
            unseen = [name for name in reads.get(path[-1], ()) if name not in seen]
            seen.update(unseen)
            paths += [[*path, name] for name in unseen]
        return None

    def move_below(self, reader: tree.Statement, entries: list[Entry]) -> Fix | None:
        """Moves a statement, with those that depend on it, below the assignments it needs."""
        wanted = {entry.name for entry in entries}
        for body, position in self._levels(reader):
            later = range(position + 1, len(body))
            if targets := [i for i in later if wanted & _assigned([body[i]])]:
                break
        else:
            return None
        moved, carried = [body[position]], _assigned([body[position]])
        for index in range(position + 1, targets[-1] + 1):
            if carried & {name.text for name in _names([body[index]])}:
                if index in targets:
                    return None
                moved.append(body[index])
                carried |= _assigned([body[index]])
        anchor = body[targets[-1]].span
        margin = self._newline + self._lines.indentation(anchor.start)
        texts = [self._text[s.span.start : self._end_of(s.span.end)].rstrip() for s in moved]
        edits = [*map(self._removal, moved), self._after(anchor.end, margin + margin.join(texts))]
        return Fix(f"Move below the assignment of `{entries[-1].name}`", tuple(edits))

    def _removal(self, statement: tree.Statement) -> Edit:
        start, end = statement.span.start, self._end_of(statement.span.end)
        first, last = self._lines.line(start), self._lines.line(end)
        margin = self._lines.offset(first, 0)
        if not self._text[margin:start].strip() and end == self._lines.line_span(last).end:
            start, end = margin, self._lines.offset(last + 1, 0)
        return Edit(Span(start, end), "")


def _assigned(statements: Sequence[tree.Statement]) -> set[str]:
    assignments = (each for each in tree.nested(statements) if isinstance(each, tree.Assign))
    return {target.text for each in assignments for target in each.targets}


def _read(expression: tree.Expression) -> Iterator[tree.Name]:
    pending = [expression]
    while pending:
        node = pending.pop()
        if isinstance(node, tree.Name):
            yield node
        if isinstance(node, tree.Lambda):
            yield from [name for name in _read(node.body) if name.text != node.parameter.text]
            continue
        pending += node.names if isinstance(node, tree.Invalid) else tree.operands(node)


def _names(statements: Sequence[tree.Statement]) -> Iterator[tree.Name]:
    """Each name that the statements read or assign, outside any `fn` among them."""
    for statement in tree.nested(statements):
        if isinstance(statement, tree.Assign):
            yield from statement.targets
        if not isinstance(statement, tree.RegexDeclaration):
            for expression in tree.expressions(statement):
                yield from _read(expression)


def _occurrences(statements: Sequence[tree.Statement], entry: Entry) -> list[tree.Name]:
    return [name for name in _names(statements) if name.text == entry.name]
