"""Theorem 2: whether Δ = 0, in polynomial time, for agents that keep to two directions."""

from mapflab.solvers.two_directions.lemma import push_up
from mapflab.solvers.two_directions.theorem import two_directions

__all__ = ["push_up", "two_directions"]
