"""Finds runs of the groups' CEFAs whose registers satisfy the comparisons of a cube.

It starts by observing no comparison, and takes the shortest runs. A comparison that those break
becomes observed, which makes the sums of registers behind it go to z3 as a Parikh image. So most
registers never reach z3, and each round observes more, until all comparisons hold.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from slint_engine import terms as t
from slint_engine.automata.cefa import TooLargeError
from slint_engine.automata.costs import Register
from slint_engine.parikh.arithmetic import Arithmetic, Valuation
from slint_engine.parikh.conditions import Elimination
from slint_engine.parikh.contraction import Letter, contracted
from slint_engine.parikh.enumeration import short_runs
from slint_engine.parikh.flows import Flow, Image
from slint_engine.parikh.projection import Sums, project
from slint_engine.parikh.words import run_for
from slint_engine.search.groups import Group
from slint_engine.smtlib.spelling import numeral, sum_text
from slint_engine.support import budget
from slint_engine.terms import Term, linear
from slint_engine.terms import build as b

_PATIENT_ROUNDS = 3
"""After this many rounds, every comparison is observed at once."""

_LARGE = 100
"""The size of a CEFA from which trying its short runs is cheaper than asking z3."""

_STATES_FOR_AN_EDGE = 5
"""Under a limit on states, what an edge given to z3 counts as. It is by far the dearer."""

_SHORT_ENOUGH = 500
"""Unless the witness is for a person, it is not worth shortening below this."""


class Solution(NamedTuple):
    words: dict[Term, str]
    valuation: Valuation


@dataclass
class Clash:
    """No runs of `groups` satisfy `comparisons`."""

    groups: list[Group]
    comparisons: list[Term] = field(default_factory=list)
    images: dict[Group, Image] = field(default_factory=dict)


class Counting:
    """The arithmetic half of the theory solver: from CEFAs and comparisons to words, or a clash."""

    def __init__(self, groups: Sequence[Group], comparisons: Sequence[Term]) -> None:
        self._groups = groups
        self._comparisons = comparisons
        self._targets = {r: form for group in groups for r, form in group.targets.items()}
        self._owner = {register: group for group in groups for register in group.targets}
        self._unsettled: set[frozenset[tuple[Register, int]]] = set()

    def solve(
        self, valuation: Valuation, observed: dict[Term, None], *, readable: bool
    ) -> Solution | Clash:
        """`valuation` satisfies the comparisons. `observed` grows by the forms that mattered."""
        rounds = 0
        while True:
            elimination, sums = self._plan(observed)
            if short := self._among_short_runs(sums, valuation):
                return short
            found = self._count(sums, valuation, shortest=0 if readable else _SHORT_ENOUGH)
            if isinstance(found, Clash):
                return found
            valuation, paths = found
            words, totals = _runs(self._groups, sums, paths)
            adjusted = elimination.adjusted(valuation, totals)
            broken = [literal for literal in self._comparisons if not adjusted[literal]]
            if not broken:
                return Solution(words, adjusted)
            rounds += 1
            assert rounds <= _PATIENT_ROUNDS + 1, "an observed comparison was broken"
            for literal in broken if rounds <= _PATIENT_ROUNDS else self._comparisons:
                observed[linear.form_of(literal)] = None

    def _among_short_runs(
        self, sums: Mapping[Group, Sums], valuation: Valuation
    ) -> Solution | None:
        """If one large group has `sums`: tries its short runs, with the shortest of the others."""
        if len(sums) != 1 or any(group.cefa.is_empty for group in self._groups):
            return None
        [(group, own)] = sums.items()
        if group.cefa.weight < _LARGE:
            return None
        elimination = Elimination(self._targets, ())
        words, totals = _runs([other for other in self._groups if other is not group], {}, {})
        for run in short_runs(group.cefa, own):
            found = totals | run.totals
            adjusted = elimination.adjusted(valuation, found)
            if all(adjusted[form] == found.get(x, 0) for x, form in self._targets.items()) and all(
                adjusted[literal] for literal in self._comparisons
            ):
                return Solution(words | dict(zip(group.sources, run.words, strict=True)), adjusted)
        return None

    def refute(
        self, valuation: Valuation, observed: dict[Term, None], *, count: bool
    ) -> Clash | None:
        """A clash in the `observed` forms alone; without `count`, only one that needs no z3."""
        _, sums = self._plan(observed)
        found = self._count(sums if count else {}, valuation, shortest=None)
        return found if isinstance(found, Clash) else None

    def _plan(self, observed: Mapping[Term, None]) -> tuple[Elimination, dict[Group, Sums]]:
        """The sums of registers that each group must give a Parikh image of."""
        for register, weights in Elimination(self._targets, ()).conditions.items():
            self._try_to_settle(register, weights)
        elimination = Elimination(self._targets, observed)
        sums: dict[Group, dict[tuple[tuple[Register, int], ...], None]] = {}
        for weights in elimination.conditions.values():
            for group in dict.fromkeys(map(self._owner.__getitem__, weights)):
                own = sorted(item for item in weights.items() if item[0] in group.targets)
                sums.setdefault(group, {})[tuple(own)] = None
        return elimination, {group: tuple(found) for group, found in sums.items()}

    def _try_to_settle(self, register: Register, weights: dict[Register, int]) -> None:
        group = self._owner[register]
        if frozenset(weights.items()) in self._unsettled or weights.keys() - group.targets.keys():
            return
        value = b.linear((weight, group.targets[other]) for other, weight in weights.items())
        if isinstance(value, t.Number) and group.settle(weights, value.value):
            del self._targets[register]
        else:
            self._unsettled.add(frozenset(weights.items()))

    def _count(
        self, sums: dict[Group, Sums], valuation: Valuation, shortest: int | None
    ) -> tuple[Valuation, dict[Group, list[Letter]]] | Clash:
        for group in self._groups:
            if group.cefa.is_empty:
                return Clash([group])
        if not sums:
            return valuation, {}
        images = {
            group: Image(
                contracted(project(group.cefa, own)),
                tuple(b.linear((w, group.targets[r]) for r, w in weights) for weights in own),
            )
            for group, own in sums.items()
        }
        edges = sum(len(image.graph.edges) for image in images.values())
        if edges * _STATES_FOR_AN_EDGE > budget.most_states():
            raise TooLargeError(budget.most_states())
        problem = _Problem(images, self._comparisons)
        model = problem.solve()
        if model is None:
            return problem.clash()
        if shortest is None:
            return valuation, {}
        model = problem.with_few_letters(model, shortest)
        paths = {group: flow.path(model) for group, flow in problem.flows.items()}
        return problem.arithmetic.valuation(model, valuation.unknowns), paths


def _runs(
    groups: Sequence[Group], sums: Mapping[Group, Sums], paths: Mapping[Group, list[Letter]]
) -> tuple[dict[Term, str], dict[Register, int]]:
    """The words and totals of a run for each group: along its path, or else its shortest."""
    words: dict[Term, str] = {}
    totals: dict[Register, int] = {}
    for group in groups:
        if group.sources:
            run = run_for(project(group.cefa, sums.get(group, ())), paths.get(group, ()))
            words.update(zip(group.sources, run.words, strict=True))
            totals.update(run.totals)
    return words, totals


class _Problem:
    """The comparisons and the Parikh images, each behind a switch so that a core can name it."""

    def __init__(self, images: dict[Group, Image], comparisons: Sequence[Term]) -> None:
        self._images = images
        self.arithmetic = arithmetic = Arithmetic()
        self.flows = {group: Flow(image, arithmetic) for group, image in images.items()}
        self._group_of = {arithmetic.switch(x.formula): group for group, x in self.flows.items()}
        self._literal_of = {arithmetic.switch(arithmetic.text(x)): x for x in comparisons}
        self._assumed = [*self._group_of, *self._literal_of]

    def solve(self, *more: str) -> dict[str, int] | None:
        while (model := self.arithmetic.check([*self._assumed, *more])) is not None:
            links = [
                f"(=> {switch} {link})"
                for switch, group in self._group_of.items()
                for link in self.flows[group].missing_links(model)
            ]
            if not links:
                return model
            for link in links:
                self.arithmetic.require(link)
        return None

    def clash(self) -> Clash:
        core = self.arithmetic.core()
        groups = [group for switch, group in self._group_of.items() if switch in core]
        literals = [literal for switch, literal in self._literal_of.items() if switch in core]
        return Clash(groups, literals, {group: self._images[group] for group in groups})

    def with_few_letters(self, model: dict[str, int], enough: int) -> dict[str, int]:
        """A model with about the fewest letters, by bisection. It is a luxury, so it may stop."""
        letters = [product for flow in self.flows.values() for product in flow.letters]

        def size(model: dict[str, int]) -> int:
            return sum(weight * model.get(name, 0) for weight, name in letters)

        for switch in self._assumed:
            self.arithmetic.require(switch)
        self._assumed = []
        least = 0
        try:
            with budget.time_limit(min(2.0, budget.remaining() / 4)):
                while size(model) > max(enough, least + least // 16):
                    bound = (least + size(model)) // 2
                    within = f"(<= {sum_text(letters)} {numeral(bound)})"
                    shorter = self.solve(self.arithmetic.switch(within))
                    model, least = (model, bound + 1) if shorter is None else (shorter, least)
        except budget.UndecidedError:
            pass
        return model
