"""One module for each operation that is not core. See `terms.operation` for what each may say."""
