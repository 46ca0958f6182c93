"""The reference interpreter, extended to lists, `re`, Unicode, numbers and recursion.

CPython does the work wherever it is the definition. This uses nothing of the project.
"""

import contextlib
import re
import unicodedata
from urllib.parse import quote, unquote

from tests.generate.reference import Body, Run, StoppedError, compiled
from tests.generate.syntax import Function, If

_DEEPEST, _MOST_CALLS, _LONGEST = 40, 400, 2000
"""Past these a run is given up, and shows nothing."""


class EndlessError(Exception):
    """A call has reached itself with the same arguments."""


class TooLongError(Exception):
    pass


def _unless(condition):
    if not condition:
        raise StoppedError


def _to_int(s, base=10):
    digits = "0123456789abcdefghijklmnopqrstuvwxyz"[:base]
    _unless(re.fullmatch(f"[+-]?[{digits}{digits.upper()}]+", s))
    # In pieces, since `int` refuses thousands of digits at once.
    value, body = 0, s.lstrip("+-")
    for at in range(0, len(body), 1000):
        piece = body[at : at + 1000]
        value = value * base ** len(piece) + int(piece, base)
    return -value if s[0] == "-" else value


def _from_code(n):
    _unless(0 <= n < 0xD800 or 0xE000 <= n <= 0x10FFFF)
    return chr(n)


def _sub(s, pattern, template, count=0):
    def filled(match):
        def item(found):
            return "$" if found[0] == "$$" else match[found[2] or int(found[1])] or ""

        return re.sub(r"\$\$|\$([0-9])|\$\{(\w+)\}", item, template)

    return pattern.sub(filled, s, count)


def _group(s, pattern, which):
    _unless(match := pattern.search(s))
    return match[which] or ""


def _split(s, at):
    return s.split(at) if isinstance(at, str) else at.split(s)[:: at.groups + 1]


FUNCTIONS = {
    "split": _split,
    "join": lambda xs, u: u.join(xs),
    "chars": list,
    "findAll": lambda s, pattern: [match[0] for match in pattern.finditer(s)],
    "sub": _sub,
    "group": _group,
    "lower": str.lower,
    "upper": str.upper,
    "casefold": str.casefold,
    "strip": str.strip,
    "lstrip": str.lstrip,
    "rstrip": str.rstrip,
    "urlEncode": lambda s, safe="": quote(s, safe),
    "urlDecode": unquote,
    "utf8Length": lambda s: len(s.encode()),
    "utf16Length": lambda s: len(s.encode("utf-16-le")) // 2,
    "normalize": lambda s, form: unicodedata.normalize(form, s),
    "toInt": _to_int,
    "toString": str,
    "fromCode": _from_code,
    "min": min,
    "max": max,
    "abs": abs,
    "div": lambda n, k: n // k,
}
_TRAVERSALS = {
    "all": lambda _, results: all(results),
    "any": lambda _, results: any(results),
    "map": lambda _, results: results,
    "filter": lambda xs, results: [x for x, kept in zip(xs, results, strict=True) if kept],
}


def run(program, inputs):
    outcome = Run(values=dict(inputs))
    try:
        _RealBody(program.declarations, outcome, (), []).block(program.body)
        outcome.finished = True
    except (StoppedError, EndlessError):
        pass
    except TooLongError:
        outcome.given_up = True
    return outcome


class _RealBody(Body):
    def __init__(self, declarations, outcome, stack, calls):
        super().__init__(declarations, outcome)
        self.stack, self.calls = stack, calls

    def block(self, body):
        for statement in body:
            if self.result is not None:
                return
            if isinstance(statement, If) or statement.keyword in ("prove", "return"):
                super().block([statement])
            elif statement.keyword == "assert":
                _unless(self.value(statement.value))
            else:
                names, value = statement.name.split(", "), self.value(statement.value)
                self.values.update(zip(names, value if names[1:] else [value], strict=True))

    def prove(self, statement):
        with contextlib.suppress(EndlessError):
            super().prove(statement)

    def value(self, node):
        match node:
            case ("?", test, if_true, if_false):
                return self.value(if_true if self.value(test) else if_false)
            case ("list", *items):
                return [self.value(item) for item in items]
            case ("results", *items):
                return tuple(self.value(item) for item in items)
            case ("index", elements, position):
                xs, i = self.value(elements), self.value(position)
                _unless(-len(xs) <= i < len(xs))
                return xs[i]
            case ("in" | "not in" as test, subject, ("elements", elements)):
                return (self.value(subject) in self.value(elements)) == (test == "in")
            case ("regex", _, python, flags):
                return compiled(python, flags)
        return super().value(node)

    def call(self, name, arguments):
        if isinstance(function := self.declarations.get(name), Function):
            return self._own(name, function, [self.value(x) for x in arguments])
        if name in _TRAVERSALS:
            xs, (_, element, body) = self.value(arguments[0]), arguments[1]
            results = [self._inner(self.values | {element: x}).value(body) for x in xs]
            return _TRAVERSALS[name](xs, results)
        if name == "indexOf" and arguments[1][0] == "regex":
            s, pattern = map(self.value, arguments)
            return match.start() if (match := pattern.search(s)) else -1
        if name in FUNCTIONS:
            return FUNCTIONS[name](*map(self.value, arguments))
        return super().call(name, arguments)

    def _inner(self, values, *calls):
        return _RealBody(self.declarations, Run(values=values), self.stack + calls, self.calls)

    def _own(self, name, function, values):
        if (name, values) in self.stack:
            raise EndlessError
        self.calls.append(name)
        if (
            len(self.stack) > _DEEPEST
            or len(self.calls) > _MOST_CALLS
            or len(str(values)) > _LONGEST
        ):
            raise TooLongError
        body = self._inner(dict(zip(function.parameters, values, strict=True)), (name, values))
        body.block(function.body)
        return body.result

    def matcher(self, node):
        if node[0] != "repeat":
            return super().matcher(node)
        _, language, least, most = node
        once = self.matcher(language)

        def ends(s, start):
            found, reached = set(), {start}
            for rounds in range(1 + (least + len(s) if most is None else most)):
                found |= reached if rounds >= least else set()
                reached = {end for at in reached for end in once(s, at)}
            return found

        return ends
