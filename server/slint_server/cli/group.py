"""Finds the subcommand, and turns whatever ends it into an exit status."""

import os
import sys
from importlib import import_module

import click

from slint_server.cli import console
from slint_server.worker.process import Worker

_COMMANDS = ("check", "explain", "run", "witnesses", "format", "smt", "convert", "lsp")

_INTERRUPTED = 130
_PIPE_CLOSED = 141


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in _COMMANDS:
            return None
        command: click.Command = import_module(f"{__package__}.{cmd_name}").command
        return command

    def resolve_command(
        self, ctx: click.Context, args: list[str]
    ) -> tuple[str | None, click.Command | None, list[str]]:
        if args[0] not in _COMMANDS and not args[0].startswith("-") and not ctx.resilient_parsing:
            ctx.fail(f"No such command {args[0]!r}. The commands are {', '.join(_COMMANDS)}.")
        return super().resolve_command(ctx, args)

    def invoke(self, ctx: click.Context) -> None:
        # Click would answer both of these with status 1, which here means `unsat`.
        try:
            try:
                super().invoke(ctx)
            finally:
                sys.stdout.flush()
        except KeyboardInterrupt:
            raise SystemExit(_INTERRUPTED) from None
        except BrokenPipeError:
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            raise SystemExit(_PIPE_CLOSED) from None


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="sl-int", message="%(prog)s %(version)s")
def _group() -> None:
    """Decides questions about string-handling code, written in .slint, Python or SMT-LIB."""


def dispatch(worker: Worker) -> int:
    """Runs the command line. A command gets `worker` as its context's object."""
    console.prepare()
    sys.set_int_max_str_digits(0)
    try:
        status: int | None = _group.main(prog_name="sl-int", obj=worker, standalone_mode=False)
    except click.exceptions.NoArgsIsHelpError as error:
        error.show()
        status = 2
    except click.ClickException as error:
        console.complain(error.format_message())
        status = 2
    except click.Abort:
        status = _INTERRUPTED
    except OSError as error:
        console.complain(error.strerror or str(error))
        status = 2
    return status or 0
