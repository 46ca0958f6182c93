"""Families of `.slint` programs that grow with one number. Every one of them is `sat`."""

from collections.abc import Callable
from itertools import cycle, islice


def statements(count: int) -> str:
    """Parts of five statements, each on its own input and with its own constants."""
    parts = (
        f"input s{i}: string\n"
        f'at{i} := indexOf(s{i}, "k{i}=")\n'
        f"assert at{i} >= {i % 7}\n"
        f'rest{i} := replaceAll(slice(s{i}, at{i}), "<", "&lt;")\n'
        f'assert contains(rest{i}, "&lt;{i}")\n'
        for i in range(count // 5)
    )
    return "".join(parts)


def statements_on_one_input(count: int) -> str:
    """Reads one character after another from a record."""
    steps = (
        f"c{i} := charAt(record, {i})\nassert c{i} in /[{'abcdefgh'[i % 8]}-z]/\n"
        for i in range(count // 2)
    )
    return "input record: string\n" + "".join(steps)


def sanitisers(count: int) -> str:
    """A chain of sanitisers, with one claim that holds of its output and one that does not."""
    calls = ("trim({})", 'replaceAll({}, "script", "")', "toLower({})", "addslashes({})")
    chain = [*islice(cycle(calls), count - 1), "htmlEscape({})"]
    lines = [f"s{i + 1} := {call.format(f's{i}')}" for i, call in enumerate(chain)]
    claims = [f'prove not contains(s{count}, "<")', f'prove not contains(s{count}, "script")']
    return "\n".join(["input s0: string", *lines, *claims])


def fields(count: int) -> str:
    """Cuts a line at each comma that `indexOf` finds, and checks every field."""
    lines = ["input line: string", "end0 := -1"]
    for i in range(1, count + 1):
        lines += (
            f'end{i} := indexOf(line, ",", end{i - 1} + 1)',
            f"assert end{i} >= 0",
            f"field{i} := substring(line, end{i - 1} + 1, end{i} - end{i - 1} - 1)",
            f"assert field{i} in /{'[0-9]+' if i % 2 else '[a-z]+'}/",
        )
    return "\n".join([*lines, f"prove length(line) >= {2 * count}"])


def repeat_count(count: int) -> str:
    return (
        "input token: string\n"
        f"assert token in /[a-z]{{{count}}}-[0-9]{{1,{count}}}/\n"
        f'prove indexOf(token, "-") == {count}\n'
        f"prove length(token) < {2 * count}\n"
    )


def branches(count: int) -> str:
    """`if`s in a row on one input: 2^count paths, two verdicts for each `if`, and one `prove`."""
    lines = ["input s: string", "n0 := 0"]
    for i in range(count):
        test = f'contains(s, "{chr(ord("a") + i)}=")'
        lines.append(f"if {test} {{ n{i + 1} := n{i} + 1 }} else {{ n{i + 1} := n{i} }}")
    return "\n".join([*lines, f'prove n{count} > 0 ==> contains(s, "=")'])


def summed_tests(count: int) -> str:
    """Independent tests, each for a character of its own, that all matter to one sum."""
    tests = (f'(contains(s, "{chr(0x100 + i)}") ? 1 : 0)' for i in range(count))
    return f"input s: string\nprove {' + '.join(tests)} <= length(s)\n"


def line_limit(count: int) -> str:
    """A large repeat under negation, and behind a transducer."""
    long_line = f"/[^\\n]{{{count}}}/"
    return (
        f"input text: string\nassert not contains(text, {long_line})\n"
        f"prove not contains(trim(text), {long_line})\n"
    )


def from_the_end(count: int) -> str:
    """Patterns whose deterministic automata have 2^count states."""
    return (
        f"input code: string\nassert code in /[xyz]*x[xyz]{{{count - 1}}}/\n"
        f"assert code not in /[xyz]*[xy][xyz]{{{count - 3}}}/\nassert length(code) % 9 == 4\n"
    )


def octets(count: int) -> str:
    """Fields between dots, read digit by digit into one number."""
    lines = [
        "input s: string",
        "fn octet(t: string) {",
        "  a := codeAt(t, 0) - 48",
        "  b := 10 * a + codeAt(t, 1) - 48",
        "  n := length(t) == 1 ? a : length(t) == 2 ? b : 10 * b + codeAt(t, 2) - 48",
        "  assert t in /0|[1-9][0-9]{0,2}/ and n <= 255",
        "  return n",
        "}",
        "dot0 := -1",
        "value0 := 0",
    ]
    for i in range(1, count + 1):
        end = f'indexOf(s, ".", dot{i - 1} + 1)' if i < count else "length(s)"
        field = f"slice(s, dot{i - 1} + 1, dot{i})"
        lines += [f"dot{i} := {end}", f"assert dot{i} >= 0"]
        lines.append(f"value{i} := 256 * value{i - 1} + octet({field})")
    unit = 256 ** (count - 1)
    inside = f"value{count} >= {127 * unit} and value{count} < {128 * unit}"
    return "\n".join([*lines, f'prove {inside} ==> startsWith(s, "127.")'])


SERIES: dict[str, tuple[Callable[[int], str], tuple[int, ...]]] = {
    "statements": (statements, (10, 100, 1_000)),
    "one-input": (statements_on_one_input, (10, 100, 1_000)),
    "sanitisers": (sanitisers, (2, 5, 10, 20)),
    "fields": (fields, (2, 5, 10, 20)),
    "repeat": (repeat_count, (10, 100, 1_000, 10_000)),
    "branches": (branches, (5, 10, 20)),
    "sum": (summed_tests, (20, 200)),
    "line-limit": (line_limit, (1_000, 10_000)),
    "from-the-end": (from_the_end, (25, 250)),
    "octets": (octets, (3, 10, 30)),
}
