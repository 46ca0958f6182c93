"""Runs a loop over an iterable, in the best way that its form allows."""

from contextlib import suppress
from functools import partial

from slint_dsl.python.library import containers, tables
from slint_dsl.python.library import unordered as any_size
from slint_dsl.python.loops import indexing, induction, pieces, scanning, unrolling
from slint_dsl.python.loops.rounds import trial
from slint_dsl.python.loops.summaries import NoSummaryError, conclude, key_of
from slint_dsl.python.residual import lists, numbers
from slint_dsl.python.residual.expressions import (
    Code,
    Expr,
    UnmodelledError,
    hole,
    is_open,
    sort_of,
)
from slint_dsl.python.residual.logic import negation
from slint_dsl.python.running.attributes import inherited, special
from slint_dsl.python.running.machine import Machine
from slint_dsl.python.running.values import (
    ITEMS,
    UNBOUND,
    Characters,
    Class,
    Consumer,
    Generator,
    List,
    Range,
    Record,
    Table,
    Value,
    described,
    is_a,
    is_constant,
)

_USED = "used"
_ANY_ORDER = "going through a set, whose order Python does not fix", "use `sorted`, or a tuple"


def iterate(m: Machine, iterable: Value, body: Consumer, unordered: bool) -> None:
    iterable = m.single(iterable)
    if hook := special(m, iterable, "__iter__"):
        iterator = m.single(m.call(hook))
        if not isinstance(iterator, Generator):
            raise UnmodelledError("an iterator with a `__next__` of its own", "use `yield`")
        iterable = iterator
    match iterable:
        case Generator():
            if m.read(iterable, _USED) is not UNBOUND:
                raise UnmodelledError(
                    "going on with an iterator that was used before", "use a list"
                )
            m.write(iterable, _USED, True)
            _through_a_generator(m, iterable, body, unordered)
        case List() | Table():
            _over_a_container(m, iterable, body, unordered)
        case tuple() | Record():
            _each(m, containers.content(m, iterable), body)
        case str() | bytes() | range():
            _each(m, iterable, body)
        case Characters(text) if unordered:
            _over_a_list(m, lists.chars(text), body)
        case Characters():
            raise UnmodelledError(*_ANY_ORDER)
        case Range():
            _over_a_range(m, iterable, body)
        case _ if sort_of(iterable) == "string":
            _over_a_list(m, lists.chars(iterable), body)
        case Class() if inherited(m, iterable.order, "_each_member") is not UNBOUND:
            iterate(m, m.call(m.attribute(iterable, "_each_member")), body, unordered)
        case _ if is_constant(iterable) or sort_of(iterable):
            m.throw(TypeError)
        case _:
            raise UnmodelledError(f"going through {described(iterable)}")


def _through_a_generator(m: Machine, generator: Generator, body: Consumer, unordered: bool) -> None:
    """A `StopIteration` from inside would end some iterators quietly, and be an error in others."""
    entry, mark = m.path, len(m.exits)
    ends = m.run(partial(generator.run, body, unordered))
    gap = UnmodelledError("`StopIteration` inside an iterator", "give `next` a default")
    for each in m.take(mark, lambda x: x.kind == "raise" and is_a(x.state.value, StopIteration)):
        m.exits.append(each._replace(kind="unmodelled", state=each.state._replace(value=gap)))
    m.join(ends, entry, mark)


def _each(m: Machine, items: Value, body: Consumer) -> None:
    sites = m.sites
    for item in items:
        m.spend()
        m.attempt(partial(body, item))
        m.sites = sites


def _over_a_container(m: Machine, container: List | Table, body: Consumer, unordered: bool) -> None:
    items: Value
    some = any_size.of_any_size(m, container) if isinstance(container, Table) else None
    gathered = isinstance(container, List) and containers.filled_by_a_loop(m, container)
    if gathered:
        items = gathered.source
    elif some:
        items = ()
    elif isinstance(container, List):
        items = containers.content(m, container)
    else:
        items = tuple(tables.pairs(m, container))
        if container.type is not dict and len(items) > 1 and not unordered:
            raise UnmodelledError(*_ANY_ORDER)

    def held() -> Value:
        return m.store.get(container, {}).get(ITEMS)

    def checked(item: Value) -> None:
        before = held()
        body(gathered.made_from(item) if gathered else item)
        if held() is not before and not (
            isinstance(container, Table) and not some and tuple(tables.pairs(m, container)) == items
        ):
            raise UnmodelledError(
                f"changing {described(container)} in a loop over it", "loop over a copy"
            )

    if some:
        _in_any_order(m, some.source, lambda element: checked(some.made_from(element)[0]))
    else:
        (_over_a_list if is_open(items) else _each)(m, items, checked)


def _in_any_order(m: Machine, xs: Expr, body: Consumer) -> None:
    """Covers a loop over some of the elements, of which there is one unless `xs` is empty."""
    end, element = object(), hole("string")

    def rounds() -> None:
        one = unrolling.any_round(m, element, body)
        induction.skip_rounds(m, one, body, end, induction.Unordered(xs))

    m.block(end, rounds)


def _over_a_list(m: Machine, xs: Expr, body: Consumer) -> None:
    match xs := m.refined(xs):
        case Expr("list", elements):
            _each(m, elements, body)
        case Expr("append", parts) if any(part.op in ("list", "ite") for part in parts):
            _each(m, parts, lambda part: _over_a_list(m, part, body))
        case Expr("ite", (test, then, otherwise)):
            m.branch(
                test, lambda: _over_a_list(m, then, body), lambda: _over_a_list(m, otherwise, body)
            )
        case _:
            _summarised(m, xs, body)


def _summarised(m: Machine, xs: Expr, body: Consumer) -> None:
    is_text = xs.op == "chars"
    element = hole("string", character=is_text)

    def trying() -> None:
        m.know(m.facts.of_an_element(xs, element))
        body(element)

    if key_of(m) not in m.unrolled:
        one = trial(m, element, trying, logging=True)
        ways = [partial(pieces.summary, m, xs, one)]
        if is_text:
            ways.insert(0, partial(scanning.summary, xs.args[0], one))
        found = []
        for way in ways if one.is_faithful else ():
            with suppress(NoSummaryError):
                found.append(way())
        if found and (found[-1].done or not one.additions):
            return conclude(m, one, found, body)

    def element_at(index: int) -> Code:
        item = lists.at(xs, index)
        m.know(m.facts.of_an_element(xs, item))
        m.know(not is_text or numbers.equals(lists.length(item), 1))
        return item

    return unrolling.unroll(m, lists.length(xs), element_at, element, body, xs)


def _over_a_range(m: Machine, span: Range, body: Consumer) -> None:
    if key_of(m) not in m.unrolled and indexing.over_a_range(m, span, body):
        return
    size = containers.range_length(span)

    def inside(index: Code) -> None:
        m.branch(negation(containers.in_range(span, index)), m.cover)
        body(index)

    unrolling.unroll(
        m,
        size,
        lambda index: numbers.add(span.start, index * span.step),
        hole("int", modest=numbers.is_modest(span.start)),
        inside,
        span,
    )
