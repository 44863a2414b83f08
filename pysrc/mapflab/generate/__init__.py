"""Seeded formulas and instances. The same kind, seed and parameters give the same result."""

from mapflab.generate.kinds import KINDS, Kind, generate, surprise
from mapflab.generate.parameters import Parameter

__all__ = ["KINDS", "Kind", "Parameter", "generate", "surprise"]
