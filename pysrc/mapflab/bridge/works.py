"""A piece of the page's work as a document, and back. The page's own state travels under "page".

That comes from outside, so each value is checked, and one that is of no use gives way to its default.
"""

import contextlib
from collections.abc import Mapping, Sequence
from typing import Any

from mapflab.bridge.motion import true_variables
from mapflab.bridge.problems import (
    Data,
    instance_data,
    instance_in,
    reduction_in,
    reduction_with_remarks,
    routes_from,
)
from mapflab.formats.document import Document
from mapflab.formats.formula import write_typed
from mapflab.model.errors import InputError
from mapflab.model.instance import Instance
from mapflab.model.plan import Route
from mapflab.reduction import Reduction, reduction_of

# The values of each setting, its default first. A type in their place stands for any value of that type.
Settings = Mapping[str, Sequence[object]]
COMMON: Settings = {"title": ("", str), "note": ("", str), "exercise": (False, bool)}
OF_A_GRID: Settings = {
    "kind": ("sandbox", "two"),
    "question": ("decide", "flowtime", "makespan"),
    "mode": ("algorithm", "motion", "push"),
    "diagonalOrder": (True, bool),
    "rightFirst": (True, bool),
}
_VIEW: Settings = {
    "time": (0, int),
    "folded": (True, bool),
    "sideways": (None, bool),
    "paths": (None, bool),
    "heat": (False, bool),
}
_LONGEST_TEXT = 2000
_FARTHEST = 10**9


def is_allowed(value: object, choices: Sequence[object]) -> bool:
    """May a setting have this value?"""
    return type(value) in choices or any(type(value) is type(each) and value == each for each in choices)


def _read(page: Mapping[str, Any], settings: Settings) -> Data:
    read = {
        key: page.get(key) if is_allowed(page.get(key), choices) else choices[0]
        for key, choices in settings.items()
    }
    return {key: value[:_LONGEST_TEXT] if isinstance(value, str) else value for key, value in read.items()}


def _changed(values: Mapping[str, Any], settings: Settings) -> Data:
    return {key: values[key] for key, choices in settings.items() if values[key] != choices[0]}


def grid_work(instance: Instance, plan: Sequence[Route] | None, page: Mapping[str, Any]) -> Data:
    """Work for the Sandbox or the Two directions view."""
    return _read(page, {**COMMON, **OF_A_GRID}) | {
        "instance": instance_data(instance),
        "plan": plan,
        "spare": [],
    }


def formula_work(text: str, page: Mapping[str, Any]) -> Data:
    """Work for the Reduction view, with the default construction."""
    trues = page.get("trues")
    names = [name for name in trues if isinstance(name, str)] if isinstance(trues, list) else []
    recipe = {"text": text, "layout": "auto", "objective": "flowtime", "teams": False, "order": None}
    return _read(page, COMMON) | recipe | {"kind": "reduction", "trues": names, "plan": None}


def work_of(document: Document) -> Data:
    """The work that a document holds. A reduction under other rules than its own is just a grid."""
    page, reduction = document.page or {}, reduction_of(document.instance)
    if reduction and reduction.instance.rules == document.instance.rules:
        for text in (page.get("text"), write_typed(reduction.formula)):
            if isinstance(text, str) and (recipe := _recipe(text, reduction)):
                return formula_work(text, page) | recipe | {"plan": document.plan}
    return grid_work(document.instance, document.plan, page)


def _recipe(text: str, reduction: Reduction) -> Data | None:
    """What builds this very reduction from the text, if the text is its formula."""
    is_default = reduction.layout == "compact" or reduction.misfit is not None
    recipe = {
        "text": text,
        "layout": "auto" if is_default else reduction.layout,
        "objective": reduction.objective,
        "teams": reduction.teams,
        "order": [reduction.formula.names[variable - 1] for variable in reduction.order],
    }
    with contextlib.suppress(InputError):
        if reduction_with_remarks(recipe)[0].source == reduction.source:
            return recipe
    return None


def view_of(page: Mapping[str, Any]) -> Data:
    """How a document asks to be looked at."""
    view = _read(page, _VIEW)
    camera = page.get("camera")
    numbers: list[Any] = camera if isinstance(camera, list) and len(camera) == 3 else [None]
    usable = all(type(n) in (int, float) and 0 <= n < _FARTHEST for n in numbers) and numbers[2] >= 0.5
    return view | {
        "time": min(max(view["time"], 0), _FARTHEST),
        "camera": dict(zip(("x", "y", "span"), numbers, strict=True)) if usable else None,
    }


def plan_of(work: Data) -> list[Route] | None:
    """The work's own plan, or else the one that its truth values give."""
    if work["plan"] is not None:
        return routes_from(work["plan"])
    reduction = reduction_in(work)
    return list(reduction.plan_for(true_variables(reduction, work["trues"]))) if reduction else None


def document_of(work: Data, view: Data | None = None) -> Document:
    """The work as a file or a link holds it. Settings at their defaults are left out."""
    page = _changed(work, COMMON)
    if reduction := reduction_in(work):
        if work["text"] != write_typed(reduction.formula):
            page["text"] = work["text"]
        if trues := true_variables(reduction, work["trues"]):
            page["trues"] = [reduction.formula.names[variable - 1] for variable in trues]
    else:
        page |= _changed(work, OF_A_GRID)
    if view:
        page |= _changed(view, _VIEW)
        if camera := view["camera"]:
            page["camera"] = [round(max(camera[key], 0), 1) for key in ("x", "y", "span")]
    return Document(
        instance_in(work), None if work["plan"] is None else routes_from(work["plan"]), page or None
    )
