"""Local search for a witness: it runs the formula, and mends the inputs where the run goes wrong.

It multiplies no automata, so a long pipeline costs it little. Finding nothing proves nothing.
"""
