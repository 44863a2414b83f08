"""Conflict-based search on time layers that are big integers."""
