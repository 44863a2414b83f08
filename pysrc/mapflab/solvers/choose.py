"""The one place that chooses an algorithm for a question."""

import time
from dataclasses import replace
from importlib import import_module

from mapflab.model.instance import Instance, Objective
from mapflab.model.plan import plan_cost
from mapflab.model.validator import check
from mapflab.solvers.bounds import lower_bound_search
from mapflab.solvers.results import Decision, Solution
from mapflab.solvers.search import Search, Stop


def decide_search(instance: Instance) -> Search[Decision]:
    """Is there a plan whose flowtime equals the lower bound?"""
    began = time.perf_counter()
    decision = Decision("unknown", "none", None, 0.0)
    try:
        if instance.is_labelled:
            decision = yield from import_module("mapflab.solvers.decide").decide_labelled(instance)
    except Stop:
        pass
    if decision.plan is not None and not check(instance, decision.plan).valid:
        raise RuntimeError(f"{decision.method} made an invalid plan")
    return replace(decision, seconds=time.perf_counter() - began)


def solve_search(
    instance: Instance,
    objective: Objective = "flowtime",
    *,
    fast: bool = False,
    improve: bool = False,
    trace: bool = False,
) -> Search[Solution]:
    """The best plan in one objective, with the best bound proved."""
    began = time.perf_counter()
    solution = Solution("timeout", "lower bound", objective, None, None, 0.0)
    try:
        bound = yield from lower_bound_search(instance, objective)
        solution = replace(solution, lower_bound=bound, best_bound=bound)
        if bound is None:
            solution = replace(solution, status="infeasible")
        elif (plan := (yield from decide_search(instance)).plan) is not None:
            cost = plan_cost(plan, objective)
            solution = replace(solution, status="optimal", cost=cost, plan=plan)
    except Stop:
        pass
    return replace(solution, seconds=time.perf_counter() - began)
