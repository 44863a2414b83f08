"""Maps in the styles of the MovingAI benchmark, with agents placed at random."""

from collections.abc import Callable
from random import Random

from mapflab.model.errors import InputError
from mapflab.model.grid import Cell, Grid
from mapflab.model.instance import Agent, Instance

_AROUND = ((1, 0), (-1, 0), (0, 1), (0, -1))


def drawn(width: int, height: int, is_wall: Callable[[int, int], bool]) -> Grid:
    return Grid("".join(["@" if is_wall(x, y) else "." for x in range(width)]) for y in range(height))


def scattered(rng: Random, width: int, height: int, walls: int) -> Grid:
    """Walls on `walls` percent of the cells."""
    blocked = set(rng.sample(range(width * height), width * height * walls // 100))
    return drawn(width, height, lambda x, y: y * width + x in blocked)


def random_map(rng: Random, width: int, height: int, walls: int, agents: int, teams: int) -> Instance:
    return _with_agents(rng, scattered(rng, width, height, walls), agents, teams)


def room(rng: Random, width: int, height: int, room: int, agents: int, teams: int) -> Instance:
    """Square rooms, all connected, with a door of one cell in most walls."""
    pitch = room + 1
    tree, spare = _spanning_tree(rng, -(-width // pitch), -(-height // pitch))
    doors = set()
    for link in [*tree, *(link for link in spare if rng.random() < 0.6)]:
        doors.add(rng.choice(_wall_between(link, pitch, width, height)))
    grid = drawn(width, height, lambda x, y: room in (x % pitch, y % pitch) and (x, y) not in doors)
    return _with_agents(rng, grid, agents, teams)


def maze(rng: Random, width: int, height: int, corridor: int, agents: int, teams: int) -> Instance:
    """Corridors with one way between any two places."""
    pitch = corridor + 1
    tree, _ = _spanning_tree(rng, -(-width // pitch), -(-height // pitch))
    gaps = {cell for link in tree for cell in _wall_between(link, pitch, width, height)}
    grid = drawn(width, height, lambda x, y: corridor in (x % pitch, y % pitch) and (x, y) not in gaps)
    return _with_agents(rng, grid, agents, teams)


def warehouse(
    rng: Random, columns: int, rows: int, shelf: int, aisle: int, margin: int, agents: int, teams: int
) -> Instance:
    """Shelves two cells deep between aisles, with an open floor on the left and the right."""
    across, down = shelf + aisle, 2 + aisle
    stock = columns * across - aisle

    def is_shelf(x: int, y: int) -> bool:
        return 0 <= x - margin < stock and (x - margin) % across < shelf and y % down >= aisle

    return _with_agents(rng, drawn(stock + 2 * margin, rows * down + aisle, is_shelf), agents, teams)


def _spanning_tree(rng: Random, columns: int, rows: int) -> tuple[list[list[Cell]], list[list[Cell]]]:
    """The links between neighbouring blocks that a random depth-first walk takes, and the other links."""
    seen, trail = {(0, 0)}, [(0, 0)]
    tree = []
    while trail:
        x, y = trail[-1]
        onward = [(x + dx, y + dy) for dx, dy in _AROUND if 0 <= x + dx < columns and 0 <= y + dy < rows]
        if unseen := [block for block in onward if block not in seen]:
            trail.append(rng.choice(unseen))
            seen.add(trail[-1])
            tree.append(sorted(trail[-2:]))
        else:
            trail.pop()
    taken = set(map(tuple, tree))
    links = ([(x, y), block] for x, y in sorted(seen) for block in ((x + 1, y), (x, y + 1)) if block in seen)
    return tree, [link for link in links if tuple(link) not in taken]


def _wall_between(link: list[Cell], pitch: int, width: int, height: int) -> list[Cell]:
    (column, row), (next_column, _) = link
    left, top = column * pitch, row * pitch
    if next_column > column:
        return [(left + pitch - 1, y) for y in range(top, min(top + pitch - 1, height))]
    return [(x, top + pitch - 1) for x in range(left, min(left + pitch - 1, width))]


def _with_agents(rng: Random, grid: Grid, agents: int, teams: int) -> Instance:
    """Starts and goals lie in the largest connected area, so that every goal can be reached."""
    area = _largest_area(grid)
    if agents > len(area):
        raise InputError(f"{agents:,} agents do not fit: the map's largest area has {len(area):,} cells")
    trips = enumerate(zip(rng.sample(area, agents), rng.sample(area, agents), strict=True))
    return Instance(grid, [Agent(*trip, f"team{i % teams + 1}" if teams else None) for i, trip in trips])


def _largest_area(grid: Grid) -> list[Cell]:
    stride = grid.width + 2
    unseen = bytearray(grid.padded)
    largest: list[int] = []
    first = 0
    while (first := unseen.find(1, first)) >= 0:
        unseen[first] = 0
        area = [first]
        for cell in area:
            for near in (cell + 1, cell - 1, cell + stride, cell - stride):
                if unseen[near]:
                    unseen[near] = 0
                    area.append(near)
        largest = max(largest, area, key=len)
    return [(cell % stride - 1, cell // stride - 1) for cell in largest]
