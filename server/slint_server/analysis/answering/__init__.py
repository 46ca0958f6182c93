"""The questions that a program asks, and their answers, witnesses and runs."""
