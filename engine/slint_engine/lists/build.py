"""Constructors of list terms. A list that is written out is taken apart here, element by element.

A body is a term over `element`, a string variable that occurs nowhere else. Nested bodies need
different variables.
"""

from collections.abc import Sequence

from slint_engine import terms as t
from slint_engine.lists.backwards import Backwards
from slint_engine.lists.characters import Characters
from slint_engine.lists.element import Element
from slint_engine.lists.every import Every
from slint_engine.lists.filtering import Filter
from slint_engine.lists.join import Join
from slint_engine.lists.literal import Literal
from slint_engine.lists.mapping import Map
from slint_engine.lists.size import Size
from slint_engine.lists.split import Split
from slint_engine.lists.sublist import Sublist
from slint_engine.lists.traversal import Traversal
from slint_engine.operations.contains import Contains
from slint_engine.operations.replace_text import ReplaceText
from slint_engine.terms import Sort, Term, linear
from slint_engine.terms import build as b
from slint_engine.terms import regex as r
from slint_engine.terms.charset import END_OF_ELEMENT
from slint_engine.terms.list_encoding import END, ONE_ELEMENT, decoded, encoded


def variable(name: str) -> Term:
    """A list input. Its value in a witness is encoded."""
    return t.ListVariable(name, Sort.STRING)


def literal(elements: Sequence[Term]) -> Term:
    """`[a, b, …]`."""
    texts = [element.value for element in elements if isinstance(element, t.Text)]
    return t.Text(encoded(texts)) if len(texts) == len(elements) else Literal(tuple(elements))


def _written_out(subject: Term) -> Sequence[Term] | None:
    if isinstance(subject, t.Text):
        return list(map(t.Text, decoded(subject.value)))
    return subject.elements if isinstance(subject, Literal) else None


def concat(left: Term, right: Term) -> Term:
    """`left ++ right`."""
    first, second = _written_out(left), _written_out(right)
    return b.concat(left, right) if first is None or second is None else literal([*first, *second])


def size(subject: Term) -> Term:
    """The number of elements."""
    elements = _written_out(subject)
    return Size(subject) if elements is None else t.Number(len(elements))


def has_index(subject: Term, index: Term) -> Term:
    """Whether `subject[index]` lies inside the list."""
    count = size(subject)
    if isinstance(index, t.Number):
        return linear.at_most(t.Number(max(index.value + 1, -index.value)), count)
    return b.all_of(b.at_most(b.scale(-1, count), index), b.less_than(index, count))


def element(subject: Term, index: Term) -> Term:
    """`subject[index]`, and empty unless `has_index`."""
    elements = _written_out(subject)
    if elements is not None and isinstance(index, t.Number):
        return elements[index.value] if has_index(subject, index) is t.TRUE else t.EMPTY
    return Element(subject, index)


def sublist(subject: Term, start: Term, end: Term | None = None) -> Term:
    """`subject[start:end]`."""
    elements = _written_out(subject)
    if elements is not None and isinstance(start, t.Number) and isinstance(end, t.Number | None):
        return literal(elements[start.value : None if end is None else end.value])
    return Sublist(subject, start, end or t.ZERO, end is None)


def backwards(subject: Term) -> Term:
    """The elements in the opposite order."""
    elements = _written_out(subject)
    return Backwards(subject) if elements is None else literal(elements[::-1])


def contains(subject: Term, wanted: Term) -> Term:
    """Whether some element equals `wanted`."""
    if isinstance(wanted, t.Text):
        found = r.word(wanted.value + END_OF_ELEMENT)
        return t.Matches(subject, r.sequence(r.repeat(ONE_ELEMENT), found, r.ANYTHING))
    if (elements := _written_out(subject)) is not None:
        return b.any_of(*(b.equal(wanted, element) for element in elements))
    return Contains(b.concat(END, subject), b.concat(END, wanted, END))


def split(subject: Term, separator: Term) -> Term:
    """`subject.split(separator)`. An empty separator cuts nowhere."""
    return Split(subject, separator)


def join(subject: Term, separator: Term) -> Term:
    """`separator.join(subject)`."""
    if isinstance(subject, Split):
        return ReplaceText(subject.subject, subject.separator, separator, True)
    elements = _written_out(subject)
    return Join(subject, separator) if elements is None else b.interleaved(elements, separator)


def characters(subject: Term) -> Term:
    """`list(subject)`."""
    return Characters(subject)


def every(subject: Term, element: Term, test: Term) -> Term:
    """Whether `test` holds of every element."""
    return t.TRUE if test is t.TRUE else _traversed(Every.over(subject, element, test))


def some(subject: Term, element: Term, test: Term) -> Term:
    """Whether `test` holds of some element."""
    return b.negation(every(subject, element, b.negation(test)))


def mapped(subject: Term, element: Term, result: Term) -> Term:
    """The list of each element's `result`, which is a string."""
    if (elements := _written_out(subject)) is not None:
        return literal([t.substitute([result], {element: x})[0] for x in elements])
    return Map.over(subject, element, result)


def filtered(subject: Term, element: Term, test: Term) -> Term:
    """The elements of which `test` holds."""
    return _traversed(Filter.over(subject, element, test))


def _traversed(traversal: Traversal) -> Term:
    elements = _written_out(traversal.subject)
    return traversal if elements is None else traversal.unrolled(elements)
