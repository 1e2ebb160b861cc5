"""The daily capacity auction."""
