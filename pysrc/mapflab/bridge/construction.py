"""A reduction as the page draws it: clauses, embedding, and the role of every cell and agent."""

from mapflab.bridge.problems import Data, reduction_with_remarks, without_numbers
from mapflab.formats.native import agents_to_data
from mapflab.logic.embedding import Embedding
from mapflab.logic.formula import Clause, Formula, default_names
from mapflab.reduction import Layout, Reduction, reduce_formula

_SIGNS = {"positive": 1, "negative": -1, None: 0}


def describe(recipe: Data) -> Data:
    """The page counts variables from 0, and writes -1 for no clause or variable."""
    reduction, remarks = reduction_with_remarks(recipe)
    parts = [[*part[:5], *_indices(part.clause, part.variable)] for part in reduction.parts]
    misfit = reduction.misfit
    return {
        "layout": reduction.layout,
        "misfit": misfit and {"text": without_numbers(misfit), "clauses": misfit.clauses},
        "width": reduction.size.width,
        "height": reduction.size.height,
        "freeCells": reduction.size.free_cells,
        "names": reduction.formula.names,
        "order": [variable - 1 for variable in reduction.order],
        "clauses": _clauses(reduction),
        "parts": parts,
        "agents": agents_to_data(reduction.agents),
        "roles": [
            dict(zip(("clause", "variable"), _indices(role.clause, role.variable), strict=True))
            | {"sign": _SIGNS[role.side]}
            for role in reduction.agent_roles
        ],
        "remarks": remarks,
    }


def _indices(clause: int | None, variable: int | None) -> tuple[int, int]:
    return -1 if clause is None else clause, (variable or 0) - 1


def _clauses(reduction: Reduction) -> list[Data]:
    agents = {role.clause: agent for agent, role in enumerate(reduction.agent_roles)}
    described = []
    for index, typed in enumerate(reduction.formula.clauses):
        literals = tuple(dict.fromkeys(typed))
        comb = _comb(reduction.embedding, index, literals)
        described.append({"literals": literals, "agent": agents.get(index), "comb": comb})
    return described


def _comb(embedding: Embedding | None, index: int, literals: Clause) -> Data | None:
    if embedding is None or index not in embedding.clauses:
        return None
    placed = embedding.clauses[index]
    legs = [embedding.legs[literal].index(index) for literal in literals]
    return {"side": 1 if placed.positive else -1, "level": placed.level, "legs": legs}


def sizes(request: Data) -> Data:
    """The free cells of both planar layouts, for fully nested formulas of these numbers of clauses."""
    layouts: tuple[Layout, ...] = ("paper", "compact")
    return {
        layout: [
            reduce_formula(_nested(count), layout=layout).size.free_cells for count in request["clauses"]
        ]
        for layout in layouts
    }


def _nested(clauses: int) -> Formula:
    pairs = [(first, clauses + 1 - first) for first in range(1, clauses // 2 + 1)]
    return Formula(default_names(clauses), [(sign * a, sign * b) for sign in (1, -1) for a, b in pairs])
