"""The commands of `workspace/executeCommand`. Each takes `[{"uri": …, "line": …}]`."""

from collections.abc import Awaitable, Callable, Sequence
from typing import Any, TypeAlias

from lsprotocol import types
from pygls.exceptions import JsonRpcInvalidParams

from slint_server.analysis.answering.findings import Question
from slint_server.lsp import choosing, explaining, fixing, solving, witnessing
from slint_server.lsp.document import Document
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


def register(server: Server) -> None:
    for name, command in _COMMANDS.items():
        server.command(name)(command)  # This puts the name among the server's capabilities.
    server.feature(types.WORKSPACE_EXECUTE_COMMAND)(_execute)


def invocation(
    title: str, name: str, document: Document, question: Question | None = None
) -> types.Command:
    """A command on one question or on the file, for a lens or a code action."""
    # Clients drop what such a command returns, so the server has to show it.
    argument: dict[str, Any] = {"uri": document.uri, "show": True}
    if question and question.kind != "file":
        start = document.snapshot.position(question.span.start)
        argument |= {"line": start.line, "character": start.character}
    return types.Command(title=title, command=name, arguments=[argument])


async def _execute(server: Server, params: types.ExecuteCommandParams) -> object:
    if params.command not in _COMMANDS:
        raise JsonRpcInvalidParams(f"there is no command {params.command}")
    return await _COMMANDS[params.command](server, _target(server, params.arguments or ()))


def _target(server: Server, arguments: Sequence[Any]) -> Target:
    if len(arguments) != 1 or not isinstance(given := arguments[0], dict):
        raise JsonRpcInvalidParams('expected the arguments [{"uri": …, "line": …}]')
    line, character = given.get("line"), given.get("character")
    if not all(n is None or (type(n) is int and 0 <= n < 2**31) for n in (line, character)):
        raise JsonRpcInvalidParams("a line or a character is a whole number, counted from 0")
    document = server.document(given.get("uri"))
    return Target(document, line, character, given.get("show") is True, given)
