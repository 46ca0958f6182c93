"""Python as input: finds the claims of a file, and translates each to a `.slint` program.

It reads source with `ast`, and never imports or runs the code that it reads. Modules, constants,
tuples, `None`, dictionaries and objects exist only while translating. What depends on the claim's
arguments remains, as a program whose every `prove` says that one thing never happens.

    found = claims.find_claims(text)                # cheap; reads no other file
    translation = translator.translate(sources, found.claims[0].name, environment)
    program = compile_source(translation.text).program

| Module | What it gives |
|---|---|
| `claims` | `find_claims`: each `Claim` with its parameters, or why it is refused |
| `translator` | `translate` |
| `translation` | `Translation`: the text, its `checks`, and the source map |
| `reading.environment` | `Environment.default()`, and `Environment.of(executable)` for `--python` |
| `reading.files` | `decode`: the bytes of a `.py` file as text, by Python's rules |

**The verdict.** `translation.checks[i]` describes the program's `i`-th `prove`. The claim is
refuted if a check of the kind `raises` is, proved if all of them are, and otherwise unknown:
`Check.reason` says why, for one of the kind `unmodelled`. No two checks fail on one input.

**A run.** The program has no `if`, and every input that passes its `assert`s runs it to the end.
Give the values of its variables, as in a witness, to `Translation.arguments`, `.failure` and
`.trace`. Each of `.branches` names a Boolean variable: make it true to take that branch.

Inside, imports point one way: `syntax`, `loops` and `library` use `running`, which builds
`residual` expressions, and `emitting` writes those out. `interpreter` ties the first three to it.
"""
