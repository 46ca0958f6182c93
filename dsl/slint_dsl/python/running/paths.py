"""The tests that lead to a point of a run. Paths form a tree, so that they can be merged again."""

from __future__ import annotations

from functools import cached_property

from slint_dsl.python.residual.expressions import Code
from slint_dsl.python.residual.facts import Facts
from slint_dsl.python.residual.logic import all_of, both


class Path:
    """Its parent's tests, and one more. A *fact* follows from them, and only helps to prune."""

    def __init__(self, parent: Path | None = None, test: Code = True, fact: Code = True) -> None:
        self.parent = parent
        self.test = test
        self._fact = fact
        self.depth: int = parent.depth + 1 if parent else 0
        self.condition: Code = both(parent.condition, test) if parent else True
        self._children: dict[tuple[Code, Code], Path] = {}

    def then(self, test: Code, fact: Code = True) -> Path:
        if test is True and fact is True:
            return self
        if (test, fact) not in self._children:
            self._children[test, fact] = Path(self, test, fact)
        return self._children[test, fact]

    @cached_property
    def facts(self) -> Facts:
        return self.parent.facts.given(both(self.test, self._fact)) if self.parent else Facts()

    def below(self, ancestor: Path) -> list[Path]:
        """The paths from a child of `ancestor` down to this one."""
        found, path = [], self
        while path is not ancestor:
            assert path.parent is not None
            found.append(path)
            path = path.parent
        return found[::-1]

    def since(self, ancestor: Path) -> Code:
        """What holds here, given that `ancestor` does."""
        return all_of(path.test for path in self.below(ancestor))

    def shared_with(self, other: Path) -> Path:
        path = self
        while path is not other:
            deeper, other = (path, other) if path.depth >= other.depth else (other, path)
            assert deeper.parent is not None
            path = deeper.parent
        return path
