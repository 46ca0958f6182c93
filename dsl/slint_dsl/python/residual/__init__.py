"""What remains of Python after partial evaluation: `.slint` expressions, and what is known of them.

Every expression is total, and its constructor folds constants. Nothing here knows Python's syntax.
"""
