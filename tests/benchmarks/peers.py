"""Other people's optimal solvers, each as a function of an instance and a limit in CPU seconds."""

import csv
import re
import signal
import subprocess
import tempfile
import time
from pathlib import Path

from tests.benchmarks.harness import Run, isolated


def cbsh2(program, instance, limit):
    """CBSH2-RTC with its default settings. Its seconds are its own count, preprocessing included."""
    grid = instance.grid
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        header = f"type octile\nheight {grid.height}\nwidth {grid.width}\nmap\n"
        (folder / "a.map").write_text(header + "\n".join(grid.rows) + "\n")
        rows = [(0, "a.map", grid.width, grid.height, *a.start, *a.goal, 0) for a in instance.agents]
        lines = ["version 1", *("\t".join(map(str, row)) for row in rows)]
        (folder / "a.scen").write_text("\n".join(lines) + "\n")
        command = [program, "-m", "a.map", "-a", "a.scen", "-k", str(len(rows)), "-t", str(limit)]
        command += ["-o", "out.csv", "--outputPaths", "paths.txt"]
        try:
            subprocess.run(command, cwd=folder, check=True, capture_output=True, timeout=6 * limit + 30)
        except subprocess.TimeoutExpired:
            return Run(limit)
        [result] = csv.DictReader((folder / "out.csv").read_text().splitlines())
        seconds = float(result["runtime"]) + float(result["preprocessing runtime"])
        plan = None
        if int(result["solution cost"]) >= 0:
            paths = (folder / "paths.txt").read_text().splitlines()
            plan = [[(int(x), int(y)) for y, x in re.findall(r"\((\d+),(\d+)\)", path)] for path in paths]
        return Run(seconds, plan, int(result["min f value"]))


def pymapf(instance, limit):
    """The CBS of pymapf, whose cells are (row, column)."""
    import pymapf as peer

    def solve():
        grid = peer.GridMap([[int(cell == "@") for cell in row] for row in instance.grid.rows])
        agents = [peer.Agent(str(i), a.start[::-1], a.goal[::-1]) for i, a in enumerate(instance.agents)]
        solution = peer.solve(peer.MAPFProblem(grid, agents), "cbs", max_expansions=10**9)
        return solution and [[(x, y) for y, x in solution.paths[agent.name]] for agent in agents]

    return _limited(solve, limit)


def w9(instance, limit):
    """The CBS of w9-pathfinding, which looks for swaps only when told to."""
    from w9_pathfinding.envs import Grid
    from w9_pathfinding.mapf import CBS

    def solve():
        weights = [[-1 if cell == "@" else 1 for cell in row] for row in instance.grid.rows]
        starts, goals = [a.start for a in instance.agents], [a.goal for a in instance.agents]
        solver = CBS(Grid(weights, edge_collision=True))
        paths = solver.mapf(starts, goals, max_length=1000, max_time=100 * limit)
        return [list(map(tuple, path)) for path in paths] or None

    return _limited(solve, limit)


def _limited(solve, limit):
    def child():
        signal.setitimer(signal.ITIMER_PROF, limit)  # Ends the process once it has had its CPU time.
        began = time.thread_time()  # While that timer runs, the process clock moves in coarse ticks.
        plan = solve()
        signal.setitimer(signal.ITIMER_PROF, 0)
        return Run(time.thread_time() - began, plan)

    return isolated(child) or Run(limit)
