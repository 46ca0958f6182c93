"""The commands `sl-int.showRun` and `sl-int.chooseRun`, which change the run that is shown."""

from lsprotocol import types

from slint_server.analysis.answering.findings import Question
from slint_server.lsp.document import Document
from slint_server.lsp.publishing import publish
from slint_server.lsp.runs import choose, runs_of
from slint_server.lsp.server import Server
from slint_server.lsp.solving import answered
from slint_server.lsp.targets import Target
from slint_server.lsp.witnessing import run_at

_MOST_CHOICES = 20


def show(server: Server, document: Document, question: Question) -> None:
    choose(document, question)
    publish(server, document)


async def show_run(server: Server, target: Target) -> None:
    solution = await answered(server, target.document, target.questions)
    if (found := run_at(server, target, solution)) and found.question:
        show(server, target.document, found.question)


async def choose_run(server: Server, target: Target) -> None:
    """Asks the user which."""
    document = target.document
    solution = await answered(server, document, target.questions)
    runs = {each.caption: each.question for each in runs_of(document)}
    picked = await ask_for_run(server, list(runs))
    if picked and document.solution is solution and (question := runs.get(picked)):
        show(server, document, question)


async def ask_for_run(server: Server, captions: list[str]) -> str | None:
    if not captions:
        server.notify_user("There is no run to show.")
        return None
    items = [types.MessageActionItem(caption) for caption in captions[:_MOST_CHOICES]]
    asking = types.ShowMessageRequestParams(types.MessageType.Info, "Show the values for", items)
    picked = await server.window_show_message_request_async(asking)
    return picked.title if picked else None
