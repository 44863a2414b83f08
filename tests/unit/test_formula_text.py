import pytest

from mapflab.formats.formula import read_formula, write_dimacs, write_typed
from mapflab.logic.formula import Formula
from mapflab.model.errors import InputError, InputWarning

pytestmark = pytest.mark.filterwarnings("error")


@pytest.mark.parametrize(
    ("text", "clauses"),
    [
        ("p cnf 1 1\n1 0\n%\n0\n", [[1]]),
        ("p cnf 2 2\n1\n2 0\n-1 0", [[1, 2], [-1]]),
        ("p cnf 2 2\n1 2 0 -1 0\n", [[1, 2], [-1]]),
        ("c one\np cnf 2 2\n1 2 0\nc two\n-1", [[1, 2], [-1]]),
        ("P CNF 2 2\n\t1\t+2 0 \n\n−1 0\n", [[1, 2], [-1]]),
        ("c no header\n1 2 0\n-1 0\n", [[1, 2], [-1]]),
        ("p cnf 1 1\n0\n", [[]]),
        ("p cnf 0 0\n", []),
    ],
)
def test_dimacs_as_people_write_it(text, clauses):
    assert read_formula(text).clauses == tuple(map(tuple, clauses))


def test_a_wrong_header_warns_and_drops_nothing():
    with pytest.warns(InputWarning, match="declares 1 clauses, but there are 2"):
        assert read_formula("p cnf 1 1\n1 0\n-1 0").clauses == ((1,), (-1,))
    with pytest.warns(InputWarning, match="variable 3 is used"):
        assert len(read_formula("p cnf 1 1\n3 0").names) == 3


def test_clauses_keep_their_places_and_only_the_essential_count():
    formula = read_formula("p cnf 3 5\n1 -1 0\n1 1 2 0\n2 1 0\n0\n-2 0")
    assert len(formula.names) == 3
    assert formula.essential == {1: (1, 2), 3: (), 4: (-2,)}
    assert formula.falsified([2]) == [3, 4]


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ("(x1 ∨ ¬x2) ∧ x3", "x1 x2 x3"),
        ("(a || !b) && c", "a b c"),
        ("(a or not b) and c", "a b c"),
        ("(a OR NOT b) AND (c)", "a b c"),
        ("(a | ~b) & c", "a b c"),
        (r"(x_1 \lor \neg x_2) \land x_3", "x_1 x_2 x_3"),
        (r"$\left(x_{9} \vee \overline{x_{10}}\right) \wedge x_{11}$", "x_9 x_10 x_11"),
        (r"(a \/ ~b) /\ c", "a b c"),
        ("(x₁ ∨ ¬x₂) ∧ x₃", "x₁ x₂ x₃"),
        ("a | !b\nc\n", "a b c"),
        ("a -b  # a comment\n\nc", "a b c"),
        ("(a | !b) &\nc", "a b c"),
        ("(a |\n !b)\n& (c)", "a b c"),
        ("a | !b; c", "a b c"),
        ("(1 -2) (3)", "x1 x2 x3"),
        ("1 -2\n3", "x1 x2 x3"),
        ("[[1, -2], [3]]", "x1 x2 x3"),
        ("{{a, ¬b}, {c}}", "a b c"),
        ("(p v ~q) ^ r", "p q r"),
        ("(u | !v) & w", "u v w"),
        ("(a + !b) * c", "a b c"),
        ("(((a) | !(b)) & !!c)", "a b c"),
        ("(c | !d) & e", "c d e"),
        ("(orb | !notch) & android", None),
        ("variables: rain, sun, hail\n(rain | !sun) & hail", "rain sun hail"),
        ('("<img src=x>" | !"=1+1") & "and"', None),
    ],
)
def test_every_notation_gives_the_same_formula(text, names):
    formula = read_formula(text)
    if names:
        assert formula == Formula(names.split(), [[1, -2], [3]])
    else:
        assert [[literal > 0 for literal in clause] for clause in formula.clauses] == [[True, False], [True]]
        assert len(formula.names) == 3
    assert read_formula(write_typed(formula)) == read_formula(write_dimacs(formula)) == formula


def test_spellings_of_one_name_are_joined_or_pointed_out():
    assert read_formula("(x_{1} | cafe\u0301) & (!x_1 | café)").names == ("café", "x_1")
    with pytest.warns(InputWarning, match="'X1' and 'x_1' are taken as two variables"):
        read_formula("x_1 & !X1")


def test_lines_without_zeros_are_clauses_if_the_header_counts_them_so():
    with pytest.warns(InputWarning, match="each line"):
        assert read_formula("p cnf 2 2\n1 2\n-1\n").clauses == ((1, 2), (-1,))


def test_numbered_variables_keep_their_numbers():
    assert read_formula("(x10 | x2) & !x4").clauses == ((10, 2), (-4,))


@pytest.mark.parametrize(
    ("text", "message", "line", "column"),
    [
        ("(a & b) | c", "not in conjunctive normal form", 1, 9),
        ("c | (a & b)", "not in conjunctive normal form", 1, 5),
        ("a\nb | c & d", "not in conjunctive normal form", 2, 7),
        ("(a & b)\n| c", "not in conjunctive normal form", 2, 1),
        ("(a b) | (c d) (e)", "not in conjunctive normal form", 1, 15),
        ("!(a | b)", "not in conjunctive normal form", 1, 2),
        ("a -> b", "not in conjunctive normal form", 1, 3),
        ("(a | b", "never closed", 1, 1),
        ("a | b)", "closes no bracket", 1, 6),
        ("(a | ) & b", "needs a variable after", 1, 4),
        ("& a", "needs a variable before", 1, 1),
        ("a ? b", "no meaning", 1, 3),
        ("(u v w)", "could be a variable or the sign", 1, 4),
        ("(1 2 0)", "0 is not a variable", 1, 6),
        ("a | true", "is a constant", 1, 5),
        ("p cnf 2 1\n1 x 0", "'x' is not a literal", 2, None),
        ("p wcnf 2 1\n1 2 0", "should be 'p cnf", 1, None),
        ("p cnf 1 1\n1 0\n%\n-1 0", "after the '%'", 4, None),
        ("p cnf 999999999999 1\n1 0", "more than the limit", 1, None),
        ("p cnf 1 1\n999999999999 0", "more than the limit", 2, None),
    ],
)
def test_a_bad_formula_is_told_its_place(text, message, line, column):
    with pytest.raises(InputError, match=message) as caught:
        read_formula(text)
    assert (caught.value.line, caught.value.column) == (line, column)


def test_deep_brackets_need_no_recursion():
    assert read_formula("(" * 5000 + "a" + ")" * 5000).clauses == ((1,),)


def test_satlib_files_have_the_clauses_that_they_declare(data):
    files = sorted((data / "cnf").glob("*.cnf"))
    assert files
    for path in files:
        header = next(line for line in path.read_text().splitlines() if line.startswith("p"))
        formula = read_formula(path.read_bytes())
        assert header.split()[2:] == [str(len(formula.names)), str(len(formula.clauses))]
        assert all(formula.clauses)
