"""The validator: every plan passes through `check` before a user sees it."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import accumulate

from mapflab.model.conflicts import find_conflicts
from mapflab.model.errors import InputError
from mapflab.model.faults import Fault
from mapflab.model.grid import STEP, WAIT, Cell
from mapflab.model.instance import Instance
from mapflab.model.limits import MAX_PLAN_STEPS, require_at_most
from mapflab.model.plan import Route, cells_of, move_between, plan_cost

_NOT_A_MOVE = re.compile(r"[^UDLRW]")


@dataclass(frozen=True)
class Report:
    """A plan's faults in order of time, and its costs, which mean something only if it is valid."""

    faults: tuple[Fault, ...]
    flowtime: int
    makespan: int

    @property
    def valid(self) -> bool:
        """Is the plan free of faults?"""
        return not self.faults


def check(instance: Instance, plan: Sequence[Route]) -> Report:
    """List every fault of a plan, given as a string of moves or a list of cells for each agent."""
    _require_well_formed(instance, plan)
    faults = [*_lone_faults(instance, plan), *find_conflicts(instance, plan)]
    faults.sort(key=lambda fault: (fault.time, fault.agents, fault.kind))
    return Report(tuple(faults), plan_cost(plan, "flowtime"), plan_cost(plan, "makespan"))


def _require_well_formed(instance: Instance, plan: Sequence[Route]) -> None:
    if len(plan) != len(instance.agents):
        raise InputError(
            f"the plan has {len(plan)} paths, but the instance has {len(instance.agents)} agents"
        )
    require_at_most(sum(map(len, plan)), MAX_PLAN_STEPS, "steps in a plan")
    for agent, route in enumerate(plan):
        if not isinstance(route, str):
            if not route:
                raise InputError(f"the path of agent {agent} has no cells")
        elif odd := _NOT_A_MOVE.search(route):
            raise InputError(
                f"step {odd.end()} of agent {agent} is {odd.group()!r}, not one of U, D, L, R and W"
            )


def _lone_faults(instance: Instance, plan: Sequence[Route]) -> Iterator[Fault]:
    """The faults that an agent commits on its own."""
    grid = instance.grid
    allowed = instance.rules.moves + WAIT
    stride = grid.width + 2
    offset = {move: dy * stride + dx for move, (dx, dy) in STEP.items()}

    def is_clean(start: Cell, moves: str) -> bool:
        # `all` stops at the first wall, so the walk never reads past the grid's border.
        walk = accumulate(map(offset.__getitem__, moves), initial=(start[1] + 1) * stride + start[0] + 1)
        return not moves.strip(allowed) and all(map(grid.padded.__getitem__, walk))

    for team in instance.teams():
        goals = {instance.agents[agent].goal for agent in team}
        for agent in team:
            start, route = instance.agents[agent].start, plan[agent]
            if isinstance(route, str) and is_clean(start, route):
                x = start[0] + route.count("R") - route.count("L")
                y = start[1] + route.count("D") - route.count("U")
                end, time = (x, y), len(route)
            else:
                cells = cells_of(start, route)
                yield from _step_faults(instance, agent, cells)
                end, time = cells[-1], len(cells) - 1
            if end not in goals:
                yield Fault("goal", (agent,), end, time)


def _step_faults(instance: Instance, agent: int, cells: list[Cell]) -> Iterator[Fault]:
    if cells[0] != instance.agents[agent].start:
        yield Fault("start", (agent,), cells[0], 0)
    for time in range(1, len(cells)):
        move = move_between(cells[time - 1], cells[time])
        if move == WAIT:
            continue
        if move is None or move not in instance.rules.moves:
            yield Fault("move", (agent,), cells[time], time)
        if not instance.grid.is_free(cells[time]):
            yield Fault("wall", (agent,), cells[time], time)
