"""Variants of the methods for equations between strings, in the form of `variants.VARIANTS`."""

VARIANTS = {
    "no comparison of runs": {"regular.equations._MOST_EQUATIONS": 0},
    "no pairing": {"regular.equations.paired": lambda *_: None},
    "no preconditions": {"regular.equivalence._precondition": lambda *_: []},
    "comparison of every run": {"search.procedure.regular_equations": lambda *_: {}},
    "no congruence": {"regular.equivalence.differences": lambda *sides: (sides,)},
    "no stages": {"regular.compiler._in_two_stages": lambda _: None},
    "no cancellation": {"simplify.comparisons.cancelled": lambda *_: None},
    "one source on a tape": {"regular.tapes._MOST_SOURCES": 1},
    "no word search": {
        "search.word_search._MOST_ROUNDS": 0,
        "search.word_search._MOST_ROUNDS_INSIDE": 0,
    },
    "no transformation": {
        "search.word_search._FIRST_EFFORT": 0,
        "search.word_search._EFFORT_IN_A_ROUND": 0,
    },
    "no families": {"search.word_search._MOST_FAMILIES": 0},
    "no alignment": {"words.alignment._LARGEST_CLASS": 0},
    "no occurrences": {"search.word_search._MOST_INSTANCES": 0},
}
