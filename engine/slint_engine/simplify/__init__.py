"""Rewrites that keep a formula's meaning and spare the search registers, cuts or choices."""
