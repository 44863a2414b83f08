"""Plans for many agents, quickly and with no promise of optimality.

`first_plan` is LaCAM over PIBT (Okumura, AAAI 2023 and IJCAI 2023), and `improve` is large-neighbourhood
search (Li, Chen, Harabor, Stuckey and Koenig, IJCAI 2021).
"""

from mapflab.solvers.fast.graph import GaveUp
from mapflab.solvers.fast.lacam import first_plan
from mapflab.solvers.fast.lns import Better, improve

__all__ = ["Better", "GaveUp", "first_plan", "improve"]
