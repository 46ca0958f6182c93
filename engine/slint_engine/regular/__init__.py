"""Terms over one string variable, as finite automata and transducers.

`forms.normal_form` brings a term to the form that `compiler` reads, if it has one. That needs no
search and no arithmetic, so it serves where there is no room for either: in the body of a list
operation, which runs on any number of elements. `equations` uses it to decide equations between
two runs of such terms.
"""
