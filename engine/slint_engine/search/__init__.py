"""The search: normal form, Boolean choices, backward propagation and learning."""
