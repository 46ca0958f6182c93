"""A clash as sentences that follow the data flow, from the inputs to the line that cannot hold."""

from collections.abc import Iterator

from slint_dsl.program import Requirement
from slint_dsl.source.diagnostics import Span
from slint_engine import terms as t
from slint_engine.explain.argument import Argument, Step
from slint_engine.explain.facts import Fact
from slint_engine.lists.size import Size
from slint_engine.operations.count import Count
from slint_engine.terms import Term, build
from slint_engine.terms.conjuncts import conjuncts
from slint_server.analysis.explaining.clash import Clash
from slint_server.analysis.explaining.conditions import Conditions
from slint_server.analysis.explaining.model import Item
from slint_server.analysis.explaining.phrases import Phrase, Phraser
from slint_server.analysis.explaining.slicing import ProgramSlice
from slint_server.analysis.explaining.voice import LONGEST_QUOTE
from slint_server.analysis.wording.prose import code

_FACTS_IN_A_SENTENCE = 3


def narrated(sliced: ProgramSlice, clash: Clash, cases: dict[Term, Argument]) -> Iterator[Item]:
    """`cases` has, for some disjuncts of the target, the argument that it is false."""
    narrator = Narrator(sliced, clash)
    for case, argument in cases.items():
        if clash.is_claim:
            narrator.prove(build.negation(case), argument)
        else:
            narrator.refute(case, argument)
    return iter(narrator.items)


class Narrator:
    """Writes an argument's facts as clauses, grounds before conclusions, and breaks them into
    sentences. It remembers what it has said, so as not to say it twice."""

    def __init__(self, sliced: ProgramSlice, clash: Clash, result: Term | None = None) -> None:
        """`result` has just been quoted, so it is not quoted again."""
        self._result = result
        self._subject = sliced.subject
        self._voice = sliced.subject.voice
        self._naming = sliced.naming
        self._clash = clash
        self._phraser = Phraser(sliced.naming.written, sliced.naming.patterns)
        self._conditions = Conditions(sliced)
        self.items: list[Item] = []
        self._told: set[Fact] = set()
        self._introduced: set[Term] = set()
        self._sentence: list[str] = []
        self._spans: list[Span] = []
        self._last: Phrase | None = None
        self._scope: str | None = None
        """That of the last topic. It is not named again while it stays the same."""

    def derive(self, argument: Argument, conclusion: str | None) -> None:
        """Tells the facts of `argument`, and then that `conclusion` follows."""
        self._tell_all(argument.grounds)
        if conclusion:
            self._add(conclusion, follows=True)
        self._end_sentence()

    def prove(self, claim: Term, argument: Argument) -> None:
        """Tells why `claim`, a conjunct of what a `prove` says, holds; but never just the claim."""
        if argument.is_restated and not self._clash.supposed[1:]:
            if any(step.grounds for step in argument.grounds):
                self.derive(argument, None)
        elif claim is build.negation(self._clash.target):
            self.derive(argument, "the claim holds")
        elif quote := self._conditions.quote(claim):
            self.derive(argument, f"{quote} holds")

    def refute(self, case: Term, argument: Argument) -> None:
        """Tells why `case`, a disjunct of the target, is false."""
        place = self._clash.places[self._clash.target]
        line, is_whole = self._voice.cite(place), case is self._clash.target
        steps = [step for step in self._subject.program.steps if step.span == place]
        callees = [s.callee for s in steps if isinstance(s, Requirement) and s.callee]
        on_the_way = any(build.negation(case) in conjuncts(step.guard) for step in steps)
        quote, test = map(self._conditions.quote, (case, build.negation(case)))
        if not (is_whole or quote):
            return
        self._tell_all(argument.grounds)
        self._spans.append(place)
        if is_whole and (need := self._phraser.need(argument, case) or quote):
            also = bool(self._sentence) and self._sentence[-1].endswith(f"({line})")
            who = f"{code(callees[0])} on {line}" if callees else line
            needs = "also needs" if also else "needs"
            self._sentence.append(f"{';' if self._sentence else 'But'} {who} {needs} {need}")
        elif on_the_way and test:
            self._add(f"{test} holds, on the way to {line}", follows=True)
        elif quote:
            self._add(f"{quote} on {line} is false", follows=True)
        elif callees:
            self._add(f"the call on {line} stops", follows=True)
        else:
            self._add(f"{line} cannot hold", follows=True)
        self._end_sentence()

    def _tell_all(self, steps: tuple[Step, ...]) -> None:
        """Tells `steps`. The last sentence stays open if a conclusion can follow from all of it."""
        is_flat = len(steps) == 1 or not any(step.grounds for step in steps)
        for step in steps:
            if not is_flat:
                self._end_sentence()
            self._tell(step)
        if not is_flat and len(self._sentence) > 1:
            self._end_sentence()

    def _tell(self, step: Step) -> None:
        is_repeated = step.fact in self._told
        grounds = () if is_repeated else step.grounds
        self._told.add(step.fact)
        if grounds:
            step = self._abridged(step)
            self._tell_all(grounds := step.grounds)
        phrase = self._phraser.phrase(step.fact)
        if phrase == self._last:
            return
        if grounds and len(self._sentence) >= _FACTS_IN_A_SENTENCE:
            self._end_sentence()
        last = self._last
        through = list(step.through)
        # An argument never treats a sum, length or count as unknown: it always uses its definition.
        if isinstance(phrase.topic, t.Sum | t.Length | Size | Count):
            through.append(phrase.topic)
        definitions = [span for term in through for span in self._naming.places(term)]
        places = {premise: self._clash.places[premise] for premise in step.premises}
        failed = [span for p, span in places.items() if self._conditions.is_failed_test(p, span)]
        supposed = [p for p in places if p in self._clash.supposed]
        spans = [span for p, span in places.items() if span not in failed and p not in supposed]
        spans += filter(None, map(self._conditions.asserted.get, places))
        spans += [span for span in definitions if not any(x.holds(span) for x in failed)]
        if last and last.topic is phrase.topic:
            topic = "it" if grounds else ""
        elif phrase.topic in through and (defined := self._definition(phrase.topic)):
            topic = defined
            if grounds and len(spans) == 1:
                spans = []
        else:
            topic = self._topic(phrase.topic)
        words = [topic, phrase.said] if topic else [phrase.said]
        if phrase.unit and not (last and last.unit and grounds):
            words.append(phrase.unit)
        if len(self._naming.assignments(phrase.topic)) > 1 and phrase.topic in through:
            words[-1] += ", whichever block sets it"
        elif phrase.topic in through and (test := self._test_of(phrase.topic)):
            words[-1] += f", however the test on {self._voice.cite(test)} turns out"
        if is_repeated and step.grounds:
            words.append("(as above)")
        elif spans or failed or supposed:
            words.append(self._citation(spans, failed, supposed))
            if not topic:
                self._sentence[-1] = self._sentence[-1].removesuffix(" " + words[-1])
        self._add(" ".join(words), follows=bool(grounds))
        self._spans += [*places.values(), *definitions]
        self._last = phrase

    def _test_of(self, value: Term) -> Span | None:
        """The first test that chooses `value`. The grounds may speak of one of its ways alone."""
        tests = self._conditions.tests
        conditions = conjuncts(value.condition) if isinstance(value, t.Ite) else ()
        return next((tests[condition][0] for condition in conditions if condition in tests), None)

    def _citation(self, spans: list[Span], failed: list[Span], supposed: list[Term]) -> str:
        parts = [self._voice.cite(*each) for each in (spans, failed) if each]
        if failed:
            are_several = len(set(failed)) > 1
            parts[-1] = (
                f"the tests on {parts[-1]} are false"
                if are_several
                else f"the test on {parts[-1]} is false"
            )
        if supposed:
            written = (self._clash.originals.get(premise, premise) for premise in supposed)
            quotes = [quote for quote in map(self._conditions.quote, written) if quote]
            is_quoted = len(quotes) == len(supposed)
            parts.append(
                f"supposing {' and '.join(quotes) if is_quoted else 'what the claim does'}"
            )
        return f"({'; '.join(parts)})"

    def _abridged(self, step: Step) -> Step:
        """Skips the middle of a long chain of assignments that all keep the same fact."""
        said, row = self._phraser.phrase(step.fact).said, [step]
        while len(row[-1].grounds) == 1 and not row[-1].premises:
            (ground,) = row[-1].grounds
            if self._phraser.phrase(ground.fact).said != said:
                break
            row.append(ground)
        if len(row) <= _FACTS_IN_A_SENTENCE + 1:
            return step
        return Step(step.fact, (row[-1],), (), tuple(x for each in row[:-1] for x in each.through))

    def _add(self, clause: str, *, follows: bool) -> None:
        if self._sentence:
            self._sentence.append((", so " if follows else " and ") + clause)
        else:
            self._sentence.append(f"So {clause}" if follows else clause)

    def _end_sentence(self) -> None:
        if self._sentence:
            self.items.append(
                Item.about(
                    "".join(self._sentence) + ".", tuple(dict.fromkeys(reversed(self._spans)))
                )
            )
        self._sentence, self._spans, self._last = [], [], None

    def _topic(self, term: Term, text: str | None = None) -> str:
        """`text`, or else the words for `term`, with the function in which they have that sense."""
        written = self._naming.written.get(term)
        if term is self._result and written and not written.is_name:
            return "the result"
        scope = written.scope if written and not self._result else None
        is_new, self._scope = scope != self._scope, scope
        where = f" in {code(scope)}" if scope and is_new else ""
        return code(text or self._phraser.source(term)) + where

    def _definition(self, term: Term) -> str | None:
        """As in `t = trim(s)`, the first time."""
        match self._naming.assignments(term):
            case [step] if (
                step.expression and step.expression.term and term not in self._introduced
            ):
                self._introduced.add(term)
                text = f"{step.name} = {self._subject.source(step.expression.span)}"
                return self._topic(term, text) if len(text) <= LONGEST_QUOTE else None
        return None
