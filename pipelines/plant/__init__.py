"""The plant folder: its settings, its files, its supports and joints."""
