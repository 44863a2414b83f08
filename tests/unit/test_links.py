"""Links, and the promise that links and files of version 1 open for ever. Never rewrite tests/version1."""

import base64
import json
import random
import textwrap
import zlib
from pathlib import Path

import pytest

from mapflab.formats import Document, read_files
from mapflab.formats.link import read_link, write_link
from mapflab.logic.formula import Formula, default_names
from mapflab.model.errors import InputError
from mapflab.model.grid import Grid
from mapflab.model.instance import Agent, Instance, Rules
from mapflab.model.limits import MAX_LINK_BYTES
from mapflab.reduction import reduce_formula
from tests.samples import SMALL

pytestmark = pytest.mark.filterwarnings("error")

VERSION_1 = Path(__file__).parents[1] / "version1"
LINKS = json.loads((VERSION_1 / "links.json").read_text())
LINK = write_link(Document(SMALL, ["RRD"]), "https://example.org/lab/#old")


def link_of(content):
    return "#v1." + base64.urlsafe_b64encode(zlib.compress(content)).decode()


def opened(name):
    return read_files({name: (VERSION_1 / name).read_bytes()})


def test_an_instance_of_version_1():
    agents = [Agent((2, 1), (2, 0), "grün"), Agent((0, 0), (3, 0))]
    instance, plan = Instance(Grid(["....", "@@.@"]), agents, Rules("UDR", ["following"])), ["WWWWU", "RRR"]
    assert read_link(LINKS["instance"]) == Document(instance, plan, {"title": "<img src=x>"})
    assert (opened("instance.json").instance, opened("instance.json").plans[0].routes) == (instance, plan)


def test_reductions_of_version_1():
    instance = opened("reduced.json").instance
    assert instance.source["order"] == [2, 1]
    assert read_link(LINKS["reduced"]).instance == instance
    assert read_link(LINKS["crossing"]).instance == reduce_formula(Formula("ab", [[1, -2], [2]])).instance


@pytest.mark.parametrize(
    "pasted",
    [
        LINK.partition("#")[2],
        f"<{LINK}>",
        f'"{LINK}"',
        f"{LINK}.",
        f"{LINK}\n\nSee you on Monday!",
        LINK.replace("#", "%23"),
        "\n".join(textwrap.wrap(LINK, 50)),
        f'<iframe src="{LINK}" width="800"></iframe>',
    ],
)
def test_a_link_as_people_paste_it(pasted):
    assert read_files({"pasted": pasted}).instance == SMALL


def test_a_link_cut_anywhere_says_so():
    for length in range(len("https://example.org/"), len(LINK) - 2):
        with pytest.raises(InputError, match="cut short"):
            read_files({"link": LINK[:length]})


def test_a_changed_character_is_noticed():
    for index in range(LINK.index("#") + 4, len(LINK) - 3):
        try:
            document = read_link(LINK[:index] + "AB"[LINK[index] == "A"] + LINK[index + 1 :])
        except InputError:
            continue
        assert document == Document(SMALL, ["RRD"])


def test_a_newer_link_says_so():
    with pytest.raises(InputError, match="version 2"):
        read_link(LINK.replace("#v1.", "#v2."))


def test_a_small_link_cannot_unpack_or_declare_something_huge():
    with pytest.raises(InputError, match="unpacks to more than the limit"):
        read_link(link_of(b" " * (MAX_LINK_BYTES + 1)))
    with pytest.raises(InputError, match="values in a link"):
        read_link(link_of(b"[" + b"[]," * 2_000_000 + b"0]"))
    formula = Formula(default_names(5000), [[v, -v - 1] for v in range(1, 5000)])
    with pytest.raises(InputError, match="too large for the crossing layout: a grid of"):
        read_link(link_of(json.dumps({"source": reduce_formula(formula).source}).encode()))


def test_sixty_agents_on_a_random_map_fit_in_2000_characters():
    rng = random.Random(1)
    rows = ["".join(rng.choices(".@", (7, 3), k=32)) for _ in range(32)]
    free = [(x, y) for y in range(32) for x in range(32) if rows[y][x] == "."]
    instance = Instance(Grid(rows), list(map(Agent, rng.sample(free, 60), rng.sample(free, 60))))
    assert len(write_link(Document(instance))) < 2000


def test_a_reduction_travels_as_its_formula():
    formula = Formula(default_names(32), [[i, 33 - i] for i in range(1, 17)])
    instance = reduce_formula(formula, layout="paper").instance
    link = write_link(Document(instance))
    assert len(link) < 500
    assert read_link(link).instance == instance
