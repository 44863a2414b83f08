"""A generator's parameter, described once for the command, the page and the checks."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import TypeAlias

from mapflab.model.errors import InputError

Value: TypeAlias = int | str | None


@dataclass(frozen=True)
class Parameter:
    """One of `choices` if there are any, else a whole number from `low` to `high`.

    A default of None leaves the value to the generator, as `help` says.
    """

    name: str
    default: Value
    help: str
    low: int = 0
    high: int = 0
    choices: tuple[str, ...] = ()

    def checked(self, value: object) -> Value:
        """The value, or the default in place of None."""
        if value is None:
            return self.default
        if self.choices:
            if isinstance(value, str) and value in self.choices:
                return value
            raise InputError(f"{self.name} is {value!r}, but the choices are {', '.join(self.choices)}")
        if isinstance(value, int) and not isinstance(value, bool) and self.low <= value <= self.high:
            return value
        raise InputError(
            f"{self.name} is {value!r}, but must be a whole number from {self.low} to {self.high:,}"
        )


def checked_values(
    kind: str, parameters: Sequence[Parameter], given: Mapping[str, object]
) -> dict[str, Value]:
    """A value for every parameter."""
    names = [parameter.name for parameter in parameters]
    for name in given:
        if name not in names:
            raise InputError(f"{kind} has no parameter {name!r}; it has {', '.join(names)}")
    return {parameter.name: parameter.checked(given.get(parameter.name)) for parameter in parameters}
