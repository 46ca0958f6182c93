"""The settings under the prefix `sl-int`."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any, Literal, TypeAlias, get_args

from slint_server.analysis.answering.options import Options

SECTION = "sl-int"

SolveOn: TypeAlias = Literal["save", "change", "request"]


@dataclass(frozen=True, kw_only=True)
class Settings:
    """The values in force."""

    options: Options = field(default_factory=Options)
    solve_on: SolveOn = "save"
    inlay_hints: bool = True
    python: str = ""
    """The executable whose packages Python claims call into, if not the default one."""

    def updated(self, given: object) -> tuple["Settings", list[str]]:
        """These settings with the `given` ones, and a complaint about each that is left out."""
        settings, complaints = self, []
        for key, value in _flattened(given).items():
            try:
                settings = settings if value is None else settings._with(key, value)
            except (TypeError, ValueError) as error:
                complaints.append(f"The setting {SECTION}.{key} is ignored: {error}.")
        return settings, complaints

    def _with(self, key: str, value: Any) -> "Settings":
        match key:
            case "timeout" | "engine":
                return replace(self, options=replace(self.options, **{key: value}))
            case "solveOn":
                if value not in get_args(SolveOn):
                    raise ValueError(f'it must be "save", "change" or "request", not {value!r}')
                return replace(self, solve_on=value)
            case "inlayHints":
                if not isinstance(value, bool):
                    raise TypeError(f"it must be true or false, not {value!r}")
                return replace(self, inlay_hints=value)
            case "python":
                if not isinstance(value, str):
                    raise TypeError(f"it must be the path of an executable, not {value!r}")
                return replace(self, python=value)
        return self  # It is one of the client's own.


@dataclass(frozen=True)
class GivenSettings:
    """What the client last sent by each way. A later way overrides an earlier one.

    Each is the whole of what came that way, so a setting that the user removes is gone from it.
    """

    initial: object = None
    """The `initializationOptions`."""
    pushed: object = None
    """With `workspace/didChangeConfiguration`."""
    pulled: object = None
    """In answer to `workspace/configuration`."""

    def settings(self) -> tuple[Settings, list[str]]:
        """The defaults with all these, and a complaint about each value that is left out."""
        settings, complaints = Settings(), []
        for given in (self.initial, self.pushed, self.pulled):
            settings, more = settings.updated(given)
            complaints += more
        return settings, list(dict.fromkeys(complaints))


def _flattened(given: object) -> dict[str, Any]:
    """Clients send a section bare, under its name, or with its name before each key."""
    if not isinstance(given, Mapping):
        return {}
    inner = given.get(SECTION)
    found = {key.removeprefix(f"{SECTION}."): value for key, value in given.items()}
    return found | dict(inner if isinstance(inner, Mapping) else {})
