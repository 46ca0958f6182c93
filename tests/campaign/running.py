"""Shares the problems of a campaign among processes, and counts what became of them."""

import math
from collections import Counter
from concurrent.futures import FIRST_COMPLETED, ThreadPoolExecutor, wait
from itertools import count
from time import monotonic

from tests.campaign.isolation import Isolated, LostError
from tests.campaign.trials import CHECKS, FAULT, Trial, drawn, trial
from tests.clocks import processor_clock, replaced_clock

_PATIENCE = 120
"""Seconds for one problem. Every question has a far shorter limit, so to need them is to hang."""


def schedule(names, first_seed):
    """Each check with the seeds from `first_seed` on, mixed by their shares, without end."""
    seeds = {name: count(first_seed) for name in names}
    for round_ in count():
        due = [name for name in names if round_ % CHECKS[name].period == 0]
        for turn in range(max(CHECKS[name].share for name in names)):
            yield from ((name, next(seeds[name])) for name in due if turn < CHECKS[name].share)


def trials(problems, *, jobs, seconds=math.inf, shrinking_seconds=20):
    """The trial of each of `problems` that starts within `seconds`, as they finish."""
    deadline = monotonic() + seconds
    workers = [Isolated(__name__) for _ in range(jobs)]
    idle, busy = list(workers), {}
    with ThreadPoolExecutor(jobs) as threads:
        try:
            while True:
                while idle and monotonic() < deadline and (problem := next(problems, None)):
                    worker = idle.pop()
                    busy[threads.submit(_in_worker, worker, *problem, shrinking_seconds)] = worker
                if not busy:
                    return
                for future in wait(busy, return_when=FIRST_COMPLETED).done:
                    idle.append(busy.pop(future))
                    yield future.result()
        finally:
            for worker in workers:
                worker.close()


def _in_worker(worker, name, seed, shrinking_seconds):
    started = monotonic()
    try:
        seconds = _PATIENCE + 4 * shrinking_seconds
        return worker.call(_trial_in_processor_time, name, seed, shrinking_seconds, seconds=seconds)
    except LostError as error:
        report = f"{error}\nin\n{CHECKS[name].show(drawn(name, seed))}"
        return Trial(name, seed, FAULT, monotonic() - started, report)


def _trial_in_processor_time(*arguments):
    with replaced_clock(processor_clock()):
        return trial(*arguments)


def summary(finished):
    """A line for each check, and one for all of them."""
    lines = [f"{'check':<22}{'problems':>9}{'faults':>7}{'seconds':>8}  outcomes"]
    groups = {name: [x for x in finished if x.check == name] for name in CHECKS}
    for name, group in {**groups, "all": finished}.items():
        if group:
            outcomes = Counter(x.outcome for x in group)
            faults, seconds = outcomes.pop(FAULT, 0), sum(x.seconds for x in group)
            listed = ", ".join(f"{number} {outcome}" for outcome, number in outcomes.most_common())
            lines.append(f"{name:<22}{len(group):>9}{faults:>7}{seconds:>8.0f}  {listed}")
    return "\n".join(lines)
