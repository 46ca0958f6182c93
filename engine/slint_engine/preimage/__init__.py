"""The pre-image of a CEFA under each core string term. Other operations have their own.

The one law: a pre-image gives the arguments the same sets of costs that the CEFA gives the result.
"""
