"""The commands of `workspace/executeCommand`. Each takes `[{"uri": …, "line": …}]`."""

from collections.abc import Awaitable, Callable
from typing import Any, TypeAlias

from lsprotocol import types
from pygls.exceptions import JsonRpcInvalidParams

from slint_dsl.python.claims import Claim
from slint_server.analysis.answering.findings import Question
from slint_server.lsp import choosing, explaining, fixing, solving, witnessing
from slint_server.lsp.files import OpenFile
from slint_server.lsp.python import commands as python
from slint_server.lsp.server import Server
from slint_server.lsp.targets import Target

CHECK = "sl-int.check"
CHECK_LONGER = "sl-int.checkLonger"
CANCEL = "sl-int.cancel"
EXPLAIN = "sl-int.explain"
NEXT_WITNESS = "sl-int.nextWitness"
SHOW_WITNESS = "sl-int.showWitness"
SHOW_RUN = "sl-int.showRun"
CHOOSE_RUN = "sl-int.chooseRun"
APPLY_FIX = "sl-int.applyFix"

_Command: TypeAlias = Callable[[Server, Target], Awaitable[object]]


async def _check(server: Server, target: Target) -> None:
    solving.solve(server, target.document)


async def _check_longer(server: Server, target: Target) -> None:
    solving.solve_longer(server, target.document)


async def _cancel(server: Server, target: Target) -> None:
    solving.cancel(server, target.document)


_COMMANDS: dict[str, _Command] = {
    CHECK: _check,
    CHECK_LONGER: _check_longer,
    CANCEL: _cancel,
    EXPLAIN: explaining.explain,
    NEXT_WITNESS: witnessing.next_witness,
    SHOW_WITNESS: witnessing.show_witness,
    SHOW_RUN: choosing.show_run,
    CHOOSE_RUN: choosing.choose_run,
    APPLY_FIX: fixing.apply_fix,
}
_FOR_PYTHON: dict[str, Callable[[Server, python.Target], Awaitable[object]]] = {
    CHECK: python.check,
    CHECK_LONGER: python.check_longer,
    CANCEL: python.cancel,
    EXPLAIN: python.explain,
    NEXT_WITNESS: python.next_witness,
    SHOW_WITNESS: python.show_witness,
    SHOW_RUN: python.show_run,
    CHOOSE_RUN: python.choose_run,
}


def register(server: Server) -> None:
    for name, command in _COMMANDS.items():
        server.command(name)(command)  # This puts the name among the server's capabilities.
    server.feature(types.WORKSPACE_EXECUTE_COMMAND)(_execute)


def invocation(
    title: str, name: str, document: OpenFile, question: Question | Claim | None = None
) -> types.Command:
    """A command on one question or on the file, for a lens or a code action."""
    # Clients drop what such a command returns, so the server has to show it.
    argument: dict[str, Any] = {"uri": document.uri, "show": True}
    if isinstance(question, Claim) or (question and question.kind != "file"):
        start = document.snapshot.position(question.span.start)
        argument |= {"line": start.line, "character": start.character}
    return types.Command(title=title, command=name, arguments=[argument])


async def _execute(server: Server, params: types.ExecuteCommandParams) -> object:
    if params.command not in _COMMANDS:
        raise JsonRpcInvalidParams(f"there is no command {params.command}")
    arguments = params.arguments or ()
    if len(arguments) != 1 or not isinstance(given := arguments[0], dict):
        raise JsonRpcInvalidParams('expected the arguments [{"uri": …, "line": …}]')
    line, character = given.get("line"), given.get("character")
    if not all(n is None or (type(n) is int and 0 <= n < 2**31) for n in (line, character)):
        raise JsonRpcInvalidParams("a line or a character is a whole number, counted from 0")
    uri, show = given.get("uri"), given.get("show") is True
    document = server.python_documents.get(uri) if isinstance(uri, str) else None
    if document and params.command in _FOR_PYTHON:
        target = python.Target(document, line, show, given.get("shown") is True)
        return await _FOR_PYTHON[params.command](server, target)
    return await _COMMANDS[params.command](
        server, Target(server.document(uri), line, character, show, given)
    )
