"""Loads the MovingAI benchmark without the product's readers."""

from mapflab.model.grid import Grid
from mapflab.model.instance import Agent, Instance


def benchmark_instance(data, map_name, scenario, agents):
    """The first `agents` rows of a scenario such as "random-1"."""
    folder = data / "movingai"
    rows = (folder / f"{map_name}.map").read_text().splitlines()[4:]
    grid = Grid("".join("." if letter in ".GS" else "@" for letter in row) for row in rows)
    lines = (folder / f"{map_name}-{scenario}.scen").read_text().splitlines()[1 : agents + 1]
    numbers = [[int(field) for field in line.split()[4:8]] for line in lines]
    return Instance(grid, [Agent((x, y), (gx, gy)) for x, y, gx, gy in numbers])
