"""A clash as sentences that follow the data flow, from the inputs to the line that cannot hold."""

from collections.abc import Iterator

from slint_dsl.program import Requirement
from slint_dsl.slint.syntax import tree
from slint_dsl.source.diagnostics import Span
from slint_engine import terms as t
from slint_engine.explain.argument import Argument, Step
from slint_engine.operations.count import Count
from slint_engine.terms import Term, build
from slint_engine.terms.conjuncts import conjuncts
from slint_server.analysis.explaining.clash import Clash
from slint_server.analysis.explaining.model import Item
from slint_server.analysis.explaining.phrases import Phrase, Phraser
from slint_server.analysis.explaining.slicing import ProgramSlice
from slint_server.analysis.wording.display import line_numbers
from slint_server.analysis.wording.prose import code

_LONGEST_QUOTE = 60
_FACTS_IN_A_SENTENCE = 3
_OPPOSITES = {"==": "!=", "<": ">=", ">": "<=", "in": "not in"}
_OPPOSITES |= {opposite: operator for operator, opposite in _OPPOSITES.items()}


def narrated(sliced: ProgramSlice, clash: Clash) -> Iterator[Item]:
    narrator = _Narrator(sliced, clash)
    if clash.supposed:
        narrator.suppose()
    for way, argument in clash.cases.items():
        narrator.conclude(way, argument)
    return iter(narrator.items)


class _Narrator:
    """Writes an argument's facts as clauses, grounds before conclusions, and breaks them into
    sentences. It remembers what it has said, so as not to say it twice."""

    def __init__(self, sliced: ProgramSlice, clash: Clash) -> None:
        self._sliced = sliced
        self._subject = sliced.subject
        self._clash = clash
        self._phraser = Phraser(sliced)
        self._failed_tests = {
            condition
            for test, term in sliced.tested.items()
            for condition in conjuncts(build.negation(term))
            if clash.places.get(condition) == test
        }
        self.items: list[Item] = []
        self._told: set[Step] = set()
        self._introduced: set[Term] = set()
        self._sentence: list[str] = []
        self._span: Span | None = None
        self._last: Phrase | None = None

    def suppose(self) -> None:
        quotes = [quote for quote in map(self._quote, self._clash.supposed) if quote]
        supposed = " and ".join(quotes)
        if len(quotes) < len(self._clash.supposed):
            supposed = "that no other part of the claim makes it true"
        text = f"Suppose {supposed}; otherwise there is nothing to prove."
        self.items.append(Item(text, self._clash.places[self._clash.target]))

    def conclude(self, way: Term, argument: Argument) -> None:
        """Tells why `way`, one disjunct of the target, is false."""
        self._tell_all(argument.grounds)
        place = self._clash.places[self._clash.target]
        line = f"line {self._subject.line_of(place)}"
        is_whole = way is self._clash.target
        if self._clash.is_claim and argument.is_restated and is_whole:
            self._sentence.append(f", as {line} claims")
        elif self._clash.is_claim:
            claim = self._quote(build.negation(way))
            holds = claim or ("the claim" if is_whole else "a part of the claim")
            self._add(f"{holds} holds", follows=True)
        else:
            need = self._phraser.need(argument, way)
            steps = [s for s in self._subject.program.steps if s.span == place]
            on_the_way = any(build.negation(way) in conjuncts(s.guard) for s in steps)
            also = bool(self._sentence) and self._sentence[-1].endswith(f"({line})")
            callees = [s.callee for s in steps if isinstance(s, Requirement) and s.callee]
            who = f"{code(callees[0])} on {line}" if callees else line
            needs = f"{';' if self._sentence else 'But'} {who} {'also needs' if also else 'needs'}"
            if need and is_whole:
                self._sentence.append(f"{needs} {need}")
            elif (quote := self._quote(way)) and is_whole:
                self._sentence.append(f"{needs} {quote}")
            elif on_the_way and (test := self._quote(build.negation(way))):
                self._add(f"{test} holds, on the way to {line}", follows=True)
            elif quote:
                self._add(f"{quote} on {line} is false", follows=True)
            elif callees:
                self._add(f"the call on {line} stops", follows=True)
            else:
                self._add(f"{'' if is_whole else 'a part of '}{line} cannot hold", follows=True)
        self._span = place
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
        is_repeated = step in self._told
        grounds = () if is_repeated else step.grounds
        self._told.add(step)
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
        if isinstance(phrase.topic, t.Sum | t.Length | Count):
            through.append(phrase.topic)
        definitions = [d.span for term in through for d in self._sliced.definitions(term)]
        failed = [self._clash.places[p] for p in step.premises if p in self._failed_tests]
        spans = [self._clash.places[p] for p in step.premises if p not in self._failed_tests]
        spans += definitions
        if last and last.topic is phrase.topic:
            topic = "it" if grounds else ""
        elif phrase.topic in through and (defined := self._definition(phrase.topic)):
            topic = defined
            if grounds and len(spans) == 1:
                spans = []
        else:
            topic = code(self._phraser.source(phrase.topic))
        words = [topic, phrase.said] if topic else [phrase.said]
        if phrase.unit and not (last and last.unit and grounds):
            words.append(phrase.unit)
        if len(self._sliced.definitions(phrase.topic)) > 1 and phrase.topic in through:
            words[-1] += ", whichever block sets it"
        if is_repeated and step.grounds:
            words.append("(as above)")
        elif spans or failed:
            words.append(self._citation(spans, failed))
            if not topic:
                self._sentence[-1] = self._sentence[-1].removesuffix(" " + words[-1])
        self._add(" ".join(words), follows=bool(grounds))
        self._span = max([*spans, *definitions], default=self._span)
        self._last = phrase

    def _citation(self, spans: list[Span], failed: list[Span]) -> str:
        lines = [line_numbers(map(self._subject.line_of, each)) for each in (spans, failed) if each]
        if failed:
            tests = "tests on {} are" if len(set(failed)) > 1 else "test on {} is"
            lines[-1] = f"the {tests.format(lines[-1])} false"
        return f"({'; '.join(lines)})"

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
            self.items.append(Item("".join(self._sentence) + ".", self._span))
        self._sentence, self._span, self._last = [], None, None

    def _definition(self, term: Term) -> str | None:
        """As in `t = trim(s)`, the first time."""
        definitions = self._sliced.definitions(term)
        if len(definitions) != 1 or term in self._introduced:
            return None
        self._introduced.add(term)
        statement = next(s for s, _ in self._sliced.expressions if s.span == definitions[0].span)
        assert isinstance(statement, tree.Assign)
        text = f"{statement.target.text} = {self._subject.source(statement.value.span)}"
        return code(text) if len(text) <= _LONGEST_QUOTE else None

    def _quote(self, condition: Term) -> str | None:
        """A condition as it is written; if only its negation is, that text negated."""
        if node := self._sliced.written.get(condition):
            text = self._subject.source(node.span)
        elif node := self._sliced.written.get(build.negation(condition)):
            text = self._opposite(node)
        else:
            return None
        return code(text) if len(text) <= _LONGEST_QUOTE else None

    def _opposite(self, node: tree.Expression) -> str:
        source = self._subject.source
        match node:
            case tree.Chain(_, (operator,), (left, right)) if operator in _OPPOSITES:
                return f"{source(left.span)} {_OPPOSITES[operator]} {source(right.span)}"
            case tree.Chain():
                return f"not ({source(node.span)})"
        return f"not {source(node.span)}"
