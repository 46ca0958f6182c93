"""How long a person in an editor waits, measured through the real protocol.

Run it from the root of the checkout: `python -m benchmarks.editor`.
"""

import time
from collections.abc import Callable, Iterator
from functools import partial
from statistics import median

from tests.server.editor import Buffer, Editor, pigeonholes

EDITS = 20
SANITISERS = ("trim", "toLower", "htmlEscape", "addslashes", "toUpper")


def independent_parts(edits: dict[int, int]) -> str:
    """500 lines in 80 parts. No two parts are alike, so none is solved by solving another."""
    lines = [f"// Line {n} of a heading." for n in range(20)]
    for n in range(80):
        lines += [
            f"input s{n}: string",
            f"t{n} := {SANITISERS[n % 5]}(s{n})",
            f'i{n} := indexOf(t{n}, "{n}=")',
            f"assert i{n} >= {2 + edits.get(n, 0)}",
            f"h{n} := substring(t{n}, 0, i{n})",
            f"prove length(h{n}) < length(t{n})" if n % 4 else f'prove not contains(h{n}, "x")',
        ]
    return "\n".join(lines) + "\n"


def one_input(edits: dict[int, int]) -> str:
    """100 lines that all depend on one input."""
    lines = ["input s: string", "t := trim(s)", "u := toLower(t)", 'assert contains(u, "id=")']
    for n in range(24):
        word = chr(ord("a") + n) * 2
        lines += [
            f'v{n} := replaceAll(u, "{word}", "-")',
            f"assert length(s) <= {200 + n - 30 * edits.get(n, 0)}",
            f"w{n} := htmlEscape(v{n})",
            f'prove not contains(w{n}, "<")' if n % 4 else f'prove not contains(w{n}, "&{n}")',
        ]
    return "\n".join(lines) + "\n"


def milliseconds(action: Callable[[], object]) -> float:
    started = time.perf_counter()
    action()
    return 1000 * (time.perf_counter() - started)


def solve(buffer: Buffer) -> None:
    states = buffer.settled()
    if not states or "unknown" in states:
        raise SystemExit(f"the file was not decided: {buffer.diagnostics}")


def spread(times: list[float]) -> str:
    return f"median {median(times):.1f} ms, worst {max(times):.1f} ms"


def saves(generate: Callable[[dict[int, int]], str], parts: int) -> Iterator[str]:
    with Editor() as editor:
        solve(editor.open("input s: string\nassert length(s) == 1"))  # The server is up.
        started = time.perf_counter()
        solve(buffer := editor.open(generate({})))
        cold = 1000 * (time.perf_counter() - started)
        yield f"cold solve: {cold:.0f} ms"

        def save(text: str) -> float:
            time.sleep(0.3)  # Nobody types a line in less.
            return milliseconds(lambda: solve(buffer.change(text).save()))

        edits: dict[int, int] = {}
        times = []
        for n in range(EDITS):
            edits[n * 7 % parts] = 1 + n % 3
            times.append(save(generate(edits)))
        yield f"one-line save: {spread(times)} ({median(times) / cold:.1%} of cold)"

        def save_after_typing(text: str) -> float:
            buffer.change(text)
            time.sleep(0.5)
            return milliseconds(lambda: solve(buffer.save()))

        times = []
        for n in range(EDITS):
            edits[n * 7 % parts] = 1 + (n + 1) % 3
            times.append(save_after_typing(generate(edits)))
        yield f"one-line save, half a second after the last key: {spread(times)}"
        comments = [save(f"// {n}\n{generate(edits)}") for n in range(EDITS)]
        yield f"save of a comment: {spread(comments)}"


def while_busy() -> Iterator[str]:
    with Editor() as editor:
        buffer = editor.open(independent_parts({}) + pigeonholes())
        buffer.status(
            lambda status: [q["state"] for q in status["questions"]].count("solving") == 1
        )
        for feature in ("hover", "completion"):
            requests = (partial(buffer.request, feature, f"substring(t$0{n},") for n in range(80))
            yield f"{feature}: {spread([milliseconds(request) for request in requests])}"


def branches() -> Iterator[str]:
    lines = ["input s: string", "n0 := 0"]
    for n in range(20):
        test = f'contains(s, "{chr(ord("a") + n)}")'
        lines.append(f"if {test} {{ n{n + 1} := n{n} + 1 }} else {{ n{n + 1} := n{n} }}")
    text = "\n".join([*lines, "prove n20 <= 20"])
    with Editor() as editor:
        solve(editor.open(""))
        yield f"40 branches and a prove: {milliseconds(lambda: solve(editor.open(text))):.0f} ms"


def main() -> None:
    for title, figures in (
        ("500 lines, 80 independent parts", saves(independent_parts, 80)),
        ("100 lines on one input", saves(one_input, 24)),
        ("500 lines, while the solver is busy", while_busy()),
        ("20 ifs in a row", branches()),
    ):
        print(title)
        for figure in figures:
            print(f"  {figure}", flush=True)


if __name__ == "__main__":
    main()
