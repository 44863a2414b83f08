"""The page's problems, a formula's recipe or a grid, as the model's values, and back."""

import re
import warnings
from collections.abc import Iterable, Mapping
from functools import lru_cache
from typing import Any, TypeAlias

from mapflab.formats.formula import read_formula
from mapflab.formats.native import agents_to_data
from mapflab.logic.embedding import Misfit
from mapflab.model.errors import InputError, InputWarning
from mapflab.model.grid import Grid
from mapflab.model.instance import Agent, Instance, Objective, Rules
from mapflab.model.plan import Route
from mapflab.reduction import Layout, Reduction, reduce_formula

Data: TypeAlias = dict[str, Any]


def reduction_with_remarks(recipe: Mapping[str, Any]) -> tuple[Reduction, list[str]]:
    """The reduction of a recipe, and what the reader of its text found doubtful."""
    order = None if recipe["order"] is None else tuple(recipe["order"])
    layout = None if recipe["layout"] == "auto" else recipe["layout"]
    return _reduce(recipe["text"], layout, recipe["objective"], recipe["teams"], order)


@lru_cache(maxsize=2)
def _reduce(
    text: str, layout: Layout | None, objective: Objective, teams: bool, order: tuple[str, ...] | None
) -> tuple[Reduction, list[str]]:
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", InputWarning)
        formula = read_formula(text)
    if order is not None and sorted(order) != sorted(formula.names):
        raise InputError(f"the order must list each of the {len(formula.names)} variables once")
    numbers = dict(zip(formula.names, formula.variables, strict=True))
    places = None if order is None else [numbers[name] for name in order]
    try:
        reduction = reduce_formula(formula, layout=layout, objective=objective, teams=teams, order=places)
    except Misfit as misfit:
        raise InputError(without_numbers(misfit)) from None
    return reduction, [str(each.message) for each in caught]


def without_numbers(misfit: Misfit) -> str:
    """A misfit's sentence. The page numbers agents, from 0, and a clause's number would be taken for one."""
    return re.sub(r"clause \d+ \(", "the clause (", misfit.cause)


def reduction_in(problem: Mapping[str, Any]) -> Reduction | None:
    """The reduction that a problem or a piece of work describes, unless it is a grid."""
    return None if "instance" in problem else reduction_with_remarks(problem)[0]


def instance_in(problem: Mapping[str, Any]) -> Instance:
    """The instance that a problem or a piece of work describes."""
    if reduction := reduction_in(problem):
        return reduction.instance
    data = problem["instance"]
    return Instance(Grid(data["grid"]), agents_from(data["agents"]), Rules(**data["rules"]))


def agents_from(data: Iterable[Data]) -> list[Agent]:
    """Agents from the page's data."""
    return [Agent(tuple(agent["start"]), tuple(agent["goal"]), agent.get("team")) for agent in data]


def routes_from(data: Iterable[Any]) -> list[Route]:
    """A plan from the page's data."""
    return [route if isinstance(route, str) else [(x, y) for x, y in route] for route in data]


def instance_data(instance: Instance) -> Data:
    """An instance as the page holds it."""
    rules = {"moves": instance.rules.moves, "forbid": instance.rules.forbid}
    return {"grid": instance.grid.rows, "agents": agents_to_data(instance.agents), "rules": rules}
