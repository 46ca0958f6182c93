"""Tokens in; a syntax tree and its syntax errors out. One mistake costs one statement."""
