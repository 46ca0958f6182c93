"""Recursive functions, which are the language's loops. They lie outside the fragment.

`calls` has the terms and runs them. `procedure` turns a question with calls into questions without:
`unrolling` gives those that find a witness, `summaries` and `induction` those that find a proof.
"""
