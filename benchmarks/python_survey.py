"""How much of the standard library translates: `python -m benchmarks.python_survey`.

It takes each pure-Python function at the top level of some modules that, given one or two strings,
returns a string. Each is translated, and compared with CPython on generated strings. The functions
are really called, so the modules are listed: they are those that work on text.
"""

import inspect
import re
import time
import warnings
from collections import Counter
from collections.abc import Iterator
from importlib import import_module
from random import Random
from typing import NamedTuple

import click

from slint_dsl.python.translator import translate
from slint_dsl.source.sources import Sources
from slint_engine.support import budget
from tests.campaign.python import EndlessError, agree, in_cpython, in_translation
from tests.generate import python_functions
from tests.python import deciding

MODULES = """
    base64 difflib email._encoded_words email._header_value_parser email._parseaddr
    email.base64mime email.header email.message email.quoprimime email.utils encodings
    encodings.idna fnmatch glob html http.cookiejar http.cookies ipaddress json json.encoder locale
    ntpath nturl2path posixpath shlex smtplib string stringprep textwrap urllib.parse
    wsgiref.headers xml.etree.ElementTree xml.sax.saxutils xmlrpc.client
"""
_NOT_TEXT = re.compile(
    r"(\w*glob\w?|_\w*dir|_?l?exists|is(link|mount)|(real|abs|rel)path|expand\w+|_getfinal\w+"
    r"|\w*setlocale|search_function|load|dump|(iter)?parse|canonicalize|prepare_input_source"
    r"|register_namespace|_debug|_get_writer|_gettextwriter)"
)
"""The names of those modules' functions that ask the system, or change a setting."""
_CHARACTERS = [*"aab/. -:%AZ01_", *"\\\"'<>&=@?#;,+*[]()~$\n\t\ré€\0"]
_INPUTS = 40


class Finding(NamedTuple):
    name: str
    exact: int
    """On how many inputs the translation has an exact model, and so agrees."""
    differing: int
    obstacles: frozenset[str]
    seconds: float


def _inputs(name: str, count: int) -> list[dict[str, str]]:
    random = Random(name)
    return [
        {each: python_functions.text(random, _CHARACTERS) for each in "st"[:count]}
        for _ in range(_INPUTS)
    ]


def _outcome(function, arguments):
    try:
        return in_cpython(lambda **given: function(*given.values()), arguments)
    except EndlessError:
        return None


def _string_functions(module: str) -> Iterator[tuple[str, object, list[dict[str, str]]]]:
    with warnings.catch_warnings(action="ignore"):
        members = vars(import_module(module))
    for name, function in list(members.items()):
        plain = inspect.unwrap(function) if callable(function) else None
        if not inspect.isfunction(plain) or (plain.__module__, plain.__name__) != (module, name):
            continue
        parameters = inspect.signature(plain).parameters.values()
        count = sum(x.default is x.empty and x.kind < x.VAR_POSITIONAL for x in parameters)
        if count not in (1, 2) or _NOT_TEXT.fullmatch(name):
            continue
        inputs = _inputs(name, count)
        outcomes = filter(None, (_outcome(function, each) for each in inputs))
        if sum(how == "returns" and text[0] in "'\"" for how, text in outcomes) >= _INPUTS / 4:
            yield name, function, inputs


def _finding(
    module: str, name: str, function, inputs: list[dict[str, str]], limit: float
) -> Finding:
    names = list(inputs[0])
    claim = f"""
from {module} import {name} as f
def prove_f({", ".join(f"{each}: str" for each in names)}):
    result = f({", ".join(names)})
"""
    started = time.process_time()
    try:
        with budget.time_limit(limit):
            translation = translate(Sources(claim), "prove_f")
    except budget.OutOfTimeError:
        return Finding(f"{module}.{name}", 0, 0, frozenset({"the time limit"}), limit)
    seconds, program = time.process_time() - started, deciding.program_of(translation)
    obstacles = {each.what for each in translation.checks if each.kind == "unmodelled"}
    obstacles |= set(re.findall(r"^input \w+: \w+  // (.*)", translation.text, re.MULTILINE))
    exact = differing = 0
    for arguments in inputs:
        ours, theirs = (
            in_translation(translation, program, arguments),
            _outcome(function, arguments),
        )
        exact += ours == theirs
        if ours and theirs and not agree(ours, theirs):
            differing += 1
            click.echo(f"DIFFERS {module}.{name}{tuple(arguments.values())}: {ours} != {theirs}")
    kinds = frozenset(each.partition(", used by")[0] for each in obstacles)
    return Finding(f"{module}.{name}", exact, differing, kinds, seconds)


@click.command(context_settings={"show_default": True})
@click.argument("modules", nargs=-1, type=click.Choice(MODULES.split()), metavar="[MODULE]...")
@click.option("--timeout", type=click.FloatRange(0, min_open=True), default=20.0, help="Seconds.")
def main(modules: tuple[str, ...], timeout: float) -> None:
    """Prints how many functions translate, and the commonest obstacles. Exits with 1 on a fault."""
    findings = [
        _finding(module, *each, timeout)
        for module in modules or MODULES.split()
        for each in _string_functions(module)
    ]
    whole = [each for each in findings if not each.obstacles]
    click.echo(f"{len(findings)} functions from strings to strings")
    click.echo(f"{len(whole)} translate for every input")
    mostly = [each for each in findings if each.obstacles and each.exact >= _INPUTS / 2]
    click.echo(f"{len(mostly)} more are exact on at least half of the generated inputs")
    click.echo(f"{sum(each.exact for each in findings):,} runs agree with CPython")
    click.echo(f"{sum(each.differing for each in findings)} runs differ\n")
    for obstacle, count in Counter(x for each in findings for x in each.obstacles).most_common():
        names = [each.name for each in findings if obstacle in each.obstacles]
        click.echo(f"{count:3}  {obstacle}: {', '.join(names[:4])}")
    raise SystemExit(any(each.differing for each in findings))


if __name__ == "__main__":
    main()
