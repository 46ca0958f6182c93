"""For each string operation, the pre-image of a CEFA; for each integer function, its CEFA.

The one law: a pre-image gives the arguments the same sets of costs that the CEFA gives the result.
"""
