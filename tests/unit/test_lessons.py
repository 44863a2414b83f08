import contextlib
import re

import pytest
import yaml
from hypothesis import given
from hypothesis import strategies as st

import mapflab
from mapflab.bridge.lessons import read_lesson
from mapflab.bridge.problems import instance_in
from web.tooling.content import lessons
from web.tooling.environment import WEB

TEMPLATE = (WEB / "content/lesson-template.yaml").read_text("utf-8")


def step(title):
    return next(step for lesson in lessons() for step in lesson["steps"] if step["title"] == title)


def test_the_names_in_released_links_keep_their_steps():
    released = {
        "mapf": 6,
        "delta": 3,
        "reduction": 5,
        "proof": 3,
        "teams": 3,
        "two-directions": 5,
        "frontier": 4,
        "compact": 3,
        "crossing": 3,
    }
    steps = {lesson["name"]: len(lesson["steps"]) for lesson in lessons()}
    assert all(steps[name] >= count for name, count in released.items())


def test_no_plan_is_best_in_both_objectives_as_the_first_lesson_says():
    instance = instance_in(step("Flowtime against makespan")["work"])
    assert [mapflab.solve(instance, objective).cost for objective in ("flowtime", "makespan")] == [14, 7]
    assert mapflab.check(instance, mapflab.solve(instance, "flowtime").plan).makespan == 8


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("    ask: Change", "    asks: Change", "step 1: the step has the key 'asks'"),
        ("{valid: true}", "{valid: maybe}", 'step 1: "valid" in "until" can never be \'maybe\''),
        ("[0, 1, 2, 1]", "[0, 0, 2, 1]", "step 1: agent 0 has its start at (0, 0), on a wall"),
        ("[0, 1, 2, 1]", "[0, 1, 2]", "step 1: agent 0 should be [start x"),
        ("[a]}", "[c]}", "step 2: \"true_variables\" has 'c'"),
        ("not b)", "not b", "step 2: line 1"),
        ("summary:", "version: 2\nsummary:", "version 2"),
        ("    until: {satisfied: true}\n", "", 'step 2: a step with a question has no "until"'),
    ],
)
def test_a_mistake_is_told_with_its_step(old, new, message):
    with pytest.raises(mapflab.InputError, match=re.escape(message)):
        read_lesson(TEMPLATE.replace(old, new))


def test_a_step_can_be_a_link_and_the_next_goes_on_with_it():
    link = mapflab.link(mapflab.reduce("(p | q)", layout="paper"))
    steps = read_lesson(f"lesson: L\nsteps:\n- {{title: A, example: {{link: '{link}'}}}}\n- title: B")[
        "steps"
    ]
    assert [(step["work"]["title"], step["work"]["layout"]) for step in steps] == [
        ("A", "paper"),
        ("B", "paper"),
    ]


def test_aliases_cannot_make_a_small_file_huge():
    first = f"- &s {{title: A, text: {'x' * 100_000}, example: {{formula: a}}}}\n"
    with pytest.raises(mapflab.InputError, match="more than the limit"):
        read_lesson("lesson: L\nsteps:\n" + first + "- *s\n" * 1000)


def places(node):
    for key in range(len(node)) if isinstance(node, list) else node if isinstance(node, dict) else ():
        yield node, key
        yield from places(node[key])


@given(st.integers(0, 10**6), st.sampled_from([None, True, -1, "", "x", [], [[]], [None], {}, {"x": 1}]))
def test_any_wrong_value_gives_a_lesson_or_an_input_error(index, junk):
    lesson = yaml.safe_load(TEMPLATE)
    lesson["steps"][0]["table"] = [["a"], [{"text": "b", "example": {"formula": "c"}}]]
    spots = list(places(lesson))
    node, key = spots[index % len(spots)]
    node[key] = junk
    with contextlib.suppress(mapflab.InputError):
        assert read_lesson(yaml.safe_dump(lesson))["steps"]
