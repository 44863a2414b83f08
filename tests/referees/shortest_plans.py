"""Individually optimal plans by plain enumeration. Shares no code with the product."""

from collections import deque

from tests.referees.replay import DELTA, walk


def shortest_paths(instance, agent):
    """Every shortest path of an agent, as moves; none if its goal is out of reach."""
    rows, moves = instance.grid.rows, instance.rules.moves
    distance = {agent.goal: 0}
    queue = deque(distance)
    while queue:
        x, y = queue.popleft()
        for move in moves:
            a, b = x - DELTA[move][0], y - DELTA[move][1]
            if 0 <= b < len(rows) and 0 <= a < len(rows[0]) and rows[b][a] == "." and (a, b) not in distance:
                distance[a, b] = distance[x, y] + 1
                queue.append((a, b))
    if agent.start not in distance:
        return []
    paths = [("", agent.start)]
    for left in reversed(range(distance[agent.start])):
        steps = ((path + m, (x + DELTA[m][0], y + DELTA[m][1])) for path, (x, y) in paths for m in moves)
        paths = [(path, cell) for path, cell in steps if distance.get(cell) == left]
    return [path for path, _ in paths]


def lower_bound(instance):
    options = [shortest_paths(instance, agent) for agent in instance.agents]
    return sum(len(paths[0]) for paths in options) if all(options) else None


def shortest_plans(instance, agents=None):
    """Every valid plan of shortest paths for the given agents alone (all, by default)."""
    chosen = [instance.agents[i] for i in (range(len(instance.agents)) if agents is None else agents)]
    options = [shortest_paths(instance, agent) for agent in chosen]
    if not all(options):
        return
    horizon = max((len(paths[0]) for paths in options), default=0)
    walks = [
        [(path, walk(agent.start, path.ljust(horizon, "W"))) for path in paths]
        for agent, paths in zip(chosen, options, strict=True)
    ]
    yield from _extend([], walks, instance.rules.forbid)


def has_shortest_plan(instance, agents=None):
    return next(shortest_plans(instance, agents), None) is not None


def _extend(taken, options, forbid):
    if not options:
        if "cycle" not in forbid or not _rotation([cells for _, cells in taken]):
            yield [path for path, _ in taken]
        return
    for path, cells in options[0]:
        rest = [[o for o in later if not _clash(cells, o[1], forbid)] for later in options[1:]]
        if all(rest):
            yield from _extend([*taken, (path, cells)], rest, forbid)


def _clash(p, q, forbid):
    for t in range(1, len(p)):
        behind, ahead = p[t] == q[t - 1], q[t] == p[t - 1]
        if p[t] == q[t] or (behind and ahead) or ("following" in forbid and (behind or ahead)):
            return True
    return False


def _rotation(walks):
    for t in range(1, len(walks[0]) if walks else 0):
        steps = {cells[t - 1]: cells[t] for cells in walks if cells[t - 1] != cells[t]}
        while len(kept := {a: b for a, b in steps.items() if b in steps}) < len(steps):
            steps = kept
        if steps:
            return True
    return False


def first_by_depth(instance, pair):
    """The canonical plan by depth-first search in space and time, trying `pair[0]` first; or None."""
    sx, sy = DELTA[pair[0]][0], DELTA[pair[1]][1]
    rows, agents = instance.grid.rows, instance.agents
    order = sorted(agents, key=lambda a: (-sx * a.start[0] - sy * a.start[1], -sx * a.start[0]))
    walks, plan = [], {}

    def descend(cell, goal, time, seen):
        x, y = cell
        if cell in seen or sx * x > sx * goal[0] or sy * y > sy * goal[1] or rows[y][x] != ".":
            return None
        seen.add(cell)
        if any(cells[min(time, len(cells) - 1)] == cell for cells in walks):
            return None
        if cell == goal:
            return ""
        for move in pair:
            rest = descend((x + DELTA[move][0], y + DELTA[move][1]), goal, time + 1, seen)
            if rest is not None:
                return move + rest
        return None

    for agent in order:
        plan[agent] = descend(agent.start, agent.goal, 0, set())
        if plan[agent] is None:
            return None
        walks.append(walk(agent.start, plan[agent]))
    return [plan[agent] for agent in agents]
