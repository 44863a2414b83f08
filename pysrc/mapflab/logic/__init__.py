"""Formulas in conjunctive normal form, and their rectilinear embeddings."""
