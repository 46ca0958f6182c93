"""Values, verdicts and faults in words."""
