"""Calculation sheets and campaign reports."""
