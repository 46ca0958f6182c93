"""The string theories of z3 and cvc5, the *peers*, which the engine `auto` asks beside our own.

race             the caller's process: runs our procedure, and takes the first answer
  string_theory  a child: writes the question in SMT-LIB, and judges what the peers say
    peer         a grandchild for each peer, started and watched by `supervision`
"""
