"""A rule that is written in Python, with its options."""

from collections.abc import Callable, Iterable, Mapping
from typing import Any, SupportsIndex, TypeAlias

from takt._core import DispatchDecision, ReleaseDecision, RoutingDecision


class Rule:
    """A function with options. A bare function stands for `Rule(function)`.

    If `function` is a class, each agent makes an instance of its own in each run, and calls that.

    name: For the summary and for errors. The default is the function's name.
    forecasts: If it is false, a routing function gets no forecasts and asks no machine, as under
        `sp`. A dispatch function then gets no hypothetical calls, and forecasts use `substitute`.
    substitute: The built-in routing or dispatch rule that projections use in its place. The
        defaults are `sw` and `edd`.
    next_queue: Whether stages publish their work, so that a dispatch function has `next_queue`.
    period: A release function is then asked at the multiples of this time, and not at each change.
    """

    __module__ = "takt"

    def __init__(
        self,
        function: Callable[..., Any],
        *,
        name: str | None = None,
        forecasts: bool = True,
        substitute: str | None = None,
        next_queue: bool = False,
        period: float | str | None = None,
    ) -> None:
        if not callable(function):
            raise TypeError(f"a Rule needs a function, not {function!r}; pass a name by itself")
        self.function: Callable[..., Any] | None = function
        self.name = str(name or getattr(function, "__name__", type(function).__name__))
        self.forecasts = forecasts
        self.substitute = substitute
        self.next_queue = next_queue
        self.period = period

    def __repr__(self) -> str:
        return f"<takt.Rule {self.name}>"


def environment_rule(substitute: str | None = None) -> Rule:
    """A rule without a function. An episode pauses for each of its choices."""
    rule = Rule(print, name="environment", substitute=substitute)
    rule.function = None
    return rule


_AnyRule: TypeAlias = str | Mapping[str, object] | Rule | type | None

RoutingRule: TypeAlias = _AnyRule | Callable[[RoutingDecision], SupportsIndex]
DispatchRule: TypeAlias = _AnyRule | Callable[[DispatchDecision], SupportsIndex]
ReleaseRule: TypeAlias = _AnyRule | Callable[[ReleaseDecision], Iterable[SupportsIndex]]
