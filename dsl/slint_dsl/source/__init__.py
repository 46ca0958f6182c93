"""What every input language needs: texts, places in them, diagnostics, literals and limits."""
