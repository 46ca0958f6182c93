"""Jobs that misbehave, to try the worker's backstops."""

import os
import time
from dataclasses import dataclass, field

from slint_engine.support import budget
from slint_server.analysis.answering.options import Options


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
