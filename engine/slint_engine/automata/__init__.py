"""Cost-enriched finite automata (CEFAs), and the regexes and transducers that become them."""
