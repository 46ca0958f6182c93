"""Translation between `.slint` and SMT-LIB: exact, or refused by name."""
