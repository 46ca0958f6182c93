"""Jobs that misbehave, to try the worker's backstops."""

import os
import time
from dataclasses import dataclass, field, replace

from slint_engine.support import budget
from slint_server.analysis.answering.options import Options
from slint_server.analysis.python.jobs import CheckClaims


@dataclass(frozen=True)
class Mishap:
    kind: str
    options: Options = field(default_factory=Options)

    def run(self, bench, tell):
        print("stray output must not harm the pipe")
        tell("begun")
        hoard = []
        while True:
            match self.kind:
                case "none":
                    return os.getpid()
                case "crash":
                    os._exit(1)
                case "bug":
                    raise KeyError("oops")
                case "swell":
                    hoard.append(b"x" * 5_000_000)
                case "work":
                    budget.check()
            time.sleep(0.01)


class FatalClaims(CheckClaims):
    """The worker dies when it comes to a claim whose name says so."""

    def run(self, bench, tell):
        for name in self.only:
            if "fatal" in name:
                os._exit(1)
            CheckClaims.run(replace(self, only=(name,)), bench, tell)
