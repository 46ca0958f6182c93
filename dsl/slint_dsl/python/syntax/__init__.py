"""What each statement, expression and pattern of Python does, by `running` and `library`."""
