"""The operators on strings, integers and Booleans."""

from slint_dsl.slint.lowering import languages
from slint_dsl.slint.lowering.frame import Frame
from slint_dsl.slint.lowering.values import (
    UNKNOWN,
    Equation,
    Lowered,
    Meaning,
    Operand,
    combined,
    described,
    expect,
    joined,
    negated,
    wrong_type,
)
from slint_dsl.slint.syntax import tree
from slint_dsl.source.diagnostics import SourceError, Span, error, rewrite
from slint_engine import constructors
from slint_engine import terms as t
from slint_engine.terms import Sort, build


def prefix(frame: Frame, node: tree.Prefix, operand: Operand) -> Meaning:
    if node.operator == "not":
        return negated(expect(operand, Sort.BOOL, "`not`"))
    if node.operator == "~":
        return languages.combine("~", [operand], node.span)
    value = expect(operand, Sort.INT, "`-`")
    return frame.folder.result(build.scale(-1, value.term), [value], node.span)


def chain(frame: Frame, node: tree.Chain, operands: list[Operand]) -> Meaning:
    match operator := node.operators[0]:
        case "and" | "or" | "==>":
            return _connective(operator, operands)
        case "==" | "!=":
            equal = _equality(frame, node, *operands)
            return equal if operator == "==" else negated(equal)
        case "<" | "<=" | ">" | ">=":
            return _order(frame, node, operands)
        case "in" | "not in":
            subject = expect(operands[0], Sort.STRING, f"`{operator}`")
            member = languages.test(frame, node.span, subject, operands[1], f"`{operator}`")
            return member if operator == "in" else negated(member)
        case "|" | "&":
            return languages.combine(operator, operands, node.span)
        case "*" | "%":
            return _product(frame, node, operands)
    return _additive(frame, node, operands)


def _connective(operator: str, operands: list[Operand]) -> Lowered:
    parts = [expect(operand, Sort.BOOL, f"`{operator}`") for operand in operands]
    if operator == "==>":
        parts = [*map(negated, parts[:-1]), parts[-1]]
    connect = build.all_of if operator == "and" else build.any_of
    return combined(connect(*[part.term for part in parts]), parts)


def _equality(frame: Frame, node: tree.Chain, first: Operand, second: Operand) -> Lowered:
    user = f"`{node.operators[0]}`"
    for side, meaning in (first, second):
        if meaning is not None and not isinstance(meaning, Lowered):
            raise wrong_type(side, f"{user} compares values", meaning, "to match it, use `in`")
    left, right = first.meaning, second.meaning
    if not (isinstance(left, Lowered) and isinstance(right, Lowered)):
        return UNKNOWN[Sort.BOOL]
    sort = left.term.sort
    if sort is not right.term.sort:
        message = f"{user} cannot compare {described(left)} with {described(right)}"
        raise SourceError(error(node.span, "type", message))
    equal = frame.folder.result(t.Equal(left.term, right.term), (left, right), node.span)
    if sort is Sort.BOOL:
        either = joined([left.if_true, left.if_false, right.if_true, right.if_false])
        return equal._replace(if_true=either, if_false=either)
    if sort is Sort.STRING and not (left.constant or right.constant):
        equation = Equation(node.span, left.term, right.term, inlined=frame.in_function)
        return equal._replace(if_true=frozenset([equation]))
    return equal


def _order(frame: Frame, node: tree.Chain, operands: list[Operand]) -> Lowered:
    operator = node.operators[0]
    values = [expect(operand, Sort.INT, f"`{operator}`") for operand in operands]
    low, high = values if operator[0] == "<" else values[::-1]
    compare = build.at_most if operator.endswith("=") else build.less_than
    return frame.folder.result(compare(low.term, high.term), values, node.span)


def _additive(frame: Frame, node: tree.Chain, operands: list[Operand]) -> Meaning:
    joins = node.operators.count("++")
    if joins == len(node.operators):
        if not all(isinstance(meaning, Lowered) for _, meaning in operands):
            return languages.combine("++", operands, node.span)
        values = [expect(operand, Sort.STRING, "`++`") for operand in operands]
        return frame.folder.result(build.concat(*[v.term for v in values]), values, node.span)
    _refuse_plus_on_strings(frame, node, operands)
    if joins:
        message = "`++` joins strings, while `+` and `-` are for integers: they cannot be mixed"
        raise SourceError(error(node.span, "type", message))
    users = [node.operators[0], *node.operators]
    values = [expect(o, Sort.INT, f"`{user}`") for o, user in zip(operands, users, strict=True)]
    signs = [1] + [1 if operator == "+" else -1 for operator in node.operators]
    total = build.linear(zip(signs, [value.term for value in values], strict=True))
    return frame.folder.result(total, values, node.span)


def _refuse_plus_on_strings(frame: Frame, node: tree.Chain, operands: list[Operand]) -> None:
    strings = [isinstance(m, Lowered) and m.term.sort is Sort.STRING for _, m in operands]
    for i, operator in enumerate(node.operators):
        if operator == "+" and strings[i] and strings[i + 1]:
            start, end = operands[i].node.span.end, operands[i + 1].node.span.start
            plus = frame.text.index("+", start)
            span = Span(plus, plus + 1) if frame.text[start:end].strip() == "+" else node.span
            fixes = () if span is node.span else rewrite(span, "++")
            message = "`+` adds integers; join strings with `++`"
            raise SourceError(error(span, "type", message, fixes=fixes))


def _product(frame: Frame, node: tree.Chain, operands: list[Operand]) -> Lowered:
    left = expect(operands[0], Sort.INT, f"`{node.operators[0]}`")
    for operator, operand in zip(node.operators, operands[1:], strict=True):
        right = expect(operand, Sort.INT, f"`{operator}`")
        span = Span(node.span.start, operand.node.span.end)
        if operator == "*":
            term = _times(left, right, span)
        else:
            term = _remainder(left, right, operand.node.span)
        left = frame.folder.result(term, (left, right), span)
    return left


def _times(left: Lowered, right: Lowered, span: Span) -> t.Term:
    if not (left.constant or right.constant):
        message = "`*` needs a constant on one side, but both of these depend on an input"
        raise SourceError(error(span, "type", message))
    factor, other = (left, right) if left.constant else (right, left)
    if isinstance(factor.term, t.Number):
        return build.scale(factor.term.value, other.term)
    return factor.term


def _remainder(left: Lowered, right: Lowered, span: Span) -> t.Term:
    if not right.constant:
        flaw = "this depends on an input"
    elif not isinstance(right.term, t.Number):
        return right.term
    elif right.term.value > 0:
        return constructors.remainder(left.term, right.term.value)
    else:
        flaw = "this is negative" if right.term.value else "this is 0"
    raise SourceError(
        error(span, "type", f"`%` needs a positive constant on its right, but {flaw}")
    )
