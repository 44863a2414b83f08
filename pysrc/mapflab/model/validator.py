"""The validator: every plan passes through `check` before a user sees it."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from mapflab.model.conflicts import find_conflicts, step_offsets
from mapflab.model.errors import InputError
from mapflab.model.faults import Fault
from mapflab.model.grid import WAIT, Cell, padded_number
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
    stride = instance.grid.width + 2
    offsets, allowed = step_offsets(stride), (instance.rules.moves + WAIT).encode()

    def clean_end(start: Cell, moves: bytes) -> Cell | None:
        """Where a walk ends, unless it has a fault. It stops at a wall, so it never leaves the border."""
        if moves.translate(None, allowed):
            return None
        free, offset, at = instance.grid.padded, offsets, padded_number(start, stride)
        for move in moves:
            at += offset[move]
            if not free[at]:
                return None
        return at % stride - 1, at // stride - 1

    for team in instance.teams():
        goals = {instance.agents[agent].goal for agent in team}
        for agent in team:
            start, route = instance.agents[agent].start, plan[agent]
            if isinstance(route, str) and (end := clean_end(start, route.encode())):
                time = len(route)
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
