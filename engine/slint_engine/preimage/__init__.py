"""For each string operation, the pre-image of a CEFA; for each integer function, its CEFA.

The one law: the arguments are accepted by the pre-image with given costs exactly when the result is
accepted with those costs.
"""
