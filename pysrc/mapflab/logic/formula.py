"""A formula in conjunctive normal form, as its author wrote it."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import TypeAlias

from mapflab.model.errors import InputError
from mapflab.model.limits import MAX_CLAUSES, MAX_VARIABLES, require_at_most

# DIMACS literals: 3 is the third variable, and -3 is its negation.
Clause: TypeAlias = tuple[int, ...]


def default_names(count: int) -> tuple[str, ...]:
    """The names of variables that have only numbers: x1, x2 and so on."""
    require_at_most(count, MAX_VARIABLES, "variables")
    return tuple(f"x{number}" for number in range(1, count + 1))


@dataclass(frozen=True, init=False)
class Formula:
    """Variable k is called `names[k - 1]`. A clause is known everywhere by its index in `clauses`."""

    names: tuple[str, ...]
    clauses: tuple[Clause, ...]

    def __init__(self, names: Iterable[str], clauses: Iterable[Iterable[int]]) -> None:
        object.__setattr__(self, "names", tuple(names))
        object.__setattr__(self, "clauses", tuple(map(tuple, clauses)))
        require_at_most(len(self.names), MAX_VARIABLES, "variables")
        require_at_most(len(self.clauses), MAX_CLAUSES, "clauses")
        seen: set[str] = set()
        for name in self.names:
            if not name or name in seen:
                raise InputError(f"two variables are called {name!r}" if name else "a variable has no name")
            seen.add(name)
        for number, clause in enumerate(self.clauses, 1):
            for literal in clause:
                if not 0 < abs(literal) <= len(self.names):
                    raise InputError(
                        f"clause {number} has the literal {literal}, "
                        f"but the variables are 1 to {len(self.names)}"
                    )

    @property
    def variables(self) -> range:
        """The numbers of all variables, used or not."""
        return range(1, len(self.names) + 1)

    @cached_property
    def essential(self) -> Mapping[int, Clause]:
        """The clauses that matter, by index: no tautology, no repeated clause, no repeated literal."""
        first: dict[frozenset[int], int] = {}
        for index, clause in enumerate(self.clauses):
            literals = frozenset(clause)
            if not any(-literal in literals for literal in literals):
                first.setdefault(literals, index)
        return {index: tuple(dict.fromkeys(self.clauses[index])) for index in first.values()}

    def falsified(self, assignment: Iterable[int]) -> list[int]:
        """The indices of the clauses that an assignment leaves false. Variables left out of it are false."""
        true = true_variables(assignment)
        return [
            index
            for index, clause in enumerate(self.clauses)
            if not any(holds(literal, true) for literal in clause)
        ]

    def show_literal(self, literal: int) -> str:
        """A literal as messages write it."""
        return ("¬" if literal < 0 else "") + self.names[abs(literal) - 1]

    def show_clause(self, index: int) -> str:
        """A clause as messages write it, counted from 1: "clause 2 (a ∨ ¬b)"."""
        literals = [self.show_literal(literal) for literal in self.clauses[index][:9]]
        return f"clause {index + 1} ({' ∨ '.join([*literals[:8], '…'] if len(literals) > 8 else literals)})"


def true_variables(assignment: Iterable[int]) -> frozenset[int]:
    """The variables that a list of DIMACS literals makes true."""
    return frozenset(literal for literal in assignment if literal > 0)


def holds(literal: int, true: frozenset[int]) -> bool:
    """Is the literal true, when just these variables are?"""
    return (abs(literal) in true) == (literal > 0)
