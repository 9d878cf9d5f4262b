import pytest

from connectors.tables import limits


@pytest.fixture
def small_pieces(monkeypatch):
    """Files of a few hundred bytes are read in several pieces."""
    monkeypatch.setattr(limits, "LINE_BYTES", 160)
    monkeypatch.setattr(limits, "PIECE_ROWS", 2)
