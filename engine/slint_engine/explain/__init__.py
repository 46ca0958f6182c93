"""Why formulas cannot hold together."""
