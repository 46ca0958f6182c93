"""Describes the public interface of the SL_int that is on the path, as one fact a line.

A fact stays true when something is added, and turns false when something is removed or changed.
At each release, record them: `python -m tests.server.interface > tests/server/released.txt`.
"""

import dataclasses
import inspect
import json
import tempfile
from importlib import import_module
from pathlib import Path

import click

import slint_server
from slint_server.cli.group import _group
from tests.server.driver import json_lines, sl_int, write
from tests.server.editor import Editor

PACKAGES = ("slint_engine", "slint_dsl", "slint_server")
OPAQUE = ("slint_engine.Regex", "slint_engine.Term")
"""The manual promises only that these exist."""

SAT = """input s: string
input n: int
input b: bool
t := s ++ "!"
assert s in /a|bb/
if b { }
prove t == "a!"
prove length(t) > 1
"""
FILES = {
    "sat": SAT,
    "unsat": "input n: int\nassert n > 1\nassert n < 0\n",
    "unknown": 'input s: string\nassert length(s) > 1000000000000\nprove s == ""\nif true { }',
    "error": "assert +",
}


def python_facts():
    for package in map(import_module, PACKAGES):
        for name in package.__all__:
            yield from facts_about(f"{package.__name__}.{name}", getattr(package, name))


def facts_about(name, value):
    yield f"{name} is a {'class' if inspect.isclass(value) else 'function'}"
    if name in OPAQUE:
        return
    if inspect.isclass(value):
        bases = (b for b in value.__mro__[1:-1] if b.__module__ in ("builtins", value.__module__))
        yield from (f"{name} is a kind of {base.__name__}" for base in bases)
        if not dataclasses.is_dataclass(value):
            return
        yield f"{name} is {'frozen' if value.__dataclass_params__.frozen else 'mutable'}"
        yield from (f"{name} has the field {field.name}" for field in dataclasses.fields(value))
    required = []
    for index, parameter in enumerate(inspect.signature(value).parameters.values()):
        about = f"{name}({parameter.name})"
        if parameter.kind in (parameter.VAR_POSITIONAL, parameter.VAR_KEYWORD):
            yield f"{name} takes any number of {parameter.kind.description} arguments"
            continue
        if parameter.kind != parameter.KEYWORD_ONLY:
            yield f"{about} is at position {index}"
        if parameter.kind != parameter.POSITIONAL_ONLY:
            yield f"{about} is taken by keyword"
        if parameter.default is parameter.empty:
            required.append(parameter.name)
        else:
            yield f"{about} defaults to {parameter.default!r}"
    yield f"{name} requires ({', '.join(required)})"


def command_facts():
    context = click.Context(_group, **_group.context_settings)
    commands = {
        f"sl-int {n}": _group.get_command(context, n) for n in _group.list_commands(context)
    }
    for name, command in {"sl-int": _group, **commands}.items():
        # Click keeps the help option of a command's first call, which may have been a test's.
        command._help_option = None
        parameters = command.get_params(context)
        yield f"{name} requires ({', '.join(p.opts[0] for p in parameters if p.required)})"
        arguments = [p for p in parameters if isinstance(p, click.Argument)]
        for index, argument in enumerate(arguments):
            yield f"{name} has {argument.name} at position {index}, with nargs {argument.nargs}"
        for option in (p for p in parameters if isinstance(p, click.Option)):
            for flag in option.opts:
                yield f"{name} {flag} takes {'no value' if option.is_flag else option.type.name}"
                if not option.is_flag and isinstance(option.default, str | int | float):
                    yield f"{name} {flag} defaults to {option.default}"
                for choice in getattr(option.type, "choices", ()):
                    yield f"{name} {flag} accepts {choice}"


def shape(name, value):
    """The path and type of everything in a JSON value."""
    yield f"{name} can be {type(value).__name__}"
    if isinstance(value, dict):
        for key, inner in value.items():
            yield from shape(f"{name}.{key}", inner)
    elif isinstance(value, list):
        for inner in value:
            yield from shape(f"{name}[]", inner)


def json_facts():
    with tempfile.TemporaryDirectory() as folder:
        sat, *_ = write(Path(folder), **FILES)
        for entry in json_lines(sl_int("check", "--json", "--engine", "cefa", folder)):
            yield from shape(f"check --json: {entry['verdict']}", entry)
        for name, *arguments in (
            ("run", "s=bb", "n=0", "b=true"),
            ("run", "s=c", "n=0", "b=true"),
            ("witnesses", "-n", 1),
        ):
            [entry] = json_lines(sl_int(name, "--json", sat, *arguments))
            yield from shape(f"{name} --json: line", entry)


def editor_facts():
    root = Path(slint_server.__file__).parents[2]
    manifest = json.loads((root / "vscode-extension/package.json").read_text(encoding="utf-8"))
    contributes = manifest["contributes"]
    yield from (f"VS Code has the command {each['command']}" for each in contributes["commands"])
    with Editor() as editor:
        yield from (f"the server offers {capability}" for capability in editor.capabilities)
        for command in editor.capabilities["executeCommandProvider"]["commands"]:
            yield f"the server has the command {command}"
        buffer = editor.open(SAT)
        yield from shape("sl-int/status: params", buffer.status(lambda s: s["state"] == "done"))
        for name, line in (("explain", 7), ("showWitness", 6), ("nextWitness", 0)):
            yield from shape(f"sl-int.{name}: result", buffer.command(name, line=line))
        buffer.close()

        def is_refused(key, value):
            since = len(editor.log)
            editor.configure(**{key.removeprefix("sl-int."): value})
            buffer.request("foldingRange")
            return any(key in sent["message"] for sent in editor.sent("window/showMessage", since))

        for key, setting in contributes["configuration"]["properties"].items():
            yield f"the setting {key} is a {setting['type']}, by default {setting['default']!r}"
            if is_refused(key, []):  # Only a setting that the server reads can be wrong.
                for value in setting.get("enum", [setting["default"]]):
                    if not is_refused(key, value):
                        yield f"the server takes {key} = {value!r}"


def facts():
    return {*python_facts(), *command_facts(), *json_facts(), *editor_facts()}


if __name__ == "__main__":
    print("\n".join(sorted(facts())))
