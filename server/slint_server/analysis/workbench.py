"""What the solving side keeps from one job to the next."""

from typing import NamedTuple

from slint_dsl.program import Program
from slint_dsl.slint.compiler import Compilation, compile_source
from slint_dsl.source.sources import Sources
from slint_engine.incremental.cache import Cache
from slint_engine.support.recent import Recent
from slint_server.analysis.answering.options import Engine
from slint_server.analysis.answering.replay import Memory

_MOST_OUTCOMES = 10_000
_MOST_COMPILATIONS = 2


class Loaded(NamedTuple):
    """A program without errors, and the cache through which its questions are solved."""

    compilation: Compilation
    program: Program
    cache: Cache


class Workbench:
    """The last compilations, the solver's caches, and the outcomes of replayed steps.

    It does no work of its own: each kind of work is a class in `jobs`, which is handed this.
    """

    def __init__(self) -> None:
        self.outcomes: Memory = Recent(_MOST_OUTCOMES)
        self._caches: dict[Engine, Cache] = {}
        # Besides saving time, these keep the terms alive that the next version will share.
        self._compilations: dict[tuple[str | None, str], Compilation] = {}

    def compile(self, sources: Sources) -> Compilation:
        """Compiles again only if the text, or a file that it imports, has changed."""
        key = sources.path, sources.text
        compilation = self._compilations.pop(key, None)
        if compilation is None or not sources.still_has(compilation.files):
            versions = [x for x in self._compilations.values() if x.sources.path == sources.path]
            compilation = compile_source(sources, versions[-1].parsed if versions else None)
        self._compilations[key] = compilation
        if len(self._compilations) > _MOST_COMPILATIONS:
            del self._compilations[next(iter(self._compilations))]
        return compilation

    def load(self, sources: Sources, engine: Engine) -> Loaded:
        """Raises `ValueError` if the sources have errors."""
        compilation = self.compile(sources)
        if compilation.program is None:
            raise ValueError("the text has errors")
        return Loaded(compilation, compilation.program, self.cache(engine))

    def cache(self, engine: Engine) -> Cache:
        """Each engine has its own, so that `cefa` never reports what another solver found."""
        if engine not in self._caches:
            self._caches[engine] = Cache(engine)
        return self._caches[engine]

    def forget(self) -> None:
        """Drops all that was solved, so that the next witnesses do not depend on earlier ones."""
        self._caches.clear()
        self.outcomes = Recent(_MOST_OUTCOMES)
