"""What each name stands for, the rules of single assignment, and their quick fixes."""
