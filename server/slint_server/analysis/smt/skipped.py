"""Which answers can still be given after text that was not carried out.

If it may have been an assertion, the stack holds too little, and `sat` may be wrong until that
level is popped. If it may have been a `push`, `pop` or `reset`, either answer may be wrong until
the next reset. So it may after a failed definition of a name such as `str.reverse`, since the name
then silently keeps the meaning that another solver gives it.
"""

from collections.abc import Sequence
from difflib import get_close_matches

from slint_dsl.smtlib.context import Context
from slint_dsl.smtlib.extensions import EXTRA_OPERATORS
from slint_dsl.smtlib.literals import symbol_name
from slint_dsl.smtlib.reader import TOKEN, Group
from slint_dsl.smtlib.theory import OPERATORS
from slint_engine.support.interning import postorder
from slint_engine.terms.result import Result

_STACK_COMMANDS = ("push", "pop", "reset", "reset-assertions")
_BINDERS = ("let", "!", "as", "forall", "exists")


class Skipped:
    """What the errors so far may have cost the assertion stack of `context`."""

    def __init__(self, context: Context) -> None:
        self._context = context
        self._assertion_at: int | None = None
        """The lowest level at which an assertion may be missing."""
        self._doubt: str | None = None
        """Why neither answer can be given."""

    def note_stray_text(self, text: str) -> bool:
        """Text between commands, as a missing `(` leaves it. Tells whether anything may be lost."""
        words = [token for token in TOKEN.findall(text) if token[0] not in '";)']
        return self._note(words, any(map(self._may_start_assertion, words)))

    def note_command(self, command: Group, *, is_refused: bool = True) -> bool:
        """A command that failed. With a `)` missing, it may have swallowed others.

        `is_refused` is false if a limit stopped it. Tells whether anything may be lost.
        """
        groups = postorder(
            [command], lambda group: [x for x in group.items if isinstance(x, Group)]
        )
        inner = [group.head or "" for group in groups if group is not command]
        if command.head is None:
            return self._note(inner, bool(command.items))
        for name in _names_declared(command):
            if name in EXTRA_OPERATORS and name not in self._context.symbols.entries:
                self._doubt = f"the definition of `{name}` could not be read"
        heads = inner if is_refused else [command.head]
        return self._note(heads, "assert" in inner or self._may_start_assertion(command.head))

    def note_success(self, command: Group) -> None:
        if command.head in ("reset", "reset-assertions"):
            self._assertion_at = self._doubt = None
        elif self._assertion_at is not None and self._context.depth < self._assertion_at:
            self._assertion_at = None

    def trusted(self, result: Result) -> Result:
        """`result`, or `unknown` if what was skipped could change it."""
        if self._doubt and result.verdict != "unknown":
            return Result(verdict="unknown", reason=self._doubt)
        if self._assertion_at is not None and result.verdict == "sat":
            return Result(verdict="unknown", reason="an assertion could not be read")
        return result

    def _may_start_assertion(self, word: str) -> bool:
        """`assert`, perhaps misspelled, or the start of a term that has lost its `assert`."""
        name = symbol_name(word)
        terms = (OPERATORS, EXTRA_OPERATORS, _BINDERS, self._context.symbols.entries)
        return any(name in names for names in terms) or (
            not name.startswith(("get-", "reset"))
            and bool(get_close_matches(name[:40].lower(), ["assert", "assert-soft"], cutoff=0.7))
        )

    def _note(self, heads: Sequence[str], has_assertion: bool) -> bool:
        declared = self._context.symbols.entries
        moves_stack = any(head in _STACK_COMMANDS and head not in declared for head in heads)
        if moves_stack:
            self._doubt = "a `push`, `pop` or `reset` could not be read"
        if has_assertion and self._assertion_at is None:
            self._assertion_at = self._context.depth
        return moves_stack or has_assertion


def _names_declared(command: Group) -> list[str]:
    match command.items:
        case ["define-funs-rec", Group(signatures), *_]:
            return [symbol_name(x.head) for x in signatures if isinstance(x, Group) and x.head]
        case [str(head), str(name), *_] if head.startswith(("declare-", "define-")):
            return [symbol_name(name)]
    return []
