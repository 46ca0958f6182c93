"""An under-approximation of a large CEFA: the part around its shortest runs.

A witness found in it is a witness. Finding none proves nothing.
"""

from collections.abc import Iterable, Sequence

from slint_engine.automata.cefa import Cefa, explore
from slint_engine.support.graphs import inverse
from slint_engine.support.memo import memoised


@memoised
def pruned(cefa: Cefa, states: int) -> Cefa:
    """Keeps whole runs, shortest first, until it has about `states` states."""
    if len(cefa.moves) <= states:
        return cefa
    successors = [[target for _, _, target in moves] for moves in cefa.moves]
    ways_in = _tree([state for state, _ in cefa.initial], successors)
    ways_out = _tree([q for q, costs in enumerate(cefa.final) if costs], inverse(successors))
    kept: set[int] = set()
    # Among runs of one length, those that part late share the most states.
    for state in sorted(ways_in, key=lambda q: (ways_in[q][0] + ways_out[q][0], ways_out[q][0])):
        if len(kept) >= states:
            break
        kept.add(state)
        for tree in (ways_in, ways_out):
            at = tree[state][1]
            while at not in kept:
                kept.add(at)
                at = tree[at][1]
    return explore(
        [entry for entry in cefa.initial if entry[0] in kept],
        lambda state: [move for move in cefa.moves[state] if move[2] in kept],
        cefa.final.__getitem__,
    )


def _tree(roots: Iterable[int], successors: Sequence[Iterable[int]]) -> dict[int, tuple[int, int]]:
    """For each state, its distance from the roots and its parent. A root is its own parent."""
    found = {root: (0, root) for root in roots}
    pending = list(found)
    for state in pending:
        for target in successors[state]:
            if target not in found:
                found[target] = found[state][0] + 1, state
                pending.append(target)
    return found
