"""A document's questions and their answers. Nothing here knows LSP or the console."""
