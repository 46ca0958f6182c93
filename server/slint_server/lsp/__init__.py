"""The language server: one module for each feature, and the only importer of pygls."""
