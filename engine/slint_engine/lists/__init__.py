"""Lists of strings, of any length, as strings.

Each element is followed by a terminator that no other string can hold, so `[]` is `""`, `++` and
`==` are those of strings, and nearly every other operation is a transducer. The sort of such a term
is `STRING`: the front end keeps track of which terms are lists, and gives an operation here only
lists where it asks for one. Every operation is total; whether a call stops is a separate formula.

`build` has the constructors, and `terms.list_encoding` turns values into lists and back.
"""
