"""Loads on members, derived from a result's loadings and zones. Nothing here knows a standard."""
