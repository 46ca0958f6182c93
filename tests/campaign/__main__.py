"""The soundness campaign's command: `python -m tests.campaign`."""

import math
import sys
from contextlib import ExitStack, closing
from itertools import islice
from pathlib import Path

import click

from tests.campaign import verdicts
from tests.campaign.running import schedule, summary, trials
from tests.campaign.trials import CHECKS, FAULT

_POSITIVE = click.IntRange(min=1)


@click.command()
@click.argument("checks", nargs=-1, type=click.Choice(list(CHECKS)), metavar="[CHECK]...")
@click.option("--seed", default=0, show_default=True, help="Of each check's first problem.")
@click.option("--seconds", type=_POSITIVE, help="Start no problem after this.  [default: 60]")
@click.option("--count", type=_POSITIVE, help="How many problems, of all the checks together.")
@click.option("--jobs", type=_POSITIVE, default=1, show_default=True, help="How many processes.")
@click.option("--shrink", default=20, show_default=True, help="Seconds to shrink each fault.")
@click.option(
    "--max-faults", type=_POSITIVE, default=10, show_default=True, help="Stop after these."
)
@click.option(
    "--record",
    type=click.Path(dir_okay=False, path_type=Path),
    help="Write each outcome here, for `python -m tests.campaign.verdicts compare`.",
)
def main(checks, seed, seconds, count, jobs, shrink, max_faults, record):
    """Looks for wrong answers in random problems. Exits with 1 if it finds a fault."""
    problems = islice(schedule(list(dict.fromkeys(checks or CHECKS)), seed), count)
    seconds = seconds or (math.inf if count else 60)
    finished, faults = [], 0
    with ExitStack() as stack:
        try:
            add = stack.enter_context(verdicts.recording(record)) if record else lambda _: None
        except OSError as error:
            raise click.FileError(str(record), error.strerror) from None
        stack.callback(lambda: click.echo(summary(finished)))
        run = trials(problems, jobs=jobs, seconds=seconds, shrinking_seconds=shrink)
        for trial in stack.enter_context(closing(run)):
            finished.append(trial)
            add(trial)
            if trial.outcome == FAULT:
                again = f"python -m tests.campaign {trial.check} --seed {trial.seed} --count 1"
                click.echo(f"{FAULT} at problem {len(finished)} ({again})\n{trial.report}\n")
                if (faults := faults + 1) == max_faults:
                    break
    sys.exit(bool(faults))


main.help += f"\n\nThe checks, all unless some are named: {', '.join(CHECKS)}."

if __name__ == "__main__":
    main()
