"""`sl-int lsp`: the language server."""

import click

from slint_server.worker.process import Worker


@click.command("lsp")
@click.option("--stdio", is_flag=True, expose_value=False, help="Accepted; it is the only mode.")
@click.option("--clientProcessId", hidden=True, expose_value=False)
def command() -> None:
    """Run the language server on standard input and output."""
    # The worker starts first, so that it is ready by the time the protocol library is loaded.
    with Worker() as worker:
        from slint_server.lsp.serving import serve

        serve(worker)
