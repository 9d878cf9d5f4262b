"""Screening a plant, batch by batch."""
