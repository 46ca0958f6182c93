"""What Unicode says of characters, as the running Python knows it. Computed on first use."""
