"""The work in order: plant, loads, screen, store, report."""
