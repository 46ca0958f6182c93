"""Calls functions in another process, which is killed if it overruns and replaced if it dies."""

import multiprocessing
from contextlib import suppress

import psutil

_SECONDS_TO_START = 60


class LostError(Exception):
    """The process did not answer."""


class Isolated:
    def __init__(self, *modules):
        """`modules` are imported before any call is timed."""
        self._modules = modules
        self._process = None

    def call(self, function, *arguments, seconds):
        if self._process is None:
            context = multiprocessing.get_context("spawn")
            self._pipe, theirs = context.Pipe()
            self._process = context.Process(target=_serve, args=(theirs, self._modules))
            self._process.start()
            theirs.close()
            self._receive(_SECONDS_TO_START)
        self._pipe.send((function, arguments))
        return self._receive(seconds)

    def _receive(self, seconds):
        try:
            if self._pipe.poll(seconds):
                return self._pipe.recv()
            problem = f"no answer within {seconds:g} s"
        except (EOFError, OSError):
            problem = "the process died"
        self.close()
        raise LostError(problem)

    def close(self):
        process, self._process = self._process, None
        if process is not None:
            with suppress(psutil.Error):
                for child in psutil.Process(process.pid).children(recursive=True):
                    child.kill()
            process.kill()
            process.join()


def _serve(pipe, modules):
    with suppress(EOFError, BrokenPipeError, KeyboardInterrupt):
        for module in modules:
            __import__(module)
        pipe.send(None)
        while True:
            function, arguments = pipe.recv()
            pipe.send(function(*arguments))
