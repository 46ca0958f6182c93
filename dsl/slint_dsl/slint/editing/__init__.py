"""What an editor needs of a text: its symbols, and its layout."""
