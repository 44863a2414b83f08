"""Rebuilds a reduction from an instance's `source`, which comes from outside and is trusted in nothing."""

from collections.abc import Mapping
from typing import Any

from mapflab.logic.formula import Formula
from mapflab.model.errors import InputError
from mapflab.model.instance import Instance
from mapflab.reduction.reduction import REVISION, Reduction, reduce_formula


def from_source(source: Mapping[str, Any]) -> Reduction:
    """The reduction that `source` describes."""
    if not isinstance(source, Mapping) or not isinstance(formula := source.get("formula"), Mapping):
        raise InputError('"source" must be an object with a "formula"')
    names, clauses, order = formula.get("names"), formula.get("clauses"), source.get("order")
    if not _is_list_of(str, names):
        raise InputError('the formula in "source" needs "names", a list of strings')
    if not isinstance(clauses, list) or not all(_is_list_of(int, clause) for clause in clauses):
        raise InputError('the formula in "source" needs "clauses", a list of lists of whole numbers')
    if not _is_list_of(int, order):
        raise InputError('"source" needs "order", a list of whole numbers')
    for key, kind in (("layout", str), ("revision", int), ("objective", str), ("teams", bool)):
        if type(source.get(key)) is not kind:
            raise InputError(f'"source" has no usable "{key}"')
    if source["revision"] != REVISION:
        raise InputError(f"revision {source['revision']} of the layout needs a newer MAPF Lab")
    return reduce_formula(
        Formula(formula["names"], clauses),
        layout=source["layout"],
        objective=source["objective"],
        teams=source["teams"],
        order=order,
    )


def reduction_of(instance: Instance) -> Reduction | None:
    """The reduction that gave this instance, or None unless its `source` builds this grid and agents."""
    if instance.source is None:
        return None
    try:
        reduction = from_source(instance.source)
    except InputError:
        return None
    grid = instance.grid
    if reduction.size != (grid.width, grid.height, grid.free_cells, len(instance.agents)):
        return None
    return reduction if reduction.agents == instance.agents and reduction.instance.grid == grid else None


def _is_list_of(kind: type, value: object) -> bool:
    return isinstance(value, list) and all(type(item) is kind for item in value)
