"""Tables of models by name."""

from collections.abc import Callable
from typing import Any, TypeVar

F = TypeVar("F", bound=Callable[..., Any])


class Methods(dict[str, Callable[..., Any]]):
    """Each takes the machine, the receiver if it is a method, and Python's own parameters."""

    def add(self, model: F) -> F:
        """Enters it by its name, less the underscores at either end that keep that private."""
        self[model.__name__.strip("_")] = model
        return model
