"""From load files to load rows at the joints."""
