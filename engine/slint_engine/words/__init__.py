"""Word equations that form no straight line.

Two methods complement each other. `nielsen` ignores lengths, and decides systems in which no
variable occurs more than twice. `alignment` takes the lengths from a model of the arithmetic, and
unifies the characters that then face each other.
"""
