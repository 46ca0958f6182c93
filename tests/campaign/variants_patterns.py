"""Variants for large patterns, sums of tests and arrangements, in the form of `variants`."""


def _none(*_):
    return None


def _always(*_):
    return True


def _never(*_):
    return False


VARIANTS = {
    "no compact unions": {"automata.derivatives.compacted": lambda union: union},
    "every count merged": {"automata.unions._LEAST_MERGED": 0},
    "no plain inclusion": {"simplify.regex_forms._WORTH_COMPARING": 10**18},
    "eager plain inclusion": {"simplify.regex_forms._WORTH_COMPARING": 0},
    "no mirrored automata": {"automata.regexes.looks_far_back": _never},
    "mirrored automata": {"automata.reversal._FAR": 0},
    "no renaming": {"simplify.memberships.before_renaming": _none},
    "eager renaming": {"simplify.memberships._LARGE_LANGUAGE": 0},
    "no large patterns": {"search.theory.is_large": _never, "search.propagation.is_large": _never},
    "every pattern large": {
        "search.theory.is_large": _always,
        "search.propagation.is_large": _always,
        "search.large_patterns.is_large": _always,
        "simplify.regex_forms._WORTH_COMPARING": 0,
        "automata.repetition._LARGEST_KEPT": 2,
        "automata.common_words._HEAD_START": 2,
        "search.theory._CHEAP": 0,
    },
    "no counting lemmas": {"search.tallies._MANY_TESTS": 10**9},
    "eager counting lemmas": {"search.tallies._MANY_TESTS": 1},
    "no rows": {"search.theory.in_a_row": _none},
    "eager rows": {"search.rows._MANY_PATTERNS": 1},
    "no arrangements": {"search.arranging.Arranger.settle": _none},
    "eager arrangements": {"search.arrangements._MANY_PAIRS": 1},
}
