"""Whether a run comes to an end, given the formula that says that it goes on.

That formula is a conjunction in the order of execution, whose parts may stand under guards or run
on each element of a list. The run ends unless the first part to fail is a call that never does.
"""

from slint_engine import terms as t
from slint_engine.lists import build as lists
from slint_engine.lists.bodies import ELEMENT
from slint_engine.lists.every import Every
from slint_engine.recursion.calls import ENDS, RETURNS, Output
from slint_engine.terms import Term
from slint_engine.terms import build as b


def ending(goes_on: Term) -> Term:
    match goes_on:
        case Output(function, place, arguments) if place == RETURNS:
            return function.call(arguments)[ENDS]
        case t.And(parts):
            ends = t.TRUE
            for part in reversed(parts):
                ends = b.all_of(ending(part), b.implies(part, ends))
            return ends
        case t.Or((*guards, last)):
            return b.any_of(*guards, ending(last))
        case Every(subject, body, captured):
            passes = body.on(ELEMENT, captured)
            if (ends := ending(passes)) is not t.TRUE:
                failing = lists.filtered(subject, ELEMENT, b.negation(passes))
                [first_ends] = t.substitute([ends], {ELEMENT: lists.element(failing, t.ZERO)})
                return b.any_of(b.equal(failing, ""), first_ends)
    return t.TRUE
