"""Formulas as people type them: logic symbols, programmers' operators, words, LaTeX or bare numbers.

Literals side by side are a clause, and clauses side by side or on separate lines are a conjunction.
"""

import json
import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from mapflab.formats.text import error_at, quoted, warn_of_lookalikes
from mapflab.logic.formula import Formula, default_names
from mapflab.model.errors import InputError
from mapflab.model.limits import MAX_CLAUSES, MAX_VARIABLES, require_at_most

_TOKEN = re.compile(
    r"""
    (?P<newline>\n|\\\\)
  | (?P<skip>[^\S\n]+|[$\u200b\ufeff]|(?:\#|//|%).*|\\[,;:!\ ()\[\]]
      |\\(?:left|right|[bB]igg?[lr]?|q?quad)(?![a-zA-Z]))
  | (?P<header>(?i:variables|vars|order)[^\S\n]*:)
  | (?P<and>&&?|[∧⋀^*·;]|/\\|\\(?:land|wedge)(?![a-zA-Z])|(?i:and)\b)
  | (?P<or>\|\|?|[∨⋁+]|\\/|\\(?:lor|vee)(?![a-zA-Z])|(?i:or)\b)
  | (?P<other><?[-=]+>|[→⇒↔⇔⊕]|\\(?:to|implies|iff|oplus|[rR]ightarrow)\b|(?i:xor|implies|iff|nand|nor)\b)
  | (?P<not>[¬￢!~∼\-−–]|\\(?:neg|lnot|sim)(?![a-zA-Z])|(?i:not)\b)
  | (?P<bar>\\(?:overline|bar)(?![a-zA-Z]))
  | (?P<constant>[⊤⊥]|(?i:true|false)\b)
  | (?P<open>[(\[{]|\\\{) | (?P<close>[)\]}]|\\\}) | (?P<comma>,)
  | (?P<quoted>"(?:[^"\\\n]|\\.)+")
  | (?P<name>\w[\w\u0300-\u0303\u0306-\u036f]*(?:(?<=_)\{[\w,]+\})?)
    """,
    re.VERBOSE,
)
_SUBSCRIPTS = str.maketrans("₀₁₂₃₄₅₆₇₈₉", "0123456789")
_NUMBERED = re.compile("x[1-9][0-9]{0,8}")
_CLOSING = {"(": ")", "[": "]", "{": "}"}
_NOT_CNF = (
    "this is not in conjunctive normal form: {}. Write clauses joined by 'and', such as (a ∨ c) ∧ (b ∨ c)"
)


class _Token(NamedTuple):
    kind: str
    text: str
    offset: int


@dataclass
class _Group:
    """What has been read between one pair of brackets: finished clauses, and the one being read.

    A literal is a name and whether it is positive. `pending` is an operator that awaits its operand.
    """

    opener: _Token | None
    negated: bool = False
    clauses: list[list[tuple[str, bool]]] = field(default_factory=list)
    clause: list[tuple[str, bool]] | None = None
    pending: _Token | None = None
    # The last "and" and "or" here, and whether the last operand was in brackets.
    joined: _Token | None = None
    alternative: _Token | None = None
    bracketed: bool = False


class _Parser:
    """Reads with a stack of groups, so that deep brackets need no recursion."""

    def __init__(self, text: str) -> None:
        self._text = text
        self._groups = [_Group(None)]
        self._negations: list[_Token] = []
        self.declared: list[str] = []

    def _error(self, token: _Token, cause: str) -> InputError:
        return error_at(self._text, token.offset, cause)

    def _tokens(self) -> Iterator[_Token]:
        offset = 0
        while offset < len(self._text):
            match = _TOKEN.match(self._text, offset)
            if not match:
                raise error_at(self._text, offset, f"{self._text[offset]!r} has no meaning in a formula")
            if match.lastgroup != "skip":
                yield _Token(str(match.lastgroup), match.group(), offset)
            offset = match.end()

    def parse(self) -> list[list[tuple[str, bool]]]:
        tokens = self._tokens()
        new_line = False
        for token in tokens:
            if token.kind == "newline":
                new_line = len(self._groups) == 1 and not self._negations
                continue
            if new_line and token.kind not in ("and", "or", "comma") and not self._groups[0].pending:
                self._end_clause(self._groups[0])
                self._groups[0].joined = self._groups[0].alternative = None
            new_line = False
            if token.kind == "header":
                self._declare(tokens)
                new_line = True
            else:
                self._take(token)
        if opener := self._groups[-1].opener:
            raise self._error(opener, f"this {opener.text!r} is never closed")
        return self._finish(self._groups[0])

    def _declare(self, tokens: Iterator[_Token]) -> None:
        for token in tokens:
            if token.kind == "newline":
                return
            if token.kind in ("name", "quoted"):
                self.declared.append(self._name(token))
            elif token.kind != "comma":
                raise self._error(token, f"{quoted(token.text)} is not the name of a variable")

    def _name(self, token: _Token) -> str:
        if token.kind == "name":
            if not token.text.strip("0"):
                raise self._error(
                    token, "0 is not a variable; it ends a clause only in DIMACS, without brackets"
                )
            return _plain_name(token.text)
        try:
            return str(json.loads(token.text, strict=False))
        except ValueError:
            raise self._error(token, "a backslash in a quoted name must be doubled") from None

    def _take(self, token: _Token) -> None:
        group = self._groups[-1]
        if token.kind == "name" and token.text in ("v", "V") and self._is_or(token):
            token = token._replace(kind="or")
        if token.kind in ("not", "bar"):
            self._negations.append(token)
        elif token.kind in ("name", "quoted"):
            self._add(group, [[(self._name(token), not self._negated())]], token, bracketed=False)
        elif token.kind == "open":
            self._groups.append(_Group(token, self._negated()))
        elif token.kind == "close":
            self._close(token)
        elif token.kind in ("and", "or", "comma"):
            self._operator(group, token)
        elif token.kind == "constant":
            raise self._error(
                token, f"{quoted(token.text)} is a constant; leave it out, or quote it to use it as a name"
            )
        else:
            raise self._error(token, _NOT_CNF.format(f"it uses {quoted(token.text)}"))

    def _is_or(self, token: _Token) -> bool:
        """A letter v between two operands is the sign ∨. Beside an operator or a bracket it is a variable."""
        group = self._groups[-1]
        if group.clause is None or group.pending or self._negations:
            return False
        onward = _TOKEN.match(self._text, token.offset + 1)
        while onward and onward.lastgroup == "skip":
            onward = _TOKEN.match(self._text, onward.end())
        if not onward or onward.lastgroup not in ("name", "quoted", "not", "bar", "open"):
            return False
        # In (u v w) it may be either, and only `variables: ...` or an operator can tell.
        if token.text in self.declared:
            return False
        if onward.group() in ("w", "W") and group.clause[-1:] and group.clause[-1][0] in ("u", "U"):
            raise self._error(
                token, "this 'v' could be a variable or the sign ∨; write | between the literals"
            )
        return True

    def _negated(self) -> bool:
        odd = len(self._negations) % 2 == 1
        self._negations.clear()
        return odd

    def _require_operand(self, group: _Group) -> None:
        if waiting := (self._negations[-1] if self._negations else group.pending):
            raise self._error(waiting, f"{quoted(waiting.text)} needs a variable after it")

    def _operator(self, group: _Group, token: _Token) -> None:
        self._require_operand(group)
        if group.clause is None and not group.clauses:
            raise self._error(token, f"{quoted(token.text)} needs a variable before it")
        if token.kind == "comma":
            # A comma means what a space would.
            return
        if token.kind == "and":
            self._end_clause(group)
            group.joined = token
        else:
            group.alternative = token
        if token.text != ";":
            group.pending = token
        else:
            group.joined = group.alternative = None
        self._require_one_operator(group)

    def _require_one_operator(self, group: _Group) -> None:
        if group.joined and group.alternative:
            later = max(group.joined, group.alternative, key=lambda token: token.offset)
            raise self._error(later, _NOT_CNF.format("an 'and' lies inside an 'or', or brackets are missing"))

    def _add(self, group: _Group, clauses: list[list[tuple[str, bool]]], at: _Token, bracketed: bool) -> None:
        """Add an operand. With no operator before it, literals join a clause and brackets begin a new one."""
        if not group.pending and group.clause is not None:
            if bracketed or group.bracketed:
                self._end_clause(group)
                group.joined = at
            else:
                group.alternative = at
            self._require_one_operator(group)
        if len(clauses) > 1:
            group.joined = at
            self._require_one_operator(group)
            group.clauses += clauses[:-1]
        if group.clause is None:
            group.clause = []
        group.clause += clauses[-1]
        group.pending, group.bracketed = None, bracketed
        require_at_most(len(group.clauses), MAX_CLAUSES, "clauses")

    def _close(self, token: _Token) -> None:
        group = self._groups.pop()
        if not group.opener or _CLOSING[group.opener.text[-1]] != token.text[-1]:
            raise self._error(token, f"this {token.text!r} closes no bracket of its kind")
        clauses = self._finish(group) or [[]]
        single = len(clauses) == 1 and len(clauses[0]) == 1
        if group.negated:
            if not single:
                raise self._error(group.opener, _NOT_CNF.format("a 'not' applies to more than one variable"))
            clauses = [[(clauses[0][0][0], not clauses[0][0][1])]]
        self._add(self._groups[-1], clauses, group.opener, bracketed=not group.negated)

    def _end_clause(self, group: _Group) -> None:
        if group.clause is not None:
            group.clauses.append(group.clause)
        group.clause = None

    def _finish(self, group: _Group) -> list[list[tuple[str, bool]]]:
        self._require_operand(group)
        self._end_clause(group)
        return group.clauses


def read_typed(text: str) -> Formula:
    """Variables are in the order of a line `variables: ...`, or else in natural order: x2 before x10."""
    parser = _Parser(text)
    clauses = parser.parse()
    used = {name for clause in clauses for name, _ in clause}
    require_at_most(len(used), MAX_VARIABLES, "variables")
    rest = used.difference(parser.declared)
    names = [*parser.declared, *sorted(rest, key=_natural)] if parser.declared else _default_order(rest)
    warn_of_lookalikes(names, "variables")
    number = {name: variable for variable, name in enumerate(names, 1)}
    return Formula(
        names, ([number[n] if positive else -number[n] for n, positive in clause] for clause in clauses)
    )


def _plain_name(word: str) -> str:
    """The name that an unquoted word stands for: 3 is x3, and LaTeX's x_{3} is x_3."""
    if word.isascii() and word.isdigit():
        return f"x{word.lstrip('0')}"
    return unicodedata.normalize("NFC", re.sub(r"\{(\w+)\}", r"\1", word))


def _natural(name: str) -> tuple[list[str | tuple[int, str]], str]:
    pieces = re.split("([0-9]+)", name.translate(_SUBSCRIPTS).casefold())
    return [(len(piece), piece) if index % 2 else piece for index, piece in enumerate(pieces)], name


def _default_order(used: set[str]) -> list[str]:
    """Names x1, x2, ... keep their numbers, as in DIMACS, even if some between them are not used."""
    if used and all(map(_NUMBERED.fullmatch, used)):
        highest = max(int(name[1:]) for name in used)
        if highest <= 1000 + 2 * len(used):
            return list(default_names(highest))
    return sorted(used, key=_natural)


def _write_name(name: str) -> str:
    match = _TOKEN.match(name)
    plain = match and match.lastgroup == "name" and _plain_name(match.group()) == name
    return name if plain else json.dumps(name, ensure_ascii=not name.isprintable())


def write_typed(formula: Formula) -> str:
    """The formula in logic symbols, with a line `variables: ...` if its order is not the default."""
    names = [_write_name(name) for name in formula.names]
    text = " ∧ ".join(
        "(" + " ∨ ".join("¬" * (literal < 0) + names[abs(literal) - 1] for literal in clause) + ")"
        for clause in formula.clauses
    )
    used = {formula.names[abs(literal) - 1] for clause in formula.clauses for literal in clause}
    if list(formula.names) != _default_order(used) or not text:
        return f"variables: {' '.join(names)}\n{text}"
    return text
