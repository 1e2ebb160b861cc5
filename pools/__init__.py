"""Delivery points, pool versions and Annex 4 updates."""
