import random

from mapflab.model.grid import Grid
from mapflab.model.instance import Agent, Instance, Rules
from mapflab.model.validator import check
from tests.referees.replay import broken_rules, walk


def random_case(rng):
    width, height = rng.randint(2, 3), rng.randint(2, 3)
    cells = [(x, y) for y in range(height) for x in range(width)]
    free = rng.sample(cells, rng.randint(4, len(cells)))
    rows = ["".join("." if (x, y) in free else "@" for x in range(width)) for y in range(height)]
    count = rng.randint(1, 4)
    ends = zip(rng.sample(free, count), rng.sample(free, count), strict=True)
    agents = [Agent(start, goal, rng.choice([None, "a"])) for start, goal in ends]
    rules = Rules(rng.choice(["UDLR", "UDR"]), rng.sample(["following", "cycle"], rng.randint(0, 2)))
    plan = ["".join(rng.choices("UDLRW", k=rng.randint(0, 4))) for _ in agents]
    return Instance(Grid(rows), agents, rules), plan


def test_faults_equal_a_plain_replay_for_moves_and_for_cells():
    rng = random.Random(1)
    seen = set()
    for _ in range(6000):
        instance, plan = random_case(rng)
        report = check(instance, plan)
        assert {(f.kind, f.time) for f in report.faults} == broken_rules(instance, plan), (instance, plan)
        paths = [walk(agent.start, moves) for agent, moves in zip(instance.agents, plan, strict=True)]
        assert check(instance, paths) == report
        seen |= {fault.kind for fault in report.faults}
    assert seen >= {"vertex", "edge", "following", "wall", "move", "goal"}
