"""The maps and scenarios of the MovingAI benchmark."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from mapflab.formats.text import WHOLE, first_line, lines_of, placed, quoted
from mapflab.model.errors import InputError
from mapflab.model.grid import Grid, manhattan
from mapflab.model.instance import Agent, Instance
from mapflab.model.limits import MAX_AGENTS, MAX_SIDE, require_at_most, require_grid_size

_HEADER = re.compile(r"(type|height|width)\b[\s:=]*(.*)|map:?", re.IGNORECASE)
_MAP_START = re.compile(
    r"type[\s:=]+\w+$|(?:height|width)[\s:=]+[-+]?[0-9]|map$|(?=.*[.@])[.@GSOTW#]+$", re.IGNORECASE
)
_BARE_MAP = re.compile(r"[GSOTW\s]*[.@][.@GSOTW\s]*")
_TERRAIN = str.maketrans("GSOTW", "..@@@")
_FOREIGN = re.compile("[^.@]")
_VERSION = re.compile(r"version[\s,;]+[0-9.]+[\s,;]*", re.IGNORECASE)
_COLUMNS = ("map width", "map height", "start x", "start y", "goal x", "goal y")


class ScenarioRow(NamedTuple):
    """An agent, with its line and the size of the map that it is meant for."""

    line: int
    size: tuple[int, int]
    agent: Agent


def is_map(text: str) -> bool:
    """Does it begin with a map's header, or with a row of cells?"""
    return bool(_MAP_START.match(first_line(text)) or _BARE_MAP.fullmatch(text))


def read_map(text: str) -> Grid:
    """Read a map. Its header may be in any order and case, or missing."""
    declared: dict[str, int] = {}
    rows: list[str] = []
    number, in_header = 1, True
    for number, line in lines_of(text):
        if in_header and line.startswith(("# ", "//")):
            continue
        with placed(line=number):
            if in_header and (header := _HEADER.fullmatch(line)):
                in_header = header[1] is not None
                if in_header and (key := header[1].lower()) != "type":
                    if declared.setdefault(key, size := _whole(header[2], f"the {key}")) != size:
                        raise InputError(f"the {key} is given twice")
                    require_grid_size(declared.get("width", 1), declared.get("height", 1))
                continue
            in_header = False
            rows.append(_read_row(line, declared.get("width"), len(rows[0]) if rows else None))
            require_at_most(len(rows), MAX_SIDE, "rows")
            if len(rows) > declared.get("height", MAX_SIDE):
                raise InputError(
                    f"this is row {len(rows)}, but the header gives the height as {declared['height']}"
                )
    if len(rows) < declared.get("height", 0):
        cause = (
            f"the map ends after {len(rows)} rows, but the header gives the height as {declared['height']}"
        )
        raise InputError(cause, line=number)
    return Grid(rows)


def _read_row(line: str, declared: int | None, first: int | None) -> str:
    row = line.translate(_TERRAIN)
    if foreign := _FOREIGN.search(row):
        cause = (
            f"{foreign[0]!r} is not a cell: '.', 'G' and 'S' are free, and '@', 'O', 'T' and 'W' are walls"
        )
        raise InputError(cause, column=foreign.end())
    if declared is not None and len(row) != declared:
        raise InputError(f"this row has {len(row)} cells, but the header gives the width as {declared}")
    if first is not None and len(row) != first:
        raise InputError(f"this row has {len(row)} cells, but the first has {first}")
    return row


def _whole(word: str, what: str) -> int:
    if not (number := WHOLE.fullmatch(word)):
        raise InputError(f"{what} should be a whole number, but is {quoted(word)}")
    return int(number[1])


def _fields(line: str) -> list[str]:
    """Split at tabs, at what a spreadsheet puts in their place, or at spaces."""
    for separator in "\t;,":
        if line.count(separator) >= 8:
            fields = [field.strip('" ') for field in line.split(separator)]
            if len(fields := [field for field in fields if field]) >= 9:
                return fields
    return line.split()


def is_scenario(text: str) -> bool:
    """Does it begin with a version, or with a row that names a map?"""
    line = first_line(text)
    fields = _fields(line[:1000])
    is_row = len(fields) >= 8 and fields[0].isdigit() and all(map(WHOLE.fullmatch, fields[-6:-1]))
    return bool(_VERSION.fullmatch(line)) or (
        is_row and any(map(str.isalpha, fields[1])) and "(" not in line[:9]
    )


def read_scenario(text: str) -> list[ScenarioRow]:
    """Read every row. The last column allows diagonal moves, so it is of no use here."""
    rows: list[ScenarioRow] = []
    for number, line in lines_of(text):
        if not line.strip(",;") or line.startswith(("#", "//")) or (not rows and _VERSION.fullmatch(line)):
            continue
        with placed(line=number):
            fields = _fields(line)
            # Only the map's name can have spaces in it, and it does not end in a number of its own.
            if len(fields) < 9 or (len(fields) > 9 and WHOLE.fullmatch(fields[-8])):
                raise InputError(
                    f"a scenario row has 9 fields (bucket, map, {', '.join(_COLUMNS)}, length), "
                    f"but this has {len(fields)}"
                )
            width, height, x, y, goal_x, goal_y = map(_whole, fields[-7:-1], _COLUMNS)
            rows.append(ScenarioRow(number, (width, height), Agent((x, y), (goal_x, goal_y))))
    return rows


def scenario_instance(grid: Grid, rows: Sequence[ScenarioRow], agents: int | None) -> Instance:
    """The instance of a scenario's first rows, or of all of them."""
    if agents is not None and not 0 <= agents <= len(rows):
        raise InputError(f"{agents} agents were asked for, but the scenario has {len(rows)} rows")
    require_at_most(len(rows := rows[:agents]), MAX_AGENTS, "agents")
    for line, (width, height), _ in rows:
        if (width, height) != (grid.width, grid.height):
            size = f"{grid.width} × {grid.height}"
            raise InputError(
                f"the scenario is for a map of {width} × {height}, but the map is {size}", line=line
            )
    return Instance(grid, [row.agent for row in rows])


def write_map(grid: Grid) -> str:
    """A map, with only `.` and `@`, on which all solvers agree."""
    return "\n".join(["type octile", f"height {grid.height}", f"width {grid.width}", "map", *grid.rows, ""])


def write_scenario(instance: Instance, map_name: str) -> str:
    """A scenario. Its last column, which MAPF solvers do not read, holds the Manhattan distance."""
    name = re.sub(r"[\s;,\0-\x1f]", "_", map_name)
    lines = ["version 1"]
    for agent in instance.agents:
        length = manhattan(agent.start, agent.goal)
        fields = (0, name, instance.grid.width, instance.grid.height, *agent.start, *agent.goal, length)
        lines.append("\t".join(map(str, fields)))
    return "\n".join(lines) + "\n"
