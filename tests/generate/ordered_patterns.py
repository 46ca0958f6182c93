"""Random patterns in Python's syntax, dense in what makes the order of backtracking matter."""

ATOMS = ["a", "a", "b", "b", "[ab]", ".", "[^a]", r"\w", "-", ""]
ANCHORS = ["^", "$", r"\b", r"\B", r"\Z", "(?m:^)", "(?m:$)"]
QUANTIFIERS = ["*", "*", "+", "+", "?", "?", "{2}", "{1,2}", "{,2}", "{2,}"]
ALPHABET = "aab-\n"


def random_ordered_pattern(rng, depth=3):
    def inner():
        return random_ordered_pattern(rng, depth - rng.choice([1, 1, 2]))

    if depth <= 0:
        return rng.choice(ANCHORS if rng.random() < 0.1 else ATOMS)
    opening = rng.choice(["(", "(?:"])
    match rng.choice(["row"] * 4 + ["choice"] * 3 + ["loop"] * 4 + ["group", "ahead", "behind"]):
        case "row":
            return "".join(inner() for _ in range(rng.randint(2, 3)))
        case "choice":
            return f"{opening}{inner()}|{inner()})"
        case "loop":
            return f"{opening}{inner()}){rng.choice(QUANTIFIERS)}" + "?" * (rng.random() < 0.3)
        case "group":
            return f"({inner()})"
        case "ahead":
            return f"(?{rng.choice('==!')}{opening}{inner()}))"
    return f"(?<{rng.choice('==!')}{_of_length(rng, rng.randint(0, 2), depth - 1)})"


def _of_length(rng, length, depth):
    def inner(length):
        return _of_length(rng, length, depth - 1)

    if depth <= 0:
        return "".join(rng.choice(["a", "(b)", "(.)", "."]) for _ in range(length))
    match rng.randrange(4):
        case 0:
            return f"(?:{inner(length)}|{inner(length)})"
        case 1:
            return f"(?=({random_ordered_pattern(rng, depth - 1)})){inner(length)}"
        case 2:
            return f"(?<={inner(1)}){inner(length)}"
    return f"(?:{inner(1)}){{{length}}}"


def random_subjects(rng, number, longest=6):
    return ["".join(rng.choices(ALPHABET, k=rng.randint(1, longest))) for _ in range(number)]


def random_template(rng, groups):
    items = ["<", "a", "-", *range(groups + 1), *range(1, groups + 1)]
    return tuple(rng.choices(items, k=rng.randint(0, 4)))


def python_template(template):
    return "".join(item if isinstance(item, str) else rf"\g<{item}>" for item in template)
