"""A plain replay of a plan, pair by pair and step by step. Shares no code with the product."""

from itertools import combinations, permutations

DELTA = {"U": (0, -1), "D": (0, 1), "L": (-1, 0), "R": (1, 0), "W": (0, 0)}


def walk(start, moves):
    cells = [tuple(start)]
    for move in moves:
        cells.append((cells[-1][0] + DELTA[move][0], cells[-1][1] + DELTA[move][1]))
    return cells


def broken_rules(instance, plan):
    """The set of (kind, time) over all faults of a plan of move strings."""
    rows, agents, forbid = instance.grid.rows, instance.agents, instance.rules.forbid
    paths = [walk(agent.start, moves) for agent, moves in zip(agents, plan, strict=True)]
    broken = set()
    for agent, moves, path in zip(agents, plan, paths, strict=True):
        for time, move in enumerate(moves, 1):
            x, y = path[time]
            if move != "W" and move not in instance.rules.moves:
                broken.add(("move", time))
            if move != "W" and not (0 <= y < len(rows) and 0 <= x < len(rows[0]) and rows[y][x] == "."):
                broken.add(("wall", time))
        mates = [a for a in agents if a is agent or (agent.team is not None and a.team == agent.team)]
        if path[-1] not in [mate.goal for mate in mates]:
            broken.add(("goal", len(moves)))
    for time in range(1, max(map(len, paths), default=0)):
        steps = [(p[min(time - 1, len(p) - 1)], p[min(time, len(p) - 1)], time < len(p)) for p in paths]
        for (_, b, walking), (_, d, other_walking) in combinations(steps, 2):
            if b == d and (walking or other_walking):
                broken.add(("vertex", time))
        moving = [(a, b) for a, b, _ in steps if a != b]
        for (a, b), (c, d) in permutations(moving, 2):
            if b == c and d == a:
                broken.add(("edge", time))
            elif b == c and "following" in forbid:
                broken.add(("following", time))
        if "cycle" in forbid and _rotates(dict(moving)):
            broken.add(("cycle", time))
    return broken


def _rotates(onward):
    for first in onward:
        cell = first
        for length in range(1, len(onward) + 1):
            cell = onward.get(cell)
            if cell == first:
                if length > 2:
                    return True
                break
    return False
