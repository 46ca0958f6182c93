"""Random edits to small programs, which are mostly free of errors and quick to decide."""

import re

_TESTS = (
    "length({s}) > {k}",
    "length({s}) < {k}",
    'contains({s}, "{c}")',
    'not contains({s}, "{c}")',
    'startsWith(toUpper({s}), "{c}")',
    "{s} in /[ab]*/",
    "{s} != {t}",
    'indexOf({s}, "{c}") == {n}',
    "{n} + length({t}) == {k}",
    "{n} > {k}",
)
_STATEMENTS = (
    *["assert {0}"] * 3,
    *["prove {0}"] * 2,
    "prove {0} or {1}",
    "if {0} {{ assert {1} }}",
    "if {0} {{ prove {1} }} else {{ }}",
)
START = "input s1, s2: string\ninput n3: int\nt4 := trim(s1)"


def edited(text, random):
    """Inserts, removes, moves or changes a line, or renames a variable."""
    lines = text.split("\n")
    head, body = lines[:3], lines[3:]
    names = list(dict.fromkeys(re.findall(r"\b[snt]\d+\b", "\n".join(head))))
    place = random.randrange(len(body)) if body else 0
    match random.choice("iiimdcrhs") if 0 < len(body) < 9 else "d" if body else "i":
        case "i":
            body.insert(place, _statement(names, random))
        case "m":
            body.insert(random.randrange(len(body)), body.pop(place))
        case "d":
            del body[place]
        case "c":
            body[place] = _statement(names, random)
        case "h":
            head[2] = (
                f"{names[3]} := {random.choice(['trim', 'reverse'])}({random.choice(names[:2])})"
            )
        case "s":
            head[0] = f"input {names[1]}, {names[0]}: string"
        case "r":
            old = random.choice(names)
            return re.sub(rf"\b{old}\b", f"{old[0]}{max(int(n[1:]) for n in names) + 1}", text)
    return "\n".join(head + body)


def _statement(names, random):
    strings = [names[0], names[1], names[3]]

    def test():
        s, t = random.sample(strings, 2)
        return random.choice(_TESTS).format(
            s=s, t=t, n=names[2], k=random.randrange(4), c=random.choice("aA ")
        )

    return random.choice(_STATEMENTS).format(test(), test())
