"""Decides the claims of a Python file, and words what it finds in terms of that Python.

    findings = ClaimFindings(sources)
    worker.run(CheckClaims(sources, options), findings.record)
    findings.give_up(options.out_of_time)
    diagnostics = diagnostics_of(findings)

A caller needs three modules, none of which loads the translator or the solver:

| Module | What it gives |
|---|---|
| `jobs` | `CheckClaims`, `FindRefusals`; on one claim `ExplainClaim`, `SampleClaim`, |
| | `NextCounterexample`, `RunClaim` and `TranslateClaim` |
| `findings` | their results as plain data: `ClaimAnswer`, `Call`, `Binding`, `ClaimExplanation` |
| `verdicts` | answers as diagnostics and as sentences |

A span lies in the checked text if its `file` is `None`, and else in that one of the answer's
`files`. Those are also all that the answer depends on besides the checked text: after one has
changed, `ClaimAnswer.is_current` is false, and `CheckClaims(only=...)` solves that claim alone.

The other modules run in the worker. Each claim becomes a `.slint` program there, and nothing that
names a part of that program leaves it, except through `TranslateClaim`.
"""
