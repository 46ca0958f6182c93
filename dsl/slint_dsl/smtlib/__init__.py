"""The SMT-LIB 2.6 front end: a script's commands in, engine terms out. It does not use textX."""
