"""Seeded small instances, and every combination of teams, moves and rules."""

import random
from itertools import combinations, product

from mapflab.model.grid import Grid
from mapflab.model.instance import Agent, Instance, Rules

MOVES = ["".join(moves) for size in range(5) for moves in combinations("UDLR", size)]
FORBID = [(), ("following",), ("cycle",), ("following", "cycle")]
TEAMS = {
    "labelled": lambda agent: None,
    "one team": lambda agent: "a",
    "two teams": lambda agent: "ab"[agent % 2],
    "a team and loners": lambda agent: "a" if agent < 2 else None,
}
COMBINATIONS = list(product(TEAMS, MOVES, FORBID))
STEP = {"U": (0, -1), "D": (0, 1), "L": (-1, 0), "R": (1, 0)}


def random_instance(seed, teams, moves, forbid, *, sides=(2, 4), agents=(2, 4), walls=0.2):
    """Goals are mostly the ends of random walks, so that limited moves still leave something to solve."""
    rng = random.Random(f"{seed} {teams} {moves} {forbid}")
    free = []
    while len(free) < agents[0]:
        width, height = rng.randint(*sides), rng.randint(*sides)
        free = [(x, y) for y in range(height) for x in range(width) if rng.random() >= walls]
    starts = rng.sample(free, min(rng.randint(*agents), len(free)))
    goals = []
    for start in starts:
        walk = [start]
        for move in rng.choices(moves, k=4 * (width + height)) if moves else ():
            cell = (walk[-1][0] + STEP[move][0], walk[-1][1] + STEP[move][1])
            if cell in free:
                walk.append(cell)
        options = sorted(set(walk) - set(goals)) or [cell for cell in free if cell not in goals]
        goals.append(rng.choice(options))
    grid = Grid("".join("." if (x, y) in free else "@" for x in range(width)) for y in range(height))
    members = [
        Agent(start, goal, TEAMS[teams](i)) for i, (start, goal) in enumerate(zip(starts, goals, strict=True))
    ]
    return Instance(grid, members, Rules(moves, forbid))
