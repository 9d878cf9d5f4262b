"""The outside world: tables, units, other programs' exports and the results database."""

__all__: list[str] = []
