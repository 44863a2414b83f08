"""The ladder on four larger maps, in longer steps, against CBSH2-RTC."""

from tests.benchmarks.bench_ladder import climb, solvers_at_hand
from tests.benchmarks.harness import Skip, table

STEP = {"random-64-64-10": 20, "ost003d": 20, "Paris_1_256": 40, "brc202d": 20}


def run(bench):
    solvers = {
        who: solver for who, solver in solvers_at_hand(bench).items() if who in ("mapflab", "CBSH2-RTC")
    }
    if not solvers:
        raise Skip("this benchmark is for mapflab and CBSH2-RTC")
    rows = []
    for name, step in STEP.items():
        ladders = [climb(bench, solver, name, "random-2", step) for solver in solvers.values()]
        for rungs in zip(*ladders, strict=False):
            assert len({cost for _, _, cost in rungs}) == 1, f"the costs differ on {name}: {rungs}"
        rows.append([name, step, *(rungs[-1][0] if rungs else 0 for rungs in ladders)])
    table(["random-2", "step", *solvers], rows)
