"""Loops whose number of rounds depends on the arguments.

The body runs once with holes for the element and for each variable that it changes (`rounds`). A
*summary* then says in closed form whether some round leaves the loop, and what the variables hold
before that round, or at the end. If one does leave, the body runs once more from there, for real.

| loop | summary |
|---|---|
| over characters, with finitely many states | an automaton and transducers: `scanning` |
| over pieces, where no round depends on another | `any`, `filter` and `map`: `pieces` |
| `while`, that trims or collapses one string | a replacement: `fixpoints` |
| any other | a few rounds unrolled, and guesses for the rest: `unrolling` |
"""
