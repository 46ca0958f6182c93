"""The public way to check a text, and the report that it gives."""
