"""The `.slint` language and SMT-LIB: text in; diagnostics and engine terms out."""
