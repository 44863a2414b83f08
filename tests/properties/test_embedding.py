import random
from itertools import permutations

import pytest

from mapflab.logic.embedding import Misfit, embed
from mapflab.logic.formula import Formula, default_names
from mapflab.logic.order import find_embedding
from tests.referees.formulas import fit_together, fits, monotone_clause, planar_clauses, renamed


def shuffled(rng, count, clauses):
    return Formula(default_names(count), renamed(rng, count, clauses))


def test_an_order_is_accepted_exactly_when_every_two_clauses_fit():
    rng = random.Random(1)
    seen = set()
    for _ in range(1500):
        clauses = [monotone_clause(rng, 6, (1, 2, 2, 3, 4)) for _ in range(rng.randint(2, 6))]
        order = rng.sample(range(1, 7), 6)
        seen.add(fits(clauses, order))
        try:
            embed(Formula(default_names(6), clauses), order)
        except Misfit as misfit:
            assert not fit_together(*(clauses[index] for index in misfit.clauses), order)
        else:
            assert fits(clauses, order)
    assert seen == {True, False}


def test_the_search_agrees_with_trying_every_order():
    rng = random.Random(2)
    seen = set()
    for _ in range(300):
        count = rng.randint(4, 6)
        clauses = [monotone_clause(rng, count, (2, 2, 2, 2, 3, 3, 4)) for _ in range(rng.randint(3, 11))]
        exists = any(fits(clauses, (1, *rest)) for rest in permutations(range(2, count + 1)))
        seen.add(exists)
        try:
            assert fits(clauses, find_embedding(Formula(default_names(count), clauses)).order)
        except Misfit as misfit:
            assert (misfit.kind, exists) == ("no order", False), clauses
    assert seen == {True, False}


@pytest.mark.parametrize("tries", [30, 60, 120, 500])
def test_shuffled_planar_formulas_get_an_order_back(tries):
    rng = random.Random(tries)
    for _ in range(10):
        formula = shuffled(rng, 30, planar_clauses(rng, 30, tries, (2, 2, 3)))
        assert fits(formula.clauses, find_embedding(formula).order)


def test_giving_up_is_not_reported_as_no_order():
    rng = random.Random(3)
    formula = shuffled(rng, 20, planar_clauses(rng, 20, 300, (2, 3)))
    with pytest.raises(Misfit, match="gave up") as caught:
        find_embedding(formula, budget=10)
    assert caught.value.kind == "gave up"
