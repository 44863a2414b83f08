import pytest

from mapflab.model.errors import InputError
from mapflab.model.faults import Fault
from mapflab.model.grid import Grid
from mapflab.model.instance import Agent, Instance, Rules
from mapflab.model.validator import check


def make(rows, *ends, **rules):
    return Instance(Grid(rows), [Agent(*end) for end in ends], Rules(**rules))


LONE = make(["...", "@@."], ((0, 0), (2, 0)))
FACING = make(["..."], ((0, 0), (2, 0)), ((2, 0), (0, 0)))
RING = [((0, 0), (1, 0)), ((1, 0), (1, 1)), ((1, 1), (0, 1)), ((0, 1), (0, 0))]


@pytest.mark.parametrize(
    ("instance", "plan", "fault"),
    [
        (FACING, ["RR", "LL"], Fault("vertex", (0, 1), (1, 0), 1)),
        (FACING, ["RR", "WLL"], Fault("edge", (0, 1), (2, 0), 2)),
        (LONE, ["DURR"], Fault("wall", (0,), (0, 1), 1)),
        (LONE, ["LRRR"], Fault("wall", (0,), (-1, 0), 1)),
        (LONE, [[(0, 0), (2, 0)]], Fault("move", (0,), (2, 0), 1)),
        (LONE, [[(1, 0), (2, 0)]], Fault("start", (0,), (1, 0), 0)),
        (LONE, ["R"], Fault("goal", (0,), (1, 0), 1)),
        (make(["..."], ((0, 0), (2, 0)), ((1, 0), (1, 0))), ["WRR", ""], Fault("vertex", (0, 1), (1, 0), 2)),
        (make(["..", ".."], *RING, forbid=["cycle"]), list("RDLU"), Fault("cycle", (0, 1, 2, 3), (1, 0), 1)),
        (
            make(["..."], ((0, 0), (1, 0)), ((1, 0), (2, 0)), forbid=["following"]),
            ["R", "R"],
            Fault("following", (0, 1), (1, 0), 1),
        ),
    ],
)
def test_each_fault_has_its_agents_cell_and_time(instance, plan, fault):
    assert check(instance, plan).faults == (fault,)


def test_rotation_is_allowed_unless_forbidden():
    assert check(make(["..", ".."], *RING), list("RDLU")).valid


def test_cost_is_the_time_of_the_last_arrival():
    instance = make(["..."], ((0, 0), (1, 0)))
    assert check(instance, [[(0, 0), (1, 0), (1, 0), (1, 0)]]).flowtime == 1
    assert check(instance, ["RWRLWW"]).makespan == 4


def test_team_mates_may_trade_goals():
    ends = [((0, 0), (2, 0)), ((1, 0), (1, 0))]
    assert check(make(["..."], *[(*end, "a") for end in ends]), ["R", "R"]).valid
    assert not check(make(["..."], *ends), ["R", "R"]).valid


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (lambda: make(["..."], ((0, 0), (1, 0)), ((0, 0), (2, 0))), r"agents 0 and 1 .* start, \(0, 0\)"),
        (lambda: make(["..."], ((0, 0), (1, 0)), ((2, 0), (1, 0))), r"agents 0 and 1 .* goal, \(1, 0\)"),
        (lambda: make([".@"], ((1, 0), (0, 0))), r"agent 0 .* \(1, 0\), on a wall"),
        (lambda: make([".."], ((-1, 0), (0, 0))), "off the 2 × 1 map"),
        (lambda: Grid(["..", "."]), "row 1 has 1 cells"),
        (lambda: Grid([".x"]), r"\(1, 0\) is 'x'"),
        (lambda: Rules("UX"), "'X'"),
        (lambda: check(LONE, []), "0 paths"),
        (lambda: check(LONE, ["RX"]), "step 2 of agent 0"),
    ],
)
def test_bad_input_names_its_place(build, message):
    with pytest.raises(InputError, match=message):
        build()
