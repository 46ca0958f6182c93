"""Python claims in the editor: verdicts, diagnostics, values and explanations, and nothing else.

Completion, formatting, symbols and syntax errors belong to the user's Python tools. A file with no
claim is followed only because a claim may call it, and nothing is ever said of it.
"""
