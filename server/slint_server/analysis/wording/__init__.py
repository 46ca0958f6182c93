"""Values, examples and faults in words. Nothing here knows of questions or answers."""
