"""Plans as the page plays them: each with the validator's report."""

from collections.abc import Sequence

from mapflab.bridge.problems import Data, instance_in, reduction_in, reduction_with_remarks, routes_from
from mapflab.model.instance import Instance
from mapflab.model.plan import Route, cells_of, route_cost
from mapflab.model.validator import check
from mapflab.reduction import Reduction

_MOST_FAULTS = 1000


def motion_of(instance: Instance, plan: Sequence[Route]) -> Data:
    """A plan with its faults, or else its costs. Agents that end off their goals are listed last."""
    report = check(instance, plan)
    faults = sorted(report.faults, key=lambda fault: fault.kind == "goal")[:_MOST_FAULTS]
    return {
        "routes": list(plan),
        "faults": [
            {
                "kind": fault.kind,
                "agents": fault.agents,
                "cell": fault.cell,
                "time": fault.time,
                "text": str(fault),
            }
            for fault in faults
        ],
        "faultCount": len(report.faults),
        "flowtime": report.flowtime if report.valid else None,
        "makespan": report.makespan if report.valid else None,
    }


def with_values(motion: Data, reduction: Reduction | None) -> Data:
    """Add the values that a valid plan on a reduced formula chooses, if they satisfy the formula."""
    if reduction is None or motion["faultCount"] or not all(isinstance(r, str) for r in motion["routes"]):
        return motion
    values = _values(reduction, reduction.assignment_from(motion["routes"]))
    return motion if values["falsified"] else motion | values


def _values(reduction: Reduction, assignment: list[int]) -> Data:
    trues = [reduction.formula.names[literal - 1] for literal in assignment if literal > 0]
    return {"trues": trues, "falsified": reduction.formula.falsified(assignment)}


def true_variables(reduction: Reduction, names: Sequence[str]) -> list[int]:
    """The numbers of the named variables. Names that the formula no longer has are passed over."""
    chosen = set(names)
    return [number for number, name in enumerate(reduction.formula.names, 1) if name in chosen]


def assign(request: Data) -> Data:
    """The plan that some truth values give."""
    reduction, _ = reduction_with_remarks(request["problem"])
    assignment = true_variables(reduction, request["trues"])
    return motion_of(reduction.instance, reduction.plan_for(assignment)) | _values(reduction, assignment)


def check_plan(request: Data) -> Data:
    """The user's own plan."""
    motion = motion_of(instance_in(request["problem"]), routes_from(request["plan"]))
    return with_values(motion, reduction_in(request["problem"]))


def heat(request: Data) -> Data:
    """For each cell in use: x, y, and how many steps agents spend there before they arrive."""
    import numpy

    walks = [
        numpy.array(cells_of(tuple(agent["start"]), route)[: route_cost(route) + 1], dtype=numpy.int64)
        for agent, route in zip(request["agents"], routes_from(request["plan"]), strict=True)
    ]
    if not walks:
        return {"cells": [], "most": 1}
    cells, visits = numpy.unique(numpy.concatenate(walks), axis=0, return_counts=True)
    return {"cells": numpy.column_stack([cells, visits]).ravel().tolist(), "most": int(visits.max())}
