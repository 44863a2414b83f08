"""Between our strings of moves and the lists of cells that other programs write."""

from collections.abc import Sequence

from mapflab.formats.text import warn
from mapflab.model.errors import InputError
from mapflab.model.grid import WAIT, Cell
from mapflab.model.instance import Instance
from mapflab.model.limits import MAX_AGENTS, MAX_PLAN_STEPS, require_at_most
from mapflab.model.plan import Route, cells_of, moves_of


def require_plan_size(paths: int, steps: int) -> None:
    """Refuse a plan that is past the limits."""
    require_at_most(paths, MAX_AGENTS, "paths in a plan")
    require_at_most(steps, MAX_PLAN_STEPS, "steps in a plan")


def require_path_each(instance: Instance, plan: Sequence[Route]) -> None:
    """Refuse a plan for another number of agents."""
    if len(plan) != len(instance.agents):
        cause = f"the plan has {len(plan)} paths, but the instance has {len(instance.agents)} agents"
        hint = f"; if they come from a scenario, ask for its first {len(plan)}"
        raise InputError(cause + hint * (0 < len(plan) < len(instance.agents)))


def as_moves(instance: Instance, plan: Sequence[Route]) -> list[Route]:
    """Each path as moves. One that jumps, or begins off its start, stays as cells for the validator."""
    require_path_each(instance, plan)
    starts = [agent.start for agent in instance.agents]
    firsts = [route[0] for route in plan if not isinstance(route, str)]
    if firsts != starts and [(y, x) for x, y in firsts] == starts:
        warn("every path begins on its agent's start with x and y exchanged: is the plan transposed?")
    return [_as_moves(start, route) for start, route in zip(starts, plan, strict=True)]


def _as_moves(start: Cell, route: Route) -> Route:
    if isinstance(route, str) or route[0] != start:
        return route
    try:
        return moves_of(route).rstrip(WAIT)
    except KeyError:
        return route


def as_cells(instance: Instance, plan: Sequence[Route]) -> list[list[Cell]]:
    """Each path as its cell at every time."""
    require_path_each(instance, plan)
    return [cells_of(agent.start, route) for agent, route in zip(instance.agents, plan, strict=True)]


def as_equal_cells(instance: Instance, plan: Sequence[Route]) -> list[list[Cell]]:
    """Each path as its cell at every time until the last one ends."""
    require_plan_size(len(plan), len(plan) * max(map(len, plan), default=0))
    paths = as_cells(instance, plan)
    length = max(map(len, paths), default=0)
    return [path + path[-1:] * (length - len(path)) for path in paths]
