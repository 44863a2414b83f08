"""One tiny instance and its plan, in every format that can be read."""

from mapflab.formats import Document
from mapflab.formats.link import write_link
from mapflab.logic.formula import Formula
from mapflab.model.grid import Grid
from mapflab.model.instance import Agent, Instance

SMALL = Instance(Grid(["...", "@@."]), [Agent((0, 0), (2, 1))])
FORMULA = Formula("abc", [[1, 2, 3], [-1, -2], [-2, -3], [2]])
_CELLS = [(0, 0), (1, 0), (2, 0), (2, 1)]

SAMPLES = {
    "json": '{\n"grid": ["...", "@@."],\n"agents": [{"start": [0, 0], "goal": [2, 1]}],\n"rules": {}\n}\n',
    "map": "type octile\nheight 2\nwidth 3\nmap\n...\n@@.\n",
    "scenario": "version 1\n0\tsmall.map\t3\t2\t0\t0\t2\t1\t2.41421356\n",
    "yaml": (
        "map:\n  dimensions: [3, 2]\n  obstacles:\n  - [0, 1]\n  - !!python/tuple [1, 1]\n"
        "agents:\n- name: agent0\n  start: [0, 0]\n  goal: [2, 1]\n"
    ),
    "link": write_link(Document(SMALL), "https://example.org/lab/") + "\n",
    "plan": '{"plan": ["RRD"]}\n',
    "moves": "RRD\n",
    "lacam": "agents=1\ngoals=(2,1),\nsolution=\n0:(0,0),\n1:(1,0),\n2:(2,0),\n3:(2,1),\n4:(2,1),\n",
    "paths": "Agent 0: (0,0)->(0,1)->(0,2)->(1,2)->\n",
    "schedule": "statistics:\n  cost: 3\nschedule:\n  agent0:\n"
    + "".join(f"    - x: {x}\n      y: {y}\n      t: {t}\n" for t, (x, y) in enumerate(_CELLS)),
    "tracker": 'map_name,agents,solution_cost,solution_plan\nsmall,1,3,"rru"\n',
    "dimacs": "c three variables\np cnf 3 2\n1 -2 0\n3 0\n",
    "typed": "(a | !b)\n(c)\n",
}
