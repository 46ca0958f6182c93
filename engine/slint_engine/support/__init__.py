"""General tools that know nothing of strings: interning, graphs, caches and limits."""
