"""From CEFAs to integer arithmetic (Parikh images), and from its models back to words."""
