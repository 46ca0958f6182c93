"""The state of a run, and its control: forks, merges, and the ways out of a block.

There is one current path. To leave it, by `return`, `raise` or for want of a model, is to record
an `Exit` with a snapshot of the state, and to unwind to the nearest fork. The statement that the
exit aims at takes it up again. Invariant: the current path and the recorded exits exclude each
other, and together they cover all inputs.
"""

from __future__ import annotations

import ast
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import TYPE_CHECKING, Literal, NamedTuple, NoReturn, TypeAlias
from weakref import ref

from slint_dsl.python import limits
from slint_dsl.python.reading.files import Located
from slint_dsl.python.residual import guesses
from slint_dsl.python.residual.expressions import Code, Expr, Sort, UnmodelledError, is_op
from slint_dsl.python.residual.facts import Facts
from slint_dsl.python.residual.logic import is_table, negation
from slint_dsl.python.running.merging import State, Store, merged
from slint_dsl.python.running.paths import Path
from slint_dsl.python.running.values import (
    ITEMS,
    Choice,
    Class,
    Consumer,
    Entries,
    Frame,
    Instance,
    Later,
    List,
    Object,
    Table,
    Text,
    Value,
    is_a,
)
from slint_engine.support import budget
from slint_engine.terms.regex import ANYTHING, Regex

if TYPE_CHECKING:
    from slint_dsl.python.running.modules import Modules

Action: TypeAlias = Callable[[], Value]


class Site(NamedTuple):
    frame: Frame
    node: Located


class Exit(NamedTuple):
    kind: Literal["jump", "raise", "unmodelled", "rejected", "covered"]
    """`rejected` is by Hypothesis's `assume`. For `covered`, see `Machine.cover`."""
    state: State
    sites: tuple[Site, ...]
    target: object = None
    """For a jump: the frame of a `return`, or what stands for a loop."""


class Event(NamedTuple):
    """For the source map: a name gets `state.value`, or the test named `None` is that."""

    sites: tuple[Site, ...]
    name: str | None
    state: State


class PathEndedError(Exception):
    """No input goes on from here."""


class _UndecidedError(Exception):
    def __init__(self, test: Expr) -> None:
        self.test = test


class Machine(ABC):
    """What Python's operations mean is left to a subclass, so that those can call each other."""

    modules: Modules

    def __init__(self) -> None:
        self.path = Path()
        self.store: Store = {}
        self.exits: list[Exit] = []
        self.events: list[Event] = []
        self.sites: tuple[Site, ...] = ()
        """The current place, after the calls that led to it. Models add none."""
        self.calls: tuple[tuple[object, Path], ...] = ()
        self.importing = False
        self.holes: tuple[Expr, ...] = ()
        """The elements of the loops that are being summarised."""
        self.unrolled: frozenset[object] = frozenset()
        """The loops whose summary is known to lose what the claim depends on."""
        self.rounds = limits.UNROLLED_ROUNDS
        """How many are followed exactly, of a loop that has no summary."""
        self._identity = object()
        self._whereabouts: list[guesses.Whereabouts] = []
        self._steps = self.forks = self._guesses = 0

    @abstractmethod
    def call(self, callee: Value, /, *args: Value, **kwargs: Value) -> Value: ...

    @abstractmethod
    def attribute(self, owner: Value, name: str) -> Value: ...

    @abstractmethod
    def truth(self, value: Value) -> Code: ...

    @abstractmethod
    def equal(self, left: Value, right: Value) -> Code: ...

    @abstractmethod
    def iterate(self, iterable: Value, consume: Consumer, *, unordered: bool = False) -> None: ...

    @abstractmethod
    def repeat(self, test: Action, body: Action) -> None:
        """Runs a `while` loop."""

    @abstractmethod
    def execute(self, frame: Frame, block: Sequence[ast.stmt]) -> None: ...

    @abstractmethod
    def evaluate(self, frame: Frame, expression: ast.expr) -> Value: ...

    # The store

    def read(self, owner: Object, cell: str = ITEMS) -> Value:
        if owner.spoiled:
            raise owner.spoiled
        cells = self.store.get(owner)
        return self.refined(cells[cell] if cells and cell in cells else owner.initially(cell))

    def write(self, owner: Object, cell: str, value: Value) -> None:
        if owner.is_shared:
            raise UnmodelledError("changing a result that a cache keeps")
        self.store = {**self.store, owner: {**self.store.get(owner, {}), cell: value}}

    def cells(self, owner: Object) -> dict[str, Value]:
        if owner.spoiled:
            raise owner.spoiled
        return {**(owner.settled or {}), **self.store.get(owner, {})}

    def create(self, owner: Value, cells: Mapping[str, Value] | None = None) -> Value:
        self.store = {**self.store, owner: cells or {}}
        return owner

    def forget(self, owner: Object) -> None:
        self.store = {each: cells for each, cells in self.store.items() if each is not owner}

    def new_list(self, items: tuple[Value, ...] | Expr, kind: type = list) -> Value:
        items = items.args if isinstance(items, Expr) and items.op == "list" else items
        if kind is tuple and isinstance(items, tuple):
            return items
        return self.create(List(kind), {ITEMS: items})

    def new_table(self, pairs: Mapping[Value, Value], kind: type = dict) -> Value:
        return self.create(Table(kind), {ITEMS: Entries(pairs)})

    # What the path decides

    @property
    def facts(self) -> Facts:
        return self.path.facts

    def know(self, fact: Code) -> None:
        """Notes what follows from the path, though `facts` could not tell."""
        self.path = self.path.then(True, fact)

    def holds(self, test: Code) -> bool:
        """If the path leaves `test` open, the nearest `attempt` starts again for each outcome."""
        if (known := self.facts.decide(test)) is None:
            raise _UndecidedError(test)
        return known

    def refined(self, value: Value) -> Value:
        """`value`, less the alternatives that the path rules out."""
        while is_op(value, "ite") and (known := self.facts.decide(value.args[0])) is not None:
            value = value.args[1 if known else 2]
        if isinstance(value, Choice):
            verdicts = [(self.facts.decide(each[0]), each) for each in value.alternatives]
            possible = [each for known, each in verdicts if known]
            possible = possible or [each for known, each in verdicts if known is None]
            if not possible:
                raise PathEndedError
            value = self.refined(possible[0][1]) if len(possible) == 1 else Choice(tuple(possible))
        if isinstance(value, Later):
            return self.refined(value.compute())
        return value

    def single(self, value: Value) -> Value:
        """`value`, as one of its alternatives. An instance of a subclass of `str` is its text."""
        value = self.with_class(value)
        return self.refined(value.text) if isinstance(value, Text) else value

    def with_class(self, value: Value) -> Value:
        """As `single`, for what tells a subclass of `str` from that."""
        value = self.refined(value)
        if isinstance(value, Choice):
            raise _UndecidedError(value.alternatives[0][0])
        return value

    def constant(self, value: Value, what: str) -> Value:
        """`value`, which must not depend on the arguments other than by a choice of constants."""
        value = self.single(value)
        if not isinstance(value, Expr):
            return value
        if value.sort == "bool":
            return self.holds(value)
        if is_table(value):
            raise _UndecidedError(value.args[0])
        raise UnmodelledError(f"{what} that depends on the arguments", "make it a constant")

    def guess(
        self,
        sort: Sort,
        construct: str,
        advice: str | None = None,
        language: Regex = ANYTHING,
        loop: object = None,
    ) -> Expr:
        """A value that has no model, of an operation that cannot raise."""
        self._guesses += 1
        run = self._identity, self.sites[-1].node
        self._whereabouts.append(here := guesses.Whereabouts(self.sites))
        origin = guesses.Origin(construct, advice, ref(here), run, self._guesses, language, loop)
        return guesses.guess(sort, origin, *self.holes)

    # Control

    def state(self, value: Value = None) -> State:
        return State(self.path, self.store, value)

    def resume(self, state: State) -> Value:
        self.path, self.store, value = state
        return value

    def spend(self) -> None:
        self._steps += 1
        if self._steps > limits.MAX_STEPS:
            raise UnmodelledError(f"code that takes more than {limits.MAX_STEPS:,} steps to follow")
        if self._steps % 256 == 0:
            budget.check()

    def note(self, name: str | None, value: Value) -> None:
        if not self.importing and not self.holes:
            self.events.append(Event(self.sites, name, self.state(value)))

    def checkpoint(self) -> Callable[[], None]:
        """A function that undoes all that happens from now on."""
        state, sites, exits, events = self.state(), self.sites, len(self.exits), len(self.events)

        def undo() -> None:
            self.resume(state)
            self.sites = sites
            del self.exits[exits:], self.events[events:]

        return undo

    def attempt(self, action: Action) -> Value:
        """Runs an action that may ask whether a test `holds`."""
        undo, first_guess = self.checkpoint(), self._guesses
        try:
            return action()
        except _UndecidedError as undecided:
            test = undecided.test
        undo()

        def again() -> Value:
            # With the same guesses it asks the same test. The two sides exclude each other.
            made, self._guesses = self._guesses, first_guess
            try:
                return self.attempt(action)
            finally:
                self._guesses = max(self._guesses, made)

        return self.branch(test, again, again)

    def run(self, action: Action) -> list[State]:
        """The state in which an action ends, if any input gets that far."""
        sites = self.sites
        try:
            value = self.attempt(action)
            return [self.state(value)]
        except PathEndedError:
            return []
        except UnmodelledError as gap:
            self.exits.append(Exit("unmodelled", self.state(gap), self.sites))
            return []
        finally:
            self.sites = sites

    def branch(self, test: Code, then: Action, otherwise: Action = lambda: None) -> Value:
        if (known := self.facts.decide(test)) is not None:
            return self.attempt(then if known else otherwise)
        self.forks += 1
        if self.forks > limits.MAX_FORKS:
            raise UnmodelledError(f"code that branches more than {limits.MAX_FORKS:,} times")
        (path, store, _), mark, ends = self.state(), len(self.exits), []
        for outcome, action in ((test, then), (negation(test), otherwise)):
            self.resume(State(path.then(outcome), store))
            ends += self.run(action)
        return self.join(ends, path, mark)

    def join(self, ends: list[State], entry: Path, mark: int) -> Value:
        """Goes on from all of `ends`, which began at `entry` when there were `mark` exits."""
        if not ends:
            raise PathEndedError
        value = self.resume(merged(ends))
        if len(ends) > 1 and len(self.exits) == mark:
            self.path = entry
        return value

    def take(self, mark: int, wanted: Callable[[Exit], bool]) -> list[Exit]:
        """Removes some of the exits that came after the first `mark`."""
        recent = self.exits[mark:]
        self.exits[mark:] = [each for each in recent if not wanted(each)]
        return [each for each in recent if wanted(each)]

    def block(self, target: object, action: Action) -> Value:
        """Runs an action, which may `jump` to its end."""
        entry, mark = self.path, len(self.exits)
        ends = self.run(action)
        jumps = self.take(mark, lambda each: each.target is target)
        return self.join([*(each.state for each in jumps), *ends], entry, mark)

    def leave(self, way_out: Exit) -> NoReturn:
        self.exits.append(way_out)
        raise PathEndedError

    def cover(self) -> NoReturn:
        """Ends a path that no input takes, for the true values of the guesses."""
        self.leave(Exit("covered", self.state(), self.sites))

    def jump(self, target: object, value: Value = None) -> NoReturn:
        self.leave(Exit("jump", self.state(value), self.sites, target))

    def throw(self, kind: Class | type, *args: Value) -> NoReturn:
        """Raises a new exception. Without `args`, its message is unknown."""
        message = args or (self.guess("string", "the message of a built-in exception"),)
        exception = self.create(Instance(kind, self.sites), {"args": message})
        self.leave(Exit("raise", self.state(exception), self.sites))

    def require(self, test: Code, kind: type, *args: Value) -> None:
        """Raises an exception unless `test` holds."""
        self.branch(test, lambda: None, lambda: self.throw(kind, *args))

    def refuse_if(self, test: Code, construct: str, advice: str | None = None) -> None:
        def refuse() -> NoReturn:
            raise UnmodelledError(construct, advice)

        self.branch(test, refuse)

    def catching(self, kind: type, action: Action, handler: Action) -> Value:
        """`try: action() except kind: handler()`."""
        entry, mark = self.path, len(self.exits)
        ends = self.run(action)
        caught = self.take(mark, lambda x: x.kind == "raise" and is_a(x.state.value, kind))
        if caught:
            self.resume(merged([each.state for each in caught]))
            ends += self.run(handler)
        return self.join(ends, entry, mark)

    @contextmanager
    def setting(self, owner: object, **values: object) -> Iterator[None]:
        before = {name: getattr(owner, name) for name in values}
        vars(owner).update(values)
        try:
            yield
        finally:
            vars(owner).update(before)
