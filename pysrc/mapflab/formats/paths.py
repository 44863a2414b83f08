"""The plans of CBSH2-RTC, EECBS and MAPF-LNS2: `Agent 0: (row,column)->(row,column)->`, row first."""

import re
from collections.abc import Sequence

from mapflab.formats.routes import as_cells, require_plan_size
from mapflab.formats.text import INTEGER, first_line, lines_of, placed, quoted
from mapflab.model.errors import InputError
from mapflab.model.grid import Cell
from mapflab.model.instance import Instance
from mapflab.model.plan import Route

_AGENT = re.compile(r"agent\s*([0-9]{1,18})\s*:\s*(.*)", re.IGNORECASE)
_CELL = re.compile(rf"\(\s*({INTEGER})\s*,\s*({INTEGER})\s*\)\s*(?:(?:->|→)\s*)?")


def is_paths(text: str) -> bool:
    """Does it begin with an agent's path?"""
    path = _AGENT.match(first_line(text))
    return bool(path and path[2][:1] not in ("", "[", "{"))


def read_paths(text: str) -> list[Route]:
    """The paths, in the order of the agents' numbers."""
    paths: dict[int, list[Cell]] = {}
    steps = 0
    for number, line in lines_of(text):
        if line.startswith(("#", "//")):
            continue
        with placed(line=number):
            if not (path := _AGENT.fullmatch(line)):
                raise InputError(f"{quoted(line)} is not a path, 'Agent 0: (row,column)->...'")
            if (agent := int(path[1])) in paths:
                raise InputError(f"agent {agent} has a second path")
            steps += line.count("(") - 1
            require_plan_size(len(paths) + 1, steps)
            pieces = _CELL.split(path[2])
            if stray := next(filter(None, pieces[::3]), None):
                raise InputError(f"{quoted(stray)} is not a cell (row,column)")
            if len(pieces) == 1:
                raise InputError(f"the path of agent {agent} has no cells")
            paths[agent] = list(zip(map(int, pieces[2::3]), map(int, pieces[1::3]), strict=True))
    for agent in range(len(paths)):
        if agent not in paths:
            raise InputError(f"agent {agent} has no path; agents are numbered from 0")
    return [paths[agent] for agent in range(len(paths))]


def write_paths(instance: Instance, plan: Sequence[Route]) -> str:
    """A plan as CBSH2-RTC writes it."""
    return "".join(
        f"Agent {agent}: {''.join(f'({y},{x})->' for x, y in cells)}\n"
        for agent, cells in enumerate(as_cells(instance, plan))
    )
