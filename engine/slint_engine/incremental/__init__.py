"""Solving many related questions, and the same questions again after an edit."""
