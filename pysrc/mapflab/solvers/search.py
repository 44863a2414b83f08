"""The one shape of every solver: a generator that yields events and returns a result.

Time limits, progress, cancelling and stepping all follow from it. A search yields at least every 30 ms or
so. To end it early its driver throws `Stop` into it, and the outermost search catches that and returns
the best that it has.
"""

import time
from collections.abc import Callable, Generator
from dataclasses import dataclass
from typing import TypeAlias, TypeVar, cast

T = TypeVar("T")


class Stop(Exception):
    """Thrown into a search at its time limit, or when the user cancels."""


class Event:
    """Something that a search reports on its way. Drivers pass over the kinds that they do not know."""

    __slots__ = ()


@dataclass(frozen=True, slots=True)
class Progress(Event):
    """What a search is doing, in words for a person, with the figures that it has so far."""

    phase: str
    done: int = 0
    total: int | None = None
    best_bound: int | None = None
    cost: int | None = None


@dataclass(frozen=True, slots=True)
class Needs(Event):
    """The search is about to try importing an optional module. The page takes the chance to install it."""

    module: str


Search: TypeAlias = Generator[Event, None, T]


def stop(search: Search[T]) -> T:
    """End a search that has started, and return the best that it has."""
    try:
        search.throw(Stop())
        while True:
            next(search)
    except StopIteration as end:
        return cast(T, end.value)


def run(
    search: Search[T], time_limit: float | None = None, on_event: Callable[[Event], None] | None = None
) -> T:
    """Drive a search to its end, or to the time limit in seconds."""
    began = time.perf_counter()
    while True:
        try:
            event = next(search)
        except StopIteration as end:
            return cast(T, end.value)
        if on_event:
            on_event(event)
        if time_limit is not None and time.perf_counter() - began >= time_limit:
            return stop(search)
