"""Truth tables, the definition of clauses that fit together, and random formulas. No code of the product."""

from itertools import combinations, pairwise, product


def assignments(count):
    return [list(literals) for literals in product(*((v, -v) for v in range(1, count + 1)))]


def satisfies(assignment, clauses):
    return all(set(clause) & set(assignment) for clause in clauses)


def fit_together(one, other, order):
    """Their spans share at most an end, or one lies between two neighbouring legs of the other."""
    if (one[0] > 0) != (other[0] > 0):
        return True
    a, b = (sorted({order.index(abs(literal)) for literal in clause}) for clause in (one, other))
    if a == b or a[-1] <= b[0] or b[-1] <= a[0]:
        return True
    return any(
        p <= inner[0] and inner[-1] <= q for outer, inner in ((a, b), (b, a)) for p, q in pairwise(outer)
    )


def fits(clauses, order):
    return all(fit_together(one, other, order) for one, other in combinations(clauses, 2))


def monotone_clause(rng, count, lengths):
    sign = rng.choice((1, -1))
    return [sign * v for v in rng.sample(range(1, count + 1), min(count, rng.choice(lengths)))]


def planar_clauses(rng, count, tries, lengths=(1, 1, 2, 2, 3, 4)):
    clauses, order = [], list(range(1, count + 1))
    for _ in range(tries):
        clause = monotone_clause(rng, count, lengths)
        if all(fit_together(clause, other, order) for other in clauses):
            clauses.append(clause)
    return clauses


def any_clauses(rng, count, size):
    """With repeated literals, tautologies and now and then an empty clause."""
    lengths = rng.choices((0, 1, 2, 3, 4), (1, 14, 14, 8, 3), k=size)
    return [[rng.choice((1, -1)) * rng.randint(1, count) for _ in range(length)] for length in lengths]


def nested_clauses(count):
    """Half of the clauses on each side, each enclosing the next."""
    return [[sign * i, sign * (count + 1 - i)] for i in range(1, count // 2 + 1) for sign in (1, -1)]


def renamed(rng, count, clauses):
    """The clauses with their variables shuffled."""
    new = [0, *rng.sample(range(1, count + 1), count)]
    return [[new[v] if v > 0 else -new[-v] for v in clause] for clause in clauses]
