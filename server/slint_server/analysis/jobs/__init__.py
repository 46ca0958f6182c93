"""Each kind of work, as one frozen dataclass: its fields are the request, and `run` does it.

A job is pickled to the worker, or run in place on a `Workbench`. The command line imports these
modules only to name a job, and must start fast. So a job imports the compiler and the solver inside
the method that needs them. Only `panel`, which the language server alone imports, is exempt.
"""
