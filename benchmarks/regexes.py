"""Our regexes against `re`, on those of the standard library: `python -m benchmarks.regexes`."""

import ast
import re
import sysconfig
import warnings
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from random import Random
from statistics import median, quantiles
from time import process_time

import click

from slint_dsl import SourceError
from slint_dsl.patterns.parser import read_literal
from slint_dsl.patterns.python import literal_of
from slint_engine.evaluate.backtracking import matches
from slint_engine.evaluate.transduction import output_of
from slint_engine.ordered.marking import closing, opening
from slint_engine.ordered.writing import excerpt, substituter
from slint_engine.support import budget
from slint_engine.terms import pattern as p
from slint_engine.terms.charset import UNICODE_SCALARS

_PLACE_OF_FLAGS = {"compile": 1, "split": 3, "sub": 4, "subn": 4} | dict.fromkeys(
    ["search", "match", "fullmatch", "findall", "finditer"], 2
)
_SKIPPED = {"site-packages", "test", "tests", "idle_test"}
_NOISE = ["", "", "", " ", "\n", "a", "0", "é", "-"]


@click.command(context_settings={"show_default": True})
@click.argument("folder", type=Path, default=sysconfig.get_path("stdlib"))
@click.option("--subjects", default=30, help="For each pattern.")
@click.option("--timeout", default=2.0, help="Seconds, for the transducers of one pattern.")
def main(folder: Path, subjects: int, timeout: float) -> None:
    """Compares matches, groups and substitutions for each constant pattern in FOLDER's code.

    The code is read and never run. The status is 1 if anything differs.
    """
    outcomes: Counter[str] = Counter()
    seconds = []
    for compiled in dict.fromkeys(_patterns(folder)):
        started = process_time()
        outcome = _compared(compiled, subjects, timeout)
        outcomes[outcome] += 1
        if outcome == "agrees":
            seconds.append(process_time() - started)
        else:
            click.echo(f"{outcome}: {compiled.pattern[:70]!r}")
    click.echo(f"\n{outcomes.total()} patterns")
    for outcome, number in outcomes.most_common():
        click.echo(f"{number:6} {outcome}")
    if len(seconds) > 1:
        most = quantiles(seconds, n=20)[-1]
        click.echo(f"CPU time for one: median {median(seconds):.3f} s, 95% within {most:.2f} s")
    raise SystemExit(any("differs" in outcome for outcome in outcomes))


def _patterns(folder: Path) -> Iterator[re.Pattern[str]]:
    for path in sorted(folder.rglob("*.py")):
        source = path.read_bytes()
        if _SKIPPED.isdisjoint(path.relative_to(folder).parts) and re.search(
            rb"\bre\.\w+\(", source
        ):
            with suppress(SyntaxError), warnings.catch_warnings(action="ignore"):
                yield from filter(None, map(_pattern_in, ast.walk(ast.parse(source))))


def _pattern_in(node: ast.AST) -> re.Pattern[str] | None:
    match node:
        case ast.Call(ast.Attribute(ast.Name("re"), name), [ast.Constant(str(text)), *_]):
            place = _PLACE_OF_FLAGS.get(name)
            if place is not None:
                given = node.args[place:] + [x.value for x in node.keywords if x.arg == "flags"]
                names = re.findall(r"\bre\.([A-Z]+)", " ".join(map(ast.unparse, given)))
                with suppress(re.error, ValueError):
                    return re.compile(text, sum({re.RegexFlag[name] for name in names}))
    return None


def _compared(compiled: re.Pattern[str], number: int, timeout: float) -> str:
    try:
        pattern = read_literal(literal_of(compiled.pattern, compiled.flags)).pattern
    except SourceError as failure:
        return "refused (" + re.sub(r" `.*", "", failure.diagnostic.message) + ")"
    rng = Random(compiled.pattern)
    subjects = [_subject(rng, pattern) for _ in range(number)]
    for subject in subjects:
        expected = [
            {
                group: match.span(group)
                for group in range(compiled.groups + 1)
                if match.start(group) >= 0
            }
            for match in compiled.finditer(subject)
        ]
        if matches(subject, pattern) != expected:
            return "the interpreter differs"
    group = rng.randint(min(1, compiled.groups), compiled.groups)
    try:
        with budget.time_limit(timeout):
            bracketing = substituter(pattern, ("<", 0, ">"), 0, True)
            grouping = excerpt(pattern, group, opening(group), closing(group))
    except budget.UndecidedError:
        return "the interpreter agrees, and a transducer takes too long"
    assert bracketing is not None
    for subject in subjects:
        first = compiled.search(subject)
        wanted = compiled.sub(r"<\g<0>>", subject), (first and first[group]) or ""
        if (output_of(bracketing, subject), output_of(grouping, subject)) != wanted:
            return "a transducer differs"
    return "agrees"


def _subject(rng: Random, pattern: p.Pattern) -> str:
    """One or two likely matches among other text, now and then with a character dropped."""
    pieces = [rng.choice(_NOISE) + _likely_match(rng, pattern) for _ in range(rng.randint(1, 2))]
    text = "".join(pieces) + rng.choice(_NOISE)
    dropped = rng.randint(0, 3 * len(text))
    return text[:dropped] + text[dropped + 1 :]


def _likely_match(rng: Random, pattern: p.Pattern) -> str:
    match pattern:
        case p.Characters(members) if scalars := members & UNICODE_SCALARS:
            return chr(rng.choice([scalars.sample, rng.choice(scalars.bounds[:20:2])]))
        case p.Choice(alternatives):
            return _likely_match(rng, rng.choice(alternatives))
        case p.Loop(body, least, most):
            rounds = rng.randint(least, least + 2 if most is None else min(most, least + 2))
            return "".join(_likely_match(rng, body) for _ in range(rounds))
    return "".join(_likely_match(rng, child) for child in pattern.children)


if __name__ == "__main__":
    main()
