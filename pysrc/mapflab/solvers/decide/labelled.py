"""The steps of `decide`, from the grid to the answer."""

from collections.abc import Collection, Sequence
from typing import TypeAlias

from mapflab.model.grid import Cell, Grid
from mapflab.model.instance import Agent, Instance, Rules
from mapflab.solvers.bounds import lower_bound_search
from mapflab.solvers.collector import uncollected
from mapflab.solvers.decide.backtrack import Backtracker
from mapflab.solvers.decide.corridors import TooOpen, contract
from mapflab.solvers.decide.explain import explain
from mapflab.solvers.decide.finder import PathFinder
from mapflab.solvers.decide.problem import Core, Outcome, Problem
from mapflab.solvers.decide.sat import solve_with_z3
from mapflab.solvers.decide.shortest import ShortestPaths
from mapflab.solvers.decide.stretches import cut_into_stretches
from mapflab.solvers.results import Decision, Reason
from mapflab.solvers.search import Progress, Search
from mapflab.solvers.two_directions.theorem import two_directions, unreachable

METHOD = "propagation and backtracking"
METHOD_WITH_Z3 = "contraction and z3"

# About a second's worth, on top of a few passes over the whole problem.
WORK_BEFORE_Z3 = 2_000_000
PASSES_BEFORE_Z3 = 30
# On open maps a few of the agents usually give a no. They are tried once their paths merge this often.
MERGES_BEFORE_TRIAL = 10_000
# In units of about 250 bytes: one for each node of an agent's graph, and five more where paths merge.
MOST_MEMORY = 3_000_000

Trip: TypeAlias = tuple[Cell, Cell]


def decide_labelled(instance: Instance) -> Search[Decision]:
    """Is there a plan in which every agent walks a shortest path to its own goal? Teams are ignored.

    The answer is "unknown" only if the paths are too many to hold in memory.
    """
    decision = yield from two_directions(instance)
    if decision.answer != "unknown":
        return decision
    trips = [(agent.start, agent.goal) for agent in instance.agents]
    return (yield from decide_trips(instance.grid, instance.rules, trips))


def decide_trips(
    grid: Grid, rules: Rules, trips: Sequence[Trip], *, vanishing: Collection[int] = ()
) -> Search[Decision]:
    """The same question for (start, goal) pairs. A vanishing agent leaves the map once it has arrived."""
    try:
        return (yield from uncollected(_decide(grid, rules, trips, set(vanishing))))
    except TooOpen:
        text = "The agents' shortest paths pass too many junctions to hold in memory."
        return Decision("unknown", METHOD, None, 0.0, reason=Reason(text))


def _decide(grid: Grid, rules: Rules, trips: Sequence[Trip], vanishing: set[int]) -> Search[Decision]:
    corridors = yield from contract(grid, rules.moves, (cell for trip in trips for cell in trip))
    finder = PathFinder(corridors, [(corridors.node(start), corridors.node(goal)) for start, goal in trips])
    yield from finder.prepare()
    starts = [start for start, _ in trips]
    graphs: list[ShortestPaths] = []
    nodes, merges, trial_at = 0, 0, MERGES_BEFORE_TRIAL
    for agent, (start, goal) in enumerate(trips):
        if merges >= trial_at:
            trial_at = 3 * merges
            problem = Problem(grid, rules, starts, (yield from cut_into_stretches(graphs, rules, vanishing)))
            search = Backtracker(problem, range(agent))
            outcome = yield from search.solve(PASSES_BEFORE_Z3 * len(problem.stretches.owner))
            if isinstance(outcome, Core):
                bound = yield from _total_distance(grid, rules, trips, vanishing)
                reason = yield from explain(problem, corridors, outcome)
                return Decision("no", METHOD, bound, 0.0, reason=reason)
        progress = Progress("finding shortest paths", agent, len(trips))
        yield progress
        graph = yield from finder.paths(agent, progress)
        if graph is None:
            return unreachable(agent, start, goal, rules, METHOD)
        graphs.append(graph)
        nodes, merges = nodes + len(graph.times), merges + len(graph.merges)
        if nodes + 5 * merges > MOST_MEMORY:
            raise TooOpen
    bound = sum(graph.length for graph in graphs)
    yield Progress("finding shortest paths", len(trips), len(trips), best_bound=bound)
    problem = Problem(grid, rules, starts, (yield from cut_into_stretches(graphs, rules, vanishing)))
    method, outcome = yield from _solve(problem, range(len(trips)))
    if isinstance(outcome, Core):
        return Decision("no", method, bound, 0.0, reason=(yield from explain(problem, corridors, outcome)))
    return Decision("yes", method, bound, 0.0, [problem.stretches.moves_along(p) for p in outcome.values()])


def _total_distance(
    grid: Grid, rules: Rules, trips: Sequence[Trip], vanishing: set[int]
) -> Search[int | None]:
    """The lower bound. Vanishing agents may share a goal, so each is measured alone."""
    staying = [agent for agent in range(len(trips)) if agent not in vanishing]
    total = 0
    for group in (staying, *([agent] for agent in vanishing)):
        instance = Instance(grid, [Agent(*trips[agent]) for agent in group], rules)
        part = yield from lower_bound_search(instance, "flowtime")
        if part is None:
            return None
        total += part
    return total


def _solve(problem: Problem, agents: Sequence[int]) -> Search[tuple[str, Outcome]]:
    search = Backtracker(problem, agents)
    outcome = yield from search.solve(WORK_BEFORE_Z3 + PASSES_BEFORE_Z3 * len(problem.stretches.owner))
    if outcome is None and (found := (yield from solve_with_z3(problem, agents))) is not None:
        return METHOD_WITH_Z3, found
    while outcome is None:
        outcome = yield from search.solve()
    return METHOD, outcome
