"""Optimal flowtime for labelled agents, by learning who must be late.

Give each agent a delay, and search for a plan within those budgets. A failure names a few agents, of whom at
least one needs more: a core. The cheapest delays that satisfy all cores so far are a lower bound, and a plan
within them is optimal. A conflict tree proves the same thing again in each branch; here it is proved once.
"""

from collections import Counter
from collections.abc import Iterable, Sequence

from mapflab.solvers.cbs.budgets import BUSY, BudgetSearch, Workshop
from mapflab.solvers.cbs.diagram import Atlas
from mapflab.solvers.cbs.hitting import Core, Delays, DelaySharer, strongest
from mapflab.solvers.race import Found, Outcome
from mapflab.solvers.search import Progress, Search

METHOD = "conflict-based search with learned delays"
_MOST_GAIN = 256


def least_flowtime(atlas: Atlas, distances: Sequence[int]) -> Search[Outcome]:
    """An optimal plan. On the way it reports bounds, and plans that may cost more."""
    return _CoreSearch(Workshop(atlas), distances).run()


class _CoreSearch:
    def __init__(self, workshop: Workshop, distances: Sequence[int]) -> None:
        self._workshop = workshop
        self._distances = distances
        self._search = BudgetSearch(workshop, {})
        self._sharer = DelaySharer()
        self._cores: list[Core] = []

    def run(self) -> Search[Outcome]:
        everyone, floor, bound = range(len(self._distances)), sum(self._distances), 0
        delays: Delays | None = {}
        while True:
            assert delays is not None
            blamed: list[int] | None = yield from self._search.settle(self._budgets(everyone, delays))
            if not blamed:
                return self._search.plan()
            while blamed:
                core = yield from self._core(blamed, delays)
                self._cores.append(core)
                uses = Counter(agent for known in self._cores for agent, _ in known)
                agent, delay = min(core, key=lambda c: (c[1] - (delays or {}).get(c[0], 0), -uses[c[0]]))
                delays[agent] = delay
                blamed = yield from self._search.solve(self._budgets(everyone, delays), 50)
            if blamed is not None:
                yield Found(self._search.plan())
            self._cores, delays = strongest(self._cores), None
            while delays is None:
                bound, delays = yield from self._sharer.least(self._cores, bound + 1)
                yield Progress(BUSY.phase, best_bound=floor + bound)

    def _budgets(self, agents: Iterable[int], delays: Delays) -> dict[int, int]:
        return {agent: self._distances[agent] + delays.get(agent, 0) for agent in agents}

    def _core(self, blamed: list[int], delays: Delays) -> Search[Core]:
        patience = 10 + self._search.splits
        budgets = self._budgets(blamed, delays)
        paths = self._search.traffic.paths
        for agent in sorted(blamed, key=self._workshop.failures.__getitem__):
            if agent in budgets and len(budgets) > 2:
                fewer = {a: budget for a, budget in budgets.items() if a != agent}
                trial = BudgetSearch(self._workshop, {a: paths[a] for a in fewer})
                if still := (yield from trial.solve(fewer, patience)):
                    budgets = {a: budgets[a] for a in still}
        trial = BudgetSearch(self._workshop, {a: paths[a] for a in budgets})
        steps = dict.fromkeys(sorted(budgets, key=lambda a: budgets[a] - self._distances[a]), 1)
        ceiling = {a: budget + _MOST_GAIN for a, budget in budgets.items()}
        while steps:
            for agent in list(steps):
                more = min(budgets[agent] + steps[agent], (budgets[agent] + ceiling[agent]) // 2)
                if more == budgets[agent]:
                    del steps[agent]
                elif (yield from trial.solve(budgets | {agent: more}, patience)):
                    budgets[agent] = more
                    steps[agent] *= 2
                else:
                    ceiling[agent] = more
        return tuple((a, budgets[a] - self._distances[a] + 1) for a in sorted(budgets))
