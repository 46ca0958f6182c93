"""The solver's process. It can be cancelled, killed and restarted without harm to its parent."""
