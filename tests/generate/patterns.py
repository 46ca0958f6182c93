"""Random regex literals over a few characters, in the syntax that `.slint` and Python share."""

import re

CLASSES = [".", r"\w", r"\W", r"\s", r"\S", r"\d", "[a-z]", "[^a-z]", "[A-Za-z0-9]"]
QUANTIFIERS = ["*", "+", "?", "*", "+", "?", "{2}", "{1,2}", "{,2}", "{2,}", "{0,3}"]


def escaped(character):
    is_plain = character.isalnum() or ord(character) > 0xFF
    return character if is_plain else f"\\x{ord(character):02x}"


def random_literal(rng, alphabet, *, replaceable=False):
    """A `("regex", …)` expression. A `replaceable` one may be the pattern of a replacement."""
    while True:
        body = random_pattern(rng, alphabet, rng.choice([1, 2, 2, 3]), looks=not replaceable)
        python = body.replace("$", r"\Z")
        if not replaceable or not re.fullmatch(python, ""):
            return ("regex", body, python, rng.choice(["", "", "", "i", "s", "g", "is"]))


def random_pattern(rng, alphabet, depth, *, looks):
    """With `looks`, also look-arounds, word boundaries and lazy quantifiers."""

    def inner():
        return random_pattern(rng, alphabet, depth - 1, looks=looks)

    if not depth:
        return random_class(rng, alphabet)
    match rng.choice(
        ["row"] * 4 + ["choice"] * 2 + ["loop"] * 4 + ["anchor"] + ["look"] * 2 * looks
    ):
        case "row":
            return "".join(inner() for _ in range(rng.randint(2, 3)))
        case "choice":
            return f"({inner()}|{inner() if rng.random() < 0.85 else ''})"
        case "loop":
            return f"(?:{inner()}){rng.choice(QUANTIFIERS)}" + "?" * (looks and rng.random() < 0.1)
        case "anchor":
            return rng.choice(["^{}", "{}$", "^{}$", "(?:^|{})", "(?:{}|$)"]).replace("{}", inner())
    behind = "".join(random_class(rng, alphabet) for _ in range(rng.randint(1, 2)))
    look = rng.choice(
        [r"\b", r"\B", f"(?={inner()})", f"(?!{inner()})", f"(?<={behind})", f"(?<!{behind})"]
    )
    return look + inner() if rng.random() < 0.6 else inner() + look


def random_class(rng, alphabet):
    roll = rng.random()
    if roll < 0.6:
        return escaped(rng.choice(alphabet))
    if roll < 0.8:
        members = "".join(map(escaped, rng.sample(alphabet, rng.randint(1, 2))))
        return f"[{rng.choice(['', '^'])}{members}]"
    return rng.choice(CLASSES)
