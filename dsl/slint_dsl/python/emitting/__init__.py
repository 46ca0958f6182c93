"""Writes what a run leaves behind as a `.slint` program, with its source map."""
