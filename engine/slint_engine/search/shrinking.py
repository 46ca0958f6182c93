"""Makes a conflict rest on less, so that it rules out more cubes. Each try is a smaller problem."""

from slint_engine import terms as t
from slint_engine.search.theory import Conflict, Theory
from slint_engine.terms import linear

_ALLOWANCE = 2500
"""How much automaton may be built for each unit of effort."""


def shrunk(theory: Theory, conflict: Conflict, effort: int) -> Conflict:
    limit = theory.work + effort * _ALLOWANCE
    if effort and conflict.suspects:
        conflict = _among_suspects(theory, conflict)
    outputs = [node.base for node in conflict.nodes if isinstance(node.base, t.Apply)]
    for output in outputs[:effort]:
        # What holds of any string needs none of the choices that led to this one.
        strategy = conflict.strategy._replace(freed=conflict.strategy.freed | {output})
        conflict = theory.refute(conflict.facts, conflict._replace(strategy=strategy)) or conflict
    return _with_fewer_facts(theory, conflict, limit)


def _among_suspects(theory: Theory, conflict: Conflict) -> Conflict:
    """Tries without the substrings that are cut by unknowns which arithmetic did not blame."""
    facts = []
    for fact in conflict.facts:
        _, start, end = theory.resolver.view(fact.subject)
        if conflict.suspects.issuperset([*linear.weights(start), *linear.weights(end or t.ZERO)]):
            facts.append(fact)
    return theory.refute(facts, conflict) or conflict


def _with_fewer_facts(theory: Theory, conflict: Conflict, limit: int) -> Conflict:
    """Drops facts, half of them at first and one at a time in the end."""
    # A length assumes nothing, so there is no gain in dropping it.
    needed = {fact for fact in conflict.facts if isinstance(fact.demand, t.Length)}
    chunk = len(conflict.facts)
    while theory.work < limit and (untried := [x for x in conflict.facts if x not in needed]):
        chunk = max(1, min(chunk, len(untried) // 2))
        dropped = set(untried[-chunk:])
        if smaller := theory.refute([x for x in conflict.facts if x not in dropped], conflict):
            conflict = smaller
        elif chunk == 1:
            needed |= dropped
            chunk = len(untried) // 4
        else:
            chunk //= 2
    return conflict
