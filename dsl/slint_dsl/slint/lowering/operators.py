"""The operators on strings, integers and Booleans."""

from slint_dsl.program import Type
from slint_dsl.slint.syntax import tree
from slint_dsl.slint.values import fragment, matching
from slint_dsl.slint.values.frame import Frame
from slint_dsl.slint.values.lowered import (
    UNKNOWN,
    Equation,
    Lowered,
    Meaning,
    Operand,
    all_equations,
    combined,
    described,
    expect,
    has_type,
    negated,
    wrong_type,
)
from slint_dsl.source.diagnostics import Edit, Fix, SourceError, Span, error, hint, rewrite
from slint_dsl.source.suggestions import excerpt
from slint_engine import constructors
from slint_engine import terms as t
from slint_engine.terms import build


def prefix(frame: Frame, node: tree.Prefix, operand: Operand) -> Meaning:
    if node.operator == "not":
        return negated(expect(operand, Type.BOOL, "`not`"))
    if node.operator == "~":
        return matching.combine("~", [operand], node.span)
    value = expect(operand, Type.INT, "`-`")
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
            member = _membership(frame, node, *operands)
            return member if operator == "in" else negated(member)
        case "|" | "&":
            return matching.combine(operator, operands, node.span)
        case "*" | "%":
            return _product(frame, node, operands)
    return _additive(frame, node, operands)


def _connective(operator: str, operands: list[Operand]) -> Lowered:
    parts = [expect(operand, Type.BOOL, f"`{operator}`") for operand in operands]
    if operator == "==>":
        parts = [*map(negated, parts[:-1]), parts[-1]]
    connect = build.all_of if operator == "and" else build.any_of
    return combined(connect(*[part.term for part in parts]), parts)


def _equality(frame: Frame, node: tree.Chain, first: Operand, second: Operand) -> Lowered:
    user = f"`{node.operators[0]}`"
    for side, meaning, _ in (first, second):
        if meaning is not None and not isinstance(meaning, Lowered):
            raise wrong_type(side, f"{user} compares values", meaning, "to match it, use `in`")
    left, right = first.meaning, second.meaning
    if not (isinstance(left, Lowered) and isinstance(right, Lowered)):
        return UNKNOWN[Type.BOOL]
    if left.type is not right.type:
        message = f"{user} cannot compare {described(left)} with {described(right)}"
        raise SourceError(error(node.span, "type", message))
    equal = frame.folder.result(t.Equal(left.term, right.term), (left, right), node.span)
    if left.type is Type.BOOL:
        either = all_equations([left.if_true, left.if_false, right.if_true, right.if_false])
        return equal._replace(if_true=either, if_false=either)
    if left.type is not Type.INT and not (left.constant or right.constant):
        equation = Equation(node.span, left.term, right.term, inlined=frame.in_function)
        return equal._replace(if_true=frozenset([equation]))
    return equal


def _order(frame: Frame, node: tree.Chain, operands: list[Operand]) -> Lowered:
    operator = node.operators[0]
    known = next((operand for operand in operands if operand.meaning), operands[0])
    wanted = Type.STRING if has_type(known, Type.STRING) else Type.INT
    values = [expect(operand, wanted, f"`{operator}`") for operand in operands]
    low, high = [value.term for value in (values if operator[0] == "<" else values[::-1])]
    strict = not operator.endswith("=")
    if wanted is Type.INT:
        compare = build.less_than if strict else build.at_most
        return frame.folder.result(compare(low, high), values, node.span)
    from slint_engine.operations.precedes import Precedes

    term = Precedes(low, high) if strict else build.negation(Precedes(high, low))
    ordered = frame.folder.result(term, values, node.span)
    return fragment.reviewed(frame, ordered, values, node.span, f"each side of `{operator}`")


def _membership(frame: Frame, node: tree.Chain, left: Operand, right: Operand) -> Lowered:
    user = f"`{node.operators[0]}`"
    subject = expect(left, Type.STRING, user)
    if isinstance(whole := right.meaning, Lowered) and whole.is_list:
        from slint_dsl.slint.lowering import list_operators

        return list_operators.membership(frame, node, subject, whole)
    if isinstance(whole, Lowered) and whole.type is Type.STRING:
        _hint_at_containment(frame, node, subject, whole)
    return matching.test(frame, node.span, subject, right, user)


def _hint_at_containment(frame: Frame, node: tree.Chain, part: Lowered, whole: Lowered) -> None:
    """In Python, `a in b` on two strings asks whether `b` contains `a`."""
    if isinstance(whole.term, t.Text) or (whole.is_unknown and not isinstance(part.term, t.Text)):
        return
    left, right = (frame.source(operand.span) for operand in node.operands)
    negative = node.operators[0] == "not in"
    contains = f"{'not ' * negative}contains({right}, {left})"
    equals = f"{left} {'!=' if negative else '=='} {right}"
    message = (
        f"`in` matches the whole string, so this means `{excerpt(equals)}`; "
        f"to look for a part, write `{excerpt(contains)}`"
    )
    fixes = tuple(
        Fix(f"Change to `{excerpt(text)}`", (Edit(node.span, text),)) for text in (contains, equals)
    )
    frame.diagnostics.append(hint(node.span, "in-means-equals", message, fixes=fixes))


def _additive(frame: Frame, node: tree.Chain, operands: list[Operand]) -> Meaning:
    joins = node.operators.count("++")
    if joins == len(node.operators):
        if any(has_type(operand, Type.LIST) for operand in operands):
            from slint_dsl.slint.lowering import list_operators

            return list_operators.concatenation(frame, node, operands)
        if not all(isinstance(operand.meaning, Lowered) for operand in operands):
            return matching.combine("++", operands, node.span)
        values = [expect(operand, Type.STRING, "`++`") for operand in operands]
        return frame.folder.result(build.concat(*[v.term for v in values]), values, node.span)
    _refuse_plus_on_strings(frame, node, operands)
    if joins:
        message = "`++` joins strings, while `+` and `-` are for integers: they cannot be mixed"
        raise SourceError(error(node.span, "type", message))
    users = [node.operators[0], *node.operators]
    values = [expect(o, Type.INT, f"`{user}`") for o, user in zip(operands, users, strict=True)]
    signs = [1] + [1 if operator == "+" else -1 for operator in node.operators]
    total = build.linear(zip(signs, [value.term for value in values], strict=True))
    return frame.folder.result(total, values, node.span)


def _refuse_plus_on_strings(frame: Frame, node: tree.Chain, operands: list[Operand]) -> None:
    strings = [has_type(each, Type.STRING) or has_type(each, Type.LIST) for each in operands]
    for i, operator in enumerate(node.operators):
        if operator == "+" and strings[i] and strings[i + 1]:
            gap = Span(operands[i].node.span.end, operands[i + 1].node.span.start)
            gap = gap.in_file(node.span.file)
            plus = (written := frame.source(gap)).index("+")
            span = gap.part(plus, plus + 1) if written.strip() == "+" else node.span
            fixes = () if span is node.span else rewrite(span, "++")
            message = "`+` adds integers; join strings and lists with `++`"
            raise SourceError(error(span, "type", message, fixes=fixes))


def _product(frame: Frame, node: tree.Chain, operands: list[Operand]) -> Lowered:
    left = expect(operands[0], Type.INT, f"`{node.operators[0]}`")
    for operator, operand in zip(node.operators, operands[1:], strict=True):
        right = expect(operand, Type.INT, f"`{operator}`")
        span = node.span.part(0, operand.node.span.end - node.span.start)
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
