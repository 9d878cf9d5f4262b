"""Loads as piping and frame programs export them. `reading.read_export` is the way in."""
