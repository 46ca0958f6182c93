"""One call of a built-in, as its lowering sees it."""

from dataclasses import dataclass, field

from slint_dsl.slint.builtins.entry import Builtin
from slint_dsl.slint.syntax import tree
from slint_dsl.slint.values import fragment
from slint_dsl.slint.values.frame import Frame, Stop
from slint_dsl.slint.values.lowered import Lowered, Operand
from slint_dsl.source.diagnostics import Fix, SourceError, Span, error
from slint_engine.terms import FALSE, Term


@dataclass
class Call:
    """The place and the arguments of a call, with the means to refuse it or to make it stop."""

    frame: Frame
    node: tree.Call
    builtin: Builtin
    operands: list[Operand]
    values: list[Lowered] = field(default_factory=list)
    """The arguments that are values, rather than languages or lambdas."""
    always_stops: bool = False

    @property
    def name(self) -> str:
        """In backticks, for a message."""
        return f"`{self.builtin.name}`"

    def span_of(self, argument: int) -> Span:
        return self.operands[argument].node.span

    def refusal(
        self, argument: int, code: str, message: str, fixes: tuple[Fix, ...] = ()
    ) -> SourceError:
        """The error to raise about an argument, counted from 0."""
        return SourceError(error(self.span_of(argument), code, message, fixes=fixes))

    def stop_unless(self, condition: Term) -> None:
        """Makes the call stop where `condition`, a term over its arguments, is false."""
        passes = self.frame.folder.result(condition, self.values, self.node.span)
        self.frame.stops.append(Stop(self.node.span, self.builtin.name, passes))
        self.always_stops |= passes.term is FALSE

    def value(self, term: Term) -> Lowered:
        """`term` as the result, computed if it is constant. The fragment is not asked."""
        value = self.frame.folder.result(term, self.values, self.node.span)
        return value._replace(is_list=True) if self.builtin.result == "list" else value

    def outside_fragment(self, what: str, argument: int | None = None) -> None:
        """Warns that `what` is outside the fragment, at an argument or else at the whole call."""
        span = self.node.span if argument is None else self.span_of(argument)
        self.frame.diagnostics.append(fragment.outside(span, what))
