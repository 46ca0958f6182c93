"""Python source as data: where it is, its text and syntax, and which names a statement affects."""
