"""The `.slint` language: from its text to a `Program`. Start at `compiler`."""
