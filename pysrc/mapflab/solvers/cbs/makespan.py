"""Optimal makespan for labelled agents: every agent's budget is the bound, which rises until it is met.

An agent with a short trip thus has slack, and spends it on keeping out of the way.
"""

from collections.abc import Sequence

from mapflab.solvers.cbs.budgets import BUSY, BudgetSearch, Workshop
from mapflab.solvers.cbs.diagram import Atlas
from mapflab.solvers.race import Outcome
from mapflab.solvers.search import Progress, Search

METHOD = "conflict-based search within the slack"


def least_makespan(atlas: Atlas, distances: Sequence[int], bound: int) -> Search[Outcome]:
    """Search upwards from a proved bound."""
    workshop = Workshop(atlas)
    search = BudgetSearch(workshop, {})
    for agent in sorted(range(len(distances)), key=lambda agent: -distances[agent]):
        search.traffic.place(agent, search.traffic.route(agent, workshop.diagram(agent, distances[agent]))[0])
        yield BUSY
    while (yield from search.settle(dict.fromkeys(range(len(distances)), bound))):
        bound += 1
        yield Progress(BUSY.phase, best_bound=bound)
    return search.plan()
