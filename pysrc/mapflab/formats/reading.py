"""Opens any files together: recognises each by its content, and puts them together in any order."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple, TypeVar

from mapflab.formats.dimacs import has_dimacs_header
from mapflab.formats.document import Document
from mapflab.formats.formula import read_formula
from mapflab.formats.lacam import is_lacam, read_lacam
from mapflab.formats.libmrp import instance_from_libmrp, plan_from_schedule
from mapflab.formats.link import is_link, read_link
from mapflab.formats.movingai import (
    ScenarioRow,
    is_map,
    is_scenario,
    read_map,
    read_scenario,
    scenario_instance,
)
from mapflab.formats.native import document_from_data, parse_json, plan_from_data
from mapflab.formats.paths import is_paths, read_paths
from mapflab.formats.routes import as_moves
from mapflab.formats.text import decode, lines_of, placed, warn, without_leading_comments
from mapflab.formats.tracker import is_tracker, read_tracker, rows_for
from mapflab.formats.yaml_data import parse_yaml
from mapflab.logic.formula import Formula
from mapflab.model.errors import InputError
from mapflab.model.grid import Cell, Grid
from mapflab.model.instance import Agent, Instance
from mapflab.model.plan import Route

T = TypeVar("T")
File = tuple[str, bytes | str]

# Formulas can begin with brackets too, but not like these.
_JSON = re.compile(
    r"""\s*(?:\{\s*(?:\}\s*$|$|["'“][^"'”\n]*(?:["'”]\s*:|$)|\w+\s*:)|\[\s*(?:["'“\]]|\[\s*\[|$))"""
)
_YAML = re.compile(r"""^[ \t]*["']?(?:map|agents|schedule|statistics|grid|plan)["']?[ \t]*:""", re.MULTILINE)


def _is_moves(text: str) -> bool:
    """Is it a plan as a student writes it, a line of moves for each agent? Lone letters may be variables."""
    if text.strip("UDLRW \t\n"):
        return False
    words = text.split()
    return max(map(len, words)) > 1 and len(words) == sum(1 for _ in lines_of(text))


class NamedPlan(NamedTuple):
    """A plan and where it came from. Its paths are strings of moves, but for those that jump."""

    name: str
    routes: list[Route]


@dataclass(frozen=True)
class Opened:
    """What some files held. `scenario_rows` is how many agents a scenario offers.

    `map_only` says that the instance is a map that came without agents.
    """

    instance: Instance | None = None
    formula: Formula | None = None
    plans: Sequence[NamedPlan] = ()
    page: Mapping[str, Any] | None = None
    scenario_rows: int | None = None
    map_only: bool = False


class _PlanFile(NamedTuple):
    """Some plans can be read only against their instance. `paths` is what is known without it."""

    name: str
    paths: Sequence[Route]
    against: Callable[[Instance], list[NamedPlan]] | None = None
    goals: list[Cell] | None = None

    def plans_for(self, instance: Instance) -> list[NamedPlan]:
        with placed(self.name):
            return (
                self.against(instance)
                if self.against
                else [NamedPlan(self.name, as_moves(instance, self.paths))]
            )


@dataclass
class _Found:
    """The files read so far, by kind, each with its name."""

    documents: list[tuple[str, Document]] = field(default_factory=list)
    maps: list[tuple[str, Grid]] = field(default_factory=list)
    scenarios: list[tuple[str, list[ScenarioRow]]] = field(default_factory=list)
    formulas: list[tuple[str, Formula]] = field(default_factory=list)
    plans: list[_PlanFile] = field(default_factory=list)

    def read(self, name: str, content: bytes | str, formulas: bool) -> None:
        text = decode(content)
        if not text or text.isspace():
            raise InputError("there is nothing in it")
        if is_link(text):
            self._add_document(name, read_link(text))
        elif _JSON.match(bare := without_leading_comments(text)):
            self._add_data(name, parse_json(bare))
        elif _is_moves(text):
            self.plans.append(_PlanFile(name, plan_from_data(text.split())))
        elif is_scenario(text):
            self.scenarios.append((name, read_scenario(text)))
        elif is_map(text):
            self.maps.append((name, read_map(text)))
        elif is_lacam(text):
            paths, goals = read_lacam(text)
            self.plans.append(_PlanFile(name, paths, goals=goals))
        elif is_paths(text):
            self.plans.append(_PlanFile(name, read_paths(text)))
        elif is_tracker(text):
            self._add_tracker(name, text)
        elif _YAML.search(text):
            self._add_data(name, parse_yaml(text))
        elif formulas or has_dimacs_header(text):
            self.formulas.append((name, read_formula(text)))
        else:
            raise InputError(
                "this is in no format that MAPF Lab knows. Instances: JSON, a link, a MovingAI map and "
                "scenario, libMultiRobotPlanning YAML. Plans: JSON, LaCAM text, 'Agent 0: ...' paths, "
                "a YAML schedule, MAPF Tracker CSV"
            )

    def _add_document(self, name: str, document: Document) -> None:
        self.documents.append((name, document))
        if document.plan is not None:
            self.plans.append(_PlanFile(name, document.plan))

    def _add_data(self, name: str, data: Any) -> None:
        if not isinstance(data, dict):
            self.plans.append(_PlanFile(name, plan_from_data(data)))
        elif "map" in data and "grid" not in data and "plan" not in data:
            self.documents.append((name, Document(instance_from_libmrp(data))))
            if "schedule" in data:
                self._add_schedule(name, data["schedule"])
        elif "schedule" in data or "statistics" in data:
            self._add_schedule(name, data.get("schedule"))
        elif "grid" not in data and not isinstance(data.get("source"), dict) and data.get("plan") is not None:
            self.plans.append(_PlanFile(name, plan_from_data(data["plan"])))
        elif "grid" not in data and not data.keys().isdisjoint(("answer", "status", "plan")):
            raise InputError('this result holds no "plan"')
        else:
            self._add_document(name, document_from_data(data))

    def _add_schedule(self, name: str, schedule: object) -> None:
        def against(instance: Instance) -> list[NamedPlan]:
            return [NamedPlan(name, as_moves(instance, plan_from_schedule(schedule, instance)))]

        self.plans.append(_PlanFile(name, plan_from_schedule(schedule, None), against))

    def _add_tracker(self, name: str, text: str) -> None:
        rows = read_tracker(text)

        def against(instance: Instance) -> list[NamedPlan]:
            return [
                NamedPlan(name if len(rows) == 1 else f"{name}, line {row.line}", list(row.plan))
                for row in rows_for(instance, rows)
            ]

        self.plans.append(_PlanFile(name, max((row.plan for row in rows), key=len), against))


def read_files(
    files: Iterable[File] | Mapping[str, bytes | str],
    *,
    agents: int | None = None,
    instance: Instance | None = None,
    formulas: bool = True,
) -> Opened:
    """Open files, given as names and contents. `agents` takes just the first rows of a scenario.

    `instance` is what is open already: plans that come alone are read against it, and a scenario that comes
    alone takes its grid. Without `formulas`, text in no known format is not tried as a typed formula.
    """
    found = _Found()
    for name, content in files.items() if isinstance(files, Mapping) else files:
        with placed(name):
            found.read(name, content, formulas)
    formula = _at_most_one(found.formulas, "formulas")
    scenario = _at_most_one(found.scenarios, "scenarios")
    opened = _assemble(found, agents, instance)
    target = opened or instance
    if found.plans and target is None:
        raise InputError("this is a plan: open it together with its instance", file=found.plans[0].name)
    return Opened(
        opened,
        formula,
        [plan for file in found.plans if target for plan in file.plans_for(target)],
        found.documents[0][1].page if found.documents else None,
        None if scenario is None else len(scenario),
        map_only=bool(found.maps and not found.scenarios and not found.plans),
    )


def read_plans(name: str, content: bytes | str, instance: Instance) -> list[NamedPlan]:
    """The plans in one file or link, for this instance even if the file brings its own."""
    found = _Found()
    with placed(name):
        found.read(name, content, formulas=False)
        if not found.plans:
            raise InputError("there is no plan in it")
        for _, document in found.documents:
            if _problem(document.instance) != _problem(instance):
                warn("its plan was made for another grid, other agents or other rules")
    return [plan for file in found.plans for plan in file.plans_for(instance)]


def _problem(instance: Instance) -> object:
    return instance.grid, instance.agents, instance.rules


def _at_most_one(named: Sequence[tuple[str, T]], kind: str) -> T | None:
    if len(named) > 1:
        raise InputError(f"{named[0][0]} and {named[1][0]} are both {kind}: open one at a time")
    return named[0][1] if named else None


def _assemble(found: _Found, agents: int | None, current: Instance | None) -> Instance | None:
    """The instance that the files bring, if any."""
    # Several answers to one exercise each bring the same instance.
    documents = found.documents[:1] + [
        (name, d)
        for name, d in found.documents[1:]
        if _problem(d.instance) != _problem(found.documents[0][1].instance)
    ]
    grids = [(name, document.instance.grid) for name, document in documents] + found.maps
    grid = _at_most_one(grids, "instances or maps")
    if found.scenarios:
        name, rows = found.scenarios[0]
        with placed(name):
            if not (grid := grid or (current.grid if current else None)):
                raise InputError("this is a scenario: open it together with its map")
            if agents is None and found.plans and (count := len(found.plans[0].paths)) < len(rows):
                warn(f"the plan has {count} paths, so the first {count} of the {len(rows)} rows were taken")
                agents = count
            return scenario_instance(grid, rows, agents)
    if documents:
        return documents[0][1].instance
    if grid and found.plans:
        return _instance_of_plan(grid, found.plans[0])
    return Instance(grid, []) if grid else None


def _instance_of_plan(grid: Grid, file: _PlanFile) -> Instance:
    """With a map and no scenario, a plan of cells tells who the agents are."""
    with placed(file.name):
        paths = [path for path in file.paths if not isinstance(path, str)]
        if len(paths) < len(file.paths):
            raise InputError("a plan of moves does not say where its agents start: open the scenario too")
        goals = file.goals if file.goals and len(file.goals) == len(paths) else [path[-1] for path in paths]
        warn("there is no scenario, so the starts and goals were taken from the plan")
        return Instance(grid, [Agent(path[0], goal) for path, goal in zip(paths, goals, strict=True)])
