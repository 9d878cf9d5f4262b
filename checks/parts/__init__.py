"""Formulas that several kinds share."""
