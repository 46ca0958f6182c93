"""`sub`, `group`, `indexOf`, `findAll` and `split` with a regex, from the text to the verdict."""

import re
from random import Random

import pytest

from slint_dsl.patterns.python import literal_of
from slint_dsl.source.literals import to_literal
from slint_engine.terms.list_encoding import encoded
from tests.dsl.checks import check, check_answers, trace, value_of
from tests.generate.ordered_patterns import (
    python_template,
    random_ordered_pattern,
    random_subjects,
    random_template,
)


@pytest.mark.parametrize("seed", range(60))
def test_each_function_gives_what_python_gives(seed):
    rng = Random(seed)
    compiled = re.compile(random_ordered_pattern(rng))
    literal, template = literal_of(compiled.pattern), random_template(rng, compiled.groups)
    ours = to_literal("".join(x if isinstance(x, str) else f"${{{x}}}" for x in template))
    count, group = rng.randrange(3), rng.randint(0, compiled.groups)
    program = f"""
        replaced := sub(s, {literal}, {ours}, {count})
        at := indexOf(s, {literal})
        found := findAll(s, {literal})
        pieces := split(s, {literal})
        text := group(s, {literal}, {group})
    """
    for subject in random_subjects(rng, 3):
        first = compiled.search(subject)
        assert trace(program, s=subject)[0] == {
            "replaced": compiled.sub(python_template(template), subject, count),
            "at": first.start() if first else -1,
            "found": encoded(match[0] for match in compiled.finditer(subject)),
            "pieces": encoded(compiled.split(subject)[:: compiled.groups + 1]),
            **({"text": first[group] or ""} if first else {}),
        }


@pytest.mark.parametrize(
    ("template", "value"),
    [
        ("$0|$1|$2|${word}|${1}0|$10", "a|a||a|a0|a0"),
        ("$$1 $$$1 $ $x ${ ${} ${a-b} $", "$1 $a $ $x ${ ${} ${a-b} $"),
        (r"\\1 $&", r"\1 $&"),
    ],
)
def test_templates(template, value):
    assert value_of(f'sub(s, /(?<word>a)(b)?/, "{template}")', s="a") == value


@pytest.mark.parametrize(
    ("call", "fragment"),
    [
        ('sub(s, /(a)/, «regex: "$2"»)', "no group 2; its last is 1"),
        ('sub(s, /a/, «regex: "$5.00"»)', "`$$` for a dollar"),
        ('sub(s, /(?<key>a)/, «regex: "${kye}"»)', "it has `key`"),
        ("sub(s, /a/, «type: t»)", "must be constant"),
        ('sub(s, /a/, "", «type: n»)', "must be constant"),
        ('sub(s, /a/, "", «type: -1»)', "0 replaces all"),
        ('sub(s, «type: "a"», "")', "regex literal"),
        ('sub(s, «type: Name», "")', "regex literal"),
        ("group(s, /a/, «regex: 1»)", "none in parentheses"),
        ("group(s, /(a)/, «regex: -1»)", "no group -1"),
        ('group(s, /(a)/, «regex: "1"»)', "(?<name>…)"),
        ("findAll(s, «type: /a/ | /b/»)", "regex literal"),
        (r'sub(s, /(a)/, «literal-template: "\\1"»)', "that group is `$1`"),
        ('sub(s, /a/, «literal-template: "[$&]"»)', "that group is `$0`"),
        ('sub(s, /(a)(b)/, «outside-fragment: "$2$1"»)', "group 1 after group 2"),
        ('sub(s, /(a)(b)/, «outside-fragment: "$1$1"», 2)', "group 1 twice"),
        ('sub(s, /(a)(b)/, «outside-fragment: "$0$1"»)', "group 1 inside it"),
        ('sub(s, /(a)+/, «outside-fragment: "$1"»)', "the repeated group 1"),
        ('sub(s, /(?=(a))/, «outside-fragment: "$1"»)', "look-around"),
    ],
)
def test_mistakes(call, fragment):
    check(f"regex Name = /a/\nassert s in Name\nx := {call}", fragment)


@pytest.mark.parametrize(
    "call",
    [
        'sub(s, /(a)?(b+)(?=(c))/, "$1-$2")',
        'sub(s, /(a)+(?=(b))/, "$2$1$1$0", 1)',
        'sub("ab", /(a)(b)/, "$2$1")',
        r'sub(s, /a/, "\\1$$&")',
        "group(s, /(?<=(a))(b)*/, 1)",
    ],
)
def test_inside_the_fragment(call):
    check(f"x := {call}")


def test_verdicts():
    check_answers(r"""
        input s: string
        prove sub(s, /<|<=/, "#") == replaceAll(s, "<", "#")  // proved
        prove length(sub(s, /(?:)/, "-")) == 2 * length(s) + 1  // proved
        prove group(s, /\d+/, 0) != ""  // refuted
        prove not contains(slice(s, 0, indexOf(s, /\d+|$/)), /\d/)  // proved
        prove length(split(s, /,+/)) == length(findAll(s, /,+/)) + 1  // proved
        prove length(sub(s, /(\w+)=(\w+)/, "$2=$1", 1)) == length(s)  // proved
        if contains(s, /(?<=(.))(\w)+(?=(-*))/) {  // sat
          prove group(s, /(?<=(.))(\w)+(?=(-*))/, 1) in /./  // proved
          prove group(s, /(?<=(.))(\w)+(?=(-*))/, 2) in /\w/  // proved
          prove length(group(s, /(?<=(.))(\w)+(?=(-*))/, 3)) < 5  // refuted
        }
    """)


def test_verdicts_outside_the_fragment():
    check_answers(r"""
        input s: string
        swapped := sub(s, /(\w+)=(\w+)/, "$2=$1")  // outside-fragment
        prove length(swapped) == length(s)  // proved
        prove contains(swapped, "<") ==> contains(s, "<")  // proved
        prove contains(swapped, "admin=") ==> contains(s, "admin=")  // refuted
        doubled := sub(s, /(?<=(\w))-/, "$1")  // outside-fragment
        prove contains(doubled, "aa") ==> contains(s, "aa")  // refuted
        prove not contains(s, "-") ==> not contains(doubled, "-")  // proved
    """)
