"""z3's string theory as a second opinion, and the SMT-LIB text that it is asked in."""
