"""Why a check of a claim never fails: proved facts about the values that the Python names.

The engine argues about the terms of the translation. Each step of the Python that gives a name to
one string, integer or list lends that term its name and its line.
"""

import re
import sysconfig
from collections.abc import Iterator, Sequence
from pathlib import PurePath

from slint_dsl.program import Assignment, Type
from slint_dsl.python.translation import Check, Place, Variable
from slint_dsl.source.sources import Sources
from slint_engine import terms as t
from slint_engine.explain.argument import Argument, Step, argue
from slint_engine.explain.cores import Solve
from slint_engine.explain.facts import Each, Fact
from slint_engine.explain.vocabulary import Vocabulary
from slint_engine.lists.size import Size
from slint_engine.operations.count import Count
from slint_engine.terms import Term, build
from slint_engine.terms.conjuncts import conjuncts
from slint_server.analysis.explaining import sizes
from slint_server.analysis.explaining.model import Item
from slint_server.analysis.explaining.naming import Written
from slint_server.analysis.explaining.phrases import Phraser
from slint_server.analysis.explaining.spellings import classes_in
from slint_server.analysis.python.models import Model
from slint_server.analysis.python.wording import lines_of
from slint_server.analysis.wording.prose import code

_NAME = re.compile(r"[^\W\d]\w*")


class _PythonPhraser(Phraser):
    def source(self, term: Term) -> str:
        match term:
            case t.Length(subject) | Size(subject) if not self._is_named(term):
                return f"len({self.source(subject)})"
            case Count(subject, t.Text(needle)) if not self._is_named(term):
                return f"{self.source(subject)}.count({needle!r})"
        return super().source(term)


class Reasoner:
    """Argues the checks of one claim, and says no fact twice."""

    def __init__(self, model: Model, sources: Sources, solve: Solve) -> None:
        self._model, self._sources, self._solve = model, sources, solve
        self._written: dict[Term, Written] = {}
        self._places: dict[Term, Place] = {}
        self._told: set[Fact] = set()
        translation = model.translation
        for name, variable in translation.inputs.items():
            self._written[model.terms[variable]] = Written(name, translation.claim.span, True)
        # Of a library, the reader knows what a function returns, and none of its variables.
        own = [step for step in translation.steps if not is_installed(step.place)]
        for step in (*own, *(step for step in translation.steps if step.name == "return")):
            match step.value:
                case [Variable(variable)] if (term := model.terms[variable]) not in self._written:
                    name = _result_of(step.place) if step.name == "return" else step.name
                    self._written[term] = Written(name, step.place.span, True)
                    self._places[term] = step.place
        typed: list[tuple[Term, Type]] = [(x.variable, x.type) for x in model.program.inputs]
        typed += [(x.value, x.type) for x in model.program.steps if isinstance(x, Assignment)]
        lists = self._written.keys() & {term for term, kind in typed if kind is Type.LIST}
        classes = dict(classes_in([translation.text]))
        self._vocabulary = Vocabulary(self._written.keys() - lists, (), lists)
        self._phraser = _PythonPhraser(self._written, classes)

    def argued(self, check: Check) -> tuple[Term, list[Term], Argument | None]:
        """What makes `check` fail, the tests on the way to it, and why those rule that out."""
        *premises, failure = conjuncts(self._model.terms[check.variable]) or [t.TRUE]
        argument = argue(build.negation(failure), premises, self._vocabulary, self._solve)
        return failure, premises, argument

    def reasons(self, check: Check) -> Iterator[Item]:
        """Nothing, if all that is found is what the check itself says."""
        failure, premises, argument = self.argued(check)
        if not premises and (said := sizes.exchanges(failure, {})):
            yield from (Item.about(text, (check.place.span,)) for text in said)
            return
        if argument is None:
            return
        if argument.is_restated and all(self._repeats(check, x) for x in argument.grounds):
            return
        for step in argument.grounds:
            yield from self._sentences(step)
        where = lines_of([check.place])
        text = f"That leaves the `assert` on {where} no way to fail."
        if check.what != "AssertionError":
            text = f"That leaves {where} no way to raise {code(check.what)}."
        yield Item.about(text, (check.place.span,))

    def _repeats(self, check: Check, step: Step) -> bool:
        """Whether `step` has no grounds, and speaks of a value that the check itself names."""
        span = check.place.span
        text = self._sources.text if span.file is None else self._model.translation.files[span.file]
        topic = self._phraser.source(self._phraser.phrase(step.fact).topic)
        named = set(_NAME.findall((text or "")[span.start : span.end]))
        return not (step.grounds or isinstance(step.fact, Each)) and named.issuperset(
            _NAME.findall(topic)
        )

    def _sentences(self, step: Step) -> Iterator[Item]:
        """One for each fact, after those of its grounds."""
        if step.fact in self._told:
            return
        self._told.add(step.fact)
        topic, said, unit = self._phraser.phrase(step.fact)
        for ground in step.grounds:
            yield from self._sentences(self._origin(ground, said))
        place = self._places.get(topic)
        name = self._phraser.source(topic)
        words = ["So"] if step.grounds else []
        if place and name == _result_of(place):
            words += ["what" if words else "What", code(place.function), "returns"]
        else:
            words.append(code(name))
        words += [f"on {lines_of([place])}"] if place else []
        text = " ".join(filter(None, [*words, said, unit])) + self._proviso(step.premises)
        yield Item.about(f"{text}.", (place.span,) if place else ())

    def _origin(self, step: Step, said: str) -> Step:
        """Skips the assignments that only pass on what is `said`, back to where it became so."""
        while len(step.grounds) == 1 and not step.premises:
            if {self._phraser.phrase(x.fact).said for x in (step, *step.grounds)} != {said}:
                break
            (step,) = step.grounds
        return step

    def _proviso(self, premises: Sequence[Term]) -> str:
        if not premises:
            return ""
        tests = [self._test_behind(premise) for premise in premises]
        places = [place for place in tests if place]
        if len(places) < len(tests):
            return ", in a call that gets that far"
        noun = "tests" if len({place.line for place in places}) > 1 else "test"
        return f", in a call that gets past the {noun} on {lines_of(places)}"

    def _test_behind(self, premise: Term) -> Place | None:
        """The first branch that has it. Later ones only lie behind that."""
        terms, branches = self._model.terms, self._model.translation.branches
        return next((x.place for x in branches if premise in conjuncts(terms[x.variable])), None)


def _result_of(place: Place) -> str:
    return f"{place.function}(…)"


def is_installed(place: Place) -> bool:
    """Whether it lies in a package of the environment, or in the standard library."""
    path = PurePath(place.span.file or "")
    return "site-packages" in path.parts or path.is_relative_to(sysconfig.get_path("stdlib"))
