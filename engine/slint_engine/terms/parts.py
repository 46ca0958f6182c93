"""A growing conjunction, kept split into parts that share no variable."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from weakref import WeakKeyDictionary

from slint_engine.support.interning import postorder
from slint_engine.terms import Term, Variable
from slint_engine.terms.conjuncts import conjuncts

_inputs: WeakKeyDictionary[Term, frozenset[str]] = WeakKeyDictionary()


def inputs_of(root: Term) -> frozenset[str]:
    """The names of the variables below `root`. Each living term is visited only once."""
    known = _inputs.get(root)
    if known is not None:
        return known
    for term in postorder([root], lambda term: () if term in _inputs else term.children):
        if term in _inputs:
            continue
        names = frozenset([term.name] if isinstance(term, Variable) else [])
        for child in term.children:
            more = _inputs[child]
            names = more if names <= more else names | more
        _inputs[term] = names
    return _inputs[root]


@dataclass(frozen=True)
class Part:
    """Formulas that hang together through their variables."""

    formulas: tuple[Term, ...]
    names: frozenset[str] = field(compare=False)


@dataclass(eq=False)
class _Group:
    formulas: list[Term]
    names: set[str]
    frozen: Part | None = None


class Conjunction:
    def __init__(self, formulas: Iterable[Term] = ()) -> None:
        self._groups: dict[_Group, None] = {}
        self._group_of: dict[str, _Group] = {}
        self._seen: set[Term] = set()
        self._parts: tuple[Part, ...] | None = ()
        self.add(*formulas)

    def add(self, *formulas: Term) -> None:
        for formula in conjuncts(*formulas):
            if formula not in self._seen:
                self._seen.add(formula)
                self._join(formula)

    def _join(self, formula: Term) -> None:
        names = sorted(inputs_of(formula))
        touched = dict.fromkeys(self._group_of[name] for name in names if name in self._group_of)
        group = max(touched, key=lambda group: len(group.formulas), default=_Group([], set()))
        for other in touched:
            if other is not group:
                del self._groups[other]
                group.formulas += other.formulas
                names += other.names
        group.formulas.append(formula)
        group.names.update(names)
        self._group_of.update(dict.fromkeys(names, group))
        self._groups[group] = None
        group.frozen = self._parts = None

    def parts(self) -> tuple[Part, ...]:
        """The parts as they are now. Those that did not grow are shared with earlier calls."""
        if self._parts is None:
            self._parts = tuple(map(_freeze, self._groups))
        return self._parts


def _freeze(group: _Group) -> Part:
    if group.frozen is None:
        group.frozen = Part(tuple(group.formulas), frozenset(group.names))
    return group.frozen


def components(formulas: Sequence[Term]) -> list[list[Term]]:
    """The conjuncts of `formulas`, in their order, in groups that share no variable."""
    flat = conjuncts(*formulas)
    numbers = {x: n for n, part in enumerate(Conjunction(flat).parts()) for x in part.formulas}
    groups: dict[int, list[Term]] = {}
    for formula in flat:
        groups.setdefault(numbers[formula], []).append(formula)
    return list(groups.values())
