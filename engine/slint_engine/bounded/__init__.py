"""Questions whose strings are all short, written out character by character as arithmetic.

Dates, addresses and amounts are parsed and printed again. Automata can't multiply by ten, but for
a string of bounded length every operation is a finite formula. The translation is exact.
"""
