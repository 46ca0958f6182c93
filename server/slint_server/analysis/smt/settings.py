"""The options of `set-option`."""

from dataclasses import dataclass, field, replace

from slint_server.analysis.answering.options import Options

DEFAULTS = {
    ":diagnostic-output-channel": '"stderr"',
    ":global-declarations": "false",
    ":interactive-mode": "false",
    ":print-success": "false",
    ":produce-assertions": "true",
    ":produce-assignments": "true",
    ":produce-models": "true",
    ":produce-proofs": "false",
    ":produce-unsat-assumptions": "true",
    ":produce-unsat-cores": "true",
    ":random-seed": "0",
    ":regular-output-channel": '"stdout"',
    ":reproducible-resource-limit": "0",
    ":timeout": "0",
    ":verbosity": "0",
    # Switches of other solvers that benchmark files set. They change no meaning.
    ":incremental": "true",
    ":strings-exp": "true",
    ":strings-fmf": "false",
}

CHECKS = ("check-sat", "check-sat-assuming")

_SOLVING = (*CHECKS, "get-unsat-assumptions", "get-unsat-core")
_FIXED = (":produce-proofs", ":reproducible-resource-limit")
_CHANNELS = ('"stdout"', '"stderr"')
_LONGEST_TIMEOUT = 10**12


@dataclass(frozen=True)
class Settings:
    """The value of each option, as SMT-LIB text."""

    values: dict[str, str] = field(default_factory=DEFAULTS.copy)

    def changed(self, keyword: str, value: str) -> "Settings | None":
        """`None` if the option, or this value of it, is not supported."""
        default = DEFAULTS.get(keyword)
        if default is None or (keyword in _FIXED and value != default):
            return None
        if default in _CHANNELS and value not in _CHANNELS:
            return None
        return Settings(self.values | {keyword: value})

    def options_for(self, command: str | None, options: Options) -> Options:
        """As in z3, `:timeout` limits only the commands that solve: it never costs an assertion."""
        milliseconds = min(int(self.values[":timeout"]), _LONGEST_TIMEOUT)
        if milliseconds and command in _SOLVING:
            return replace(options, timeout=milliseconds / 1000)
        return options

    @property
    def prints_success(self) -> bool:
        return self.values[":print-success"] == "true"

    @property
    def responds_on_stdout(self) -> bool:
        return self.values[":regular-output-channel"] == '"stdout"'

    @property
    def warns_on_stdout(self) -> bool:
        """A client that asks for `success` takes each line for a response, so it gets no others."""
        return self.values[":diagnostic-output-channel"] == '"stdout"' and not self.prints_success
