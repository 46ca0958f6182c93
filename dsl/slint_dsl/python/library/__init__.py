"""Models of what Python has built in: operators, types, their methods, and modules written in C.

A model gives CPython's result and exception, or says that it has none. On constants most are not
needed, since our own Python computes the result. Those under `models/` are written in Python, and
are followed like any other source.
"""
