"""`sl-int lsp`: the language server."""

import click

from slint_server.worker.process import Worker


@click.command("lsp")
@click.option("--stdio", is_flag=True, expose_value=False, help="Accepted; it is the only mode.")
@click.option("--clientProcessId", hidden=True, expose_value=False)
@click.pass_obj
def command(worker: Worker) -> None:
    """Run the language server on standard input and output."""
    from slint_server.worker.scheduler import Scheduler

    # The worker warms up while the protocol library loads.
    scheduler = Scheduler(worker)
    from slint_server.lsp.serving import serve

    serve(scheduler)
