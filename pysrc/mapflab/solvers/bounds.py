"""Lower bounds: what a plan would cost if agents could pass through one another."""

from mapflab.model.grid import STEP, Cell
from mapflab.model.instance import Instance, Objective
from mapflab.solvers.assignment import NEVER, least_maximum, least_sum
from mapflab.solvers.search import Progress, Search, run


def lower_bound(instance: Instance, objective: Objective = "flowtime") -> int | None:
    """The cost without collisions, under the best assignment. None if a goal cannot be reached."""
    return run(lower_bound_search(instance, objective))


def lower_bound_search(instance: Instance, objective: Objective) -> Search[int | None]:
    """`lower_bound`, as a search that can be stopped."""
    parts = []
    for team in instance.teams():
        goals = [instance.agents[agent].goal for agent in team]
        costs = []
        for agent in team:
            costs.append((yield from _distances(instance, instance.agents[agent].start, goals)))
        if objective == "makespan":
            part = yield from least_maximum(costs)
        else:
            best = yield from least_sum(costs)
            part = sum(best.chosen(costs)) if best else None
        if part is None:
            return None
        parts.append(part)
    return sum(parts) if objective == "flowtime" else max(parts, default=0)


def _distances(instance: Instance, start: Cell, goals: list[Cell]) -> Search[list[int]]:
    stride = instance.grid.width + 2
    steps = [STEP[move][1] * stride + STEP[move][0] for move in instance.rules.moves]
    first, *wanted = [(y + 1) * stride + x + 1 for x, y in (start, *goals)]
    free = instance.grid.padded
    far, front, left = {first: 0}, [first], set(wanted)
    for cell in front:
        left.discard(cell)
        if not left:
            break
        for step in steps:
            if free[cell + step] and cell + step not in far:
                far[cell + step] = far[cell] + 1
                front.append(cell + step)
                if not len(front) % 20_000:
                    yield Progress("measuring distances")
    return [far.get(goal, NEVER) for goal in wanted]
