"""Formulas, in DIMACS or as typed."""

from mapflab.formats.dimacs import is_dimacs, read_dimacs, write_dimacs
from mapflab.formats.text import decode
from mapflab.formats.typed import read_typed, write_typed
from mapflab.logic.formula import Formula

__all__ = ["read_formula", "write_dimacs", "write_typed"]


def read_formula(content: bytes | str) -> Formula:
    """Read a formula in either notation."""
    text = decode(content)
    return read_dimacs(text) if is_dimacs(text) else read_typed(text)
