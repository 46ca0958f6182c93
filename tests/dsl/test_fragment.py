"""The warning `outside-fragment` is given exactly where decidability ends."""

import pytest

from tests.dsl.checks import check

SAME = "fn same(x: string, y: string) { return x == y }\n"
INSIST = "fn insist(x: string, y: string) { assert x == y  return true }\n"


@pytest.mark.parametrize(
    "marked",
    [
        "assert «reverse(s) == trim(t)»",
        "assert reverse(s) != trim(t)",
        "assert not reverse(s) == trim(t)",
        "assert not «reverse(s) != trim(t)»",
        "assert b or «reverse(s) == trim(t)»",
        "assert reverse(s) == trim(t) ==> b",
        "prove reverse(s) == trim(t)",
        "prove «reverse(s) != trim(t)»",
        "prove «reverse(s) == trim(t)» ==> b",
        "prove b == («reverse(s) == trim(t)»)",
        'assert trim(s) == "a" ++ trim("b") and n == m and b == b',
        "unused := reverse(s) == trim(t)",
        "same := «reverse(s) == trim(t)»\nprove same\nassert same",
        "if «reverse(s) == trim(t)» { }",
        "if «reverse(s) != trim(t)» { }",
        "if b { same := «reverse(s) == trim(t)» } else { same := false }\nassert same",
        # An equation as the definition of an input.
        "assert s == t ++ u",
        "assert trim(t) == s and t == reverse(u)",
        "alias := s\nassert alias == trim(t)",
        "assert «s == reverse(s) ++ t»",
        "assert «s == charAt(t, length(s))»",
        "assert s == trim(t)\nassert «t == reverse(s)»",
        "assert s == trim(t)\nassert «s == reverse(u)»",
        "assert s == trim(t)\nassert trim(t) == s",
        "assert s == t\nassert s == trim(u)",
        "assert s == trim(u)\nassert s == t",
        "assert s == t\nassert «t == trim(s)»",
        "assert s == trim(t)\nassert «s == t»",
        "assert s == trim(t)\nassert «t == s»",
        "assert s == t and t == u\nassert «u == s»",
        "assert s == trim(u) and t == reverse(u)\nassert «s == t»",
        "if b { assert s == trim(t) } else { assert s == reverse(u) }",
        "if b { assert s == trim(t) } else { assert t == trim(s) }",
        "if b { assert s == trim(t) }\nassert «s == reverse(u)»",
        "if b { e := s == trim(t) } else { e := s == reverse(u) }\nassert e",
        "if s == trim(t) { } else if s == reverse(u) { }",
        "if s != trim(t) { assert s == reverse(u) }",
        "if s == trim(t) { assert «s == reverse(u)» }",
        "prove s != trim(t)\nprove s != reverse(u)\nassert s == t ++ u",
        "assert s == trim(t)\nprove «s != reverse(u)»",
        # An equation between transducers' outputs as the definition of all its inputs.
        "assert trim(s) == toLower(t)",
        "prove s != trim(t)\nprove trim(s) != toLower(t)\nprove trim(s) != toUpper(t)",
        'prove trim(s) ++ ":" ++ t == trim(u) ==> b',
        "assert trim(s) == toLower(t)\nassert u == reverse(s)",
        "assert trim(s) == toLower(t)\nassert «s == reverse(u)»",
        "assert s == reverse(u)\nassert «trim(s) == toLower(t)»",
        # Through calls.
        SAME + "prove same(reverse(s), trim(t))\nassert same(s, t)\nassert same(trim(u), 'a')",
        SAME + "assert «same(reverse(s), trim(t))»",
        INSIST + "prove insist(reverse(s), trim(t))",
        INSIST + "unused := «insist(reverse(s), trim(t))»",
        "fn f(x: string) { if trim(x) == reverse(x) { }  return 1 }\nprove «f(s)» == 1",
        "fn f(c: bool) { return c }\nassert f(«reverse(s) == trim(t)»)",
        # Needles, patterns and replacements.
        "x := indexOf(s, «t») + lastIndexOf(s, «t») + count(s, «t»)",
        'x := replace(s, «t», "a") ++ replaceAll(s, /a/, «t»)',
        "prove contains(s, «t»)",
        "assert startsWith(s, «t») or endsWith(s, «t»)",
        "prove not startsWith(s, «t»)",
        "assert s in «t ++ /a+/»",
        "assert «s < t»",
        "x := «reverse(s) == trim(t)» ? 1 : 2",
        # What the engine decides, though it is written like the above.
        "assert s == trim(s) and toLower(s) == toUpper(trim(s))",
        "assert s ++ t == s ++ 'a'",
        "prove startsWith(s ++ t, s) and endsWith(s, t)",
        "assert contains(s ++ t, t) and contains('abc', s)",
        "assert s < 'abc'",
        "assert b ? s == trim(t) : s == reverse(u)",
    ],
)
def test_where_the_warning_is_given(marked):
    check(marked.replace("«", "«outside-fragment: "))
