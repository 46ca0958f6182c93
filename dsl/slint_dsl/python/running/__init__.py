"""Runs Python's syntax on values that may depend on the claim's arguments.

Both sides of such a test are run, and their states merged again. An exception is a way out that
carries the condition under which it is taken. Start at `machine.py`.
"""
