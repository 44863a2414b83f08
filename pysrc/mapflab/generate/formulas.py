"""Formulas that are not planar, for the crossing layout."""

from itertools import combinations
from math import comb
from random import Random

from mapflab.logic.formula import Clause, Formula, default_names
from mapflab.model.errors import InputError

# Clauses for each variable at which random 3-SAT is as often satisfiable as not, and hardest.
_THRESHOLD = 4.26


def three_sat(rng: Random, variables: int, clauses: int | None, answer: str) -> Formula:
    """Distinct clauses of three variables. For a yes, only those that a hidden assignment satisfies."""
    possible = comb(variables, 3) * (7 if answer == "yes" else 8)
    wanted = min(round(_THRESHOLD * variables), possible) if clauses is None else clauses
    if wanted > possible:
        raise InputError(f"{variables} variables allow at most {possible:,} such clauses, not {wanted:,}")
    hidden = {rng.choice((variable, -variable)) for variable in range(1, variables + 1)}
    found: dict[Clause, None] = {}
    while len(found) < wanted:
        clause = tuple(rng.choice((v, -v)) for v in sorted(rng.sample(range(1, variables + 1), 3)))
        if answer != "yes" or not hidden.isdisjoint(clause):
            found[clause] = None
    return Formula(default_names(variables), found)


def pigeonhole(rng: Random, holes: int, pigeons: int | None) -> Formula:
    """Every pigeon sits in a hole, and no two in one. Satisfiable unless pigeons outnumber holes."""
    birds = range(holes + 1 if pigeons is None else pigeons)
    sits = [[bird * holes + hole + 1 for hole in range(holes)] for bird in birds]
    apart = [(-sits[a][hole], -sits[b][hole]) for hole in range(holes) for a, b in combinations(birds, 2)]
    return Formula([f"p{bird + 1}h{hole + 1}" for bird in birds for hole in range(holes)], [*sits, *apart])
