"""The transducers of the prelude."""

from slint_dsl.slint.builtins.call import Call
from slint_dsl.slint.builtins.entry import SUBJECT, Builtin
from slint_dsl.slint.values import machines
from slint_engine.terms import Term


def _apply(call: Call, subject: Term) -> Term:
    return machines.applied(call.frame, call.node, machines.built_in(call.builtin.name), subject)


def _transducer(name: str, documentation: str, example: str) -> Builtin:
    return Builtin(name, (SUBJECT,), "string", documentation, example, _apply, "transducer")


ENTRIES = (
    _transducer("toUpper", "Turns `a` to `z` into capitals.", 'toUpper("café") == "CAFé"'),
    _transducer("toLower", "Turns `A` to `Z` into small letters.", 'toLower("CAFÉ") == "cafÉ"'),
    _transducer(
        "trim",
        r"Removes spaces, `\t`, `\n`, `\v`, `\f` and `\r` from the start and the end.",
        r'trim("  a b\n") == "a b"',
    ),
    _transducer(
        "htmlEscape",
        "Writes `&`, `<`, `>`, `\"` and `'` as `&amp;`, `&lt;`, `&gt;`, `&quot;` and `&#39;`.",
        'htmlEscape("<b>") == "&lt;b&gt;"',
    ),
    _transducer(
        "htmlUnescape",
        "Decodes `&amp;`, `&lt;`, `&gt;`, `&quot;` and `&#39;`, once. Other text stays as it is.",
        'htmlUnescape("&amp;lt;") == "&lt;"',
    ),
    _transducer(
        "addslashes",
        "Puts a backslash in front of each backslash and quote, and writes U+0000 as `\\0`.",
        r"""addslashes("it's") == "it\\'s" """.strip(),
    ),
    _transducer(
        "escapeString",
        "Puts a backslash in front of each backslash and quote, and writes line feed, return and "
        r"tab as `\n`, `\r` and `\t`.",
        r'escapeString("a\nb") == "a\\nb"',
    ),
)
