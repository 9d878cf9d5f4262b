"""Plants that requal writes itself, from the examples that each kind declares."""
