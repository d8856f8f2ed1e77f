"""Gymnasium environments, in which the learner makes a shop's routing or dispatch choices.

`import takt` registers them as `takt/Routing-v0` and `takt/Dispatch-v0`.
"""

import math
import operator
import os
from collections.abc import Mapping
from typing import Any, ClassVar, Generic, SupportsIndex, TypeVar

import gymnasium
import numpy as np
from numpy.typing import NDArray

from takt import _core
from takt._core import DispatchDecision, RoutingDecision
from takt._errors import InputError
from takt._inputs import Inputs, Source
from takt._results import Result
from takt._rule import DispatchRule, ReleaseRule, RoutingRule, environment_rule

__all__ = ["DispatchEnv", "RoutingEnv"]

Observation = NDArray[np.float32]
_Decision = TypeVar("_Decision", RoutingDecision, DispatchDecision)

_LARGEST_FEATURE = 1e12  # 10,000 years are fewer seconds
_LONGEST_QUEUE_SHOWN = 64


def _due_features(due: float, now: float) -> tuple[float, float]:
    return (0, 0) if math.isinf(due) else (1, due - now)


class _ShopEnv(gymnasium.Env[Observation, SupportsIndex], Generic[_Decision]):
    """An episode is one run, and a step is one choice between at least two alternatives."""

    features: ClassVar[tuple[str, ...]]
    """The names of the observation's columns. It has a row for each action."""

    decision: _Decision | None
    """What a Python rule would be given for the present step."""
    result: Result | None
    """The run, once the episode has ended."""

    def __init__(
        self,
        scenario: Source,
        inputs: Inputs,
        objective: str | None,
        max_choices: int | None,
        render_mode: None,
    ) -> None:
        if render_mode is not None:
            raise InputError("render_mode must be None; result.write() gives a report of the run")
        self._inputs = inputs
        path, self._text = inputs.file_of(scenario)
        self._path = path if self._text else os.path.abspath(path)
        with inputs.locating_errors():
            loaded = _core.load(self._path, self._text, inputs.settings)
            default = "mean_tardiness" if loaded.has_due_dates else "mean_flow_time"
            self.objective = objective or default
            _core.begin_episode(loaded, inputs.functions, self.objective)  # checks the objective
        self._size = self._default_size(loaded) if max_choices is None else max_choices
        if operator.index(self._size) < 1:
            raise InputError(f"max_choices cannot be {max_choices}; write 1 or more")
        self.action_space = gymnasium.spaces.Discrete(self._size)
        self.observation_space = gymnasium.spaces.Box(
            -_LARGEST_FEATURE, _LARGEST_FEATURE, (self._size, len(self.features)), np.float32
        )
        self.decision = self.result = None
        self._episode: _core.Episode | None = None
        self._choices = 1
        self._paid = 0.0

    def _default_size(self, scenario: _core.Scenario) -> int:
        raise NotImplementedError

    def _rows(self, decision: _Decision) -> list[tuple[float, ...]]:
        raise NotImplementedError

    def reset(
        self, *, seed: int | None = None, options: dict[str, Any] | None = None
    ) -> tuple[Observation, dict[str, Any]]:
        """With `seed`, the shop is that of `takt.simulate(seed=seed)`. Without, it draws a seed."""
        super().reset(seed=seed)
        self.close()
        self.result, self._paid = None, 0.0
        shop_seed = self.np_random.integers(2**62) if seed is None else seed
        with self._inputs.locating_errors():
            settings = [*self._inputs.settings, ("seed", str(shop_seed), "seed")]
            loaded = _core.load(self._path, self._text, settings)
            self._advance(_core.begin_episode(loaded, self._inputs.functions, self.objective), 0)
        return self._observe()

    def step(self, action: SupportsIndex) -> tuple[Observation, float, bool, bool, dict[str, Any]]:
        """A masked action counts modulo the number of allowed ones."""
        episode = self._episode
        if episode is None:
            raise gymnasium.error.ResetNeeded("no episode is running; call reset()")
        index = operator.index(action)
        if not 0 <= index < self._size:
            raise IndexError(f"there is no action {index}; they are 0 to {self._size - 1}")
        was_masked = index >= self._choices
        if self.result is None:  # else the run had no choice at all, and this is its only step
            self._advance(episode, index % self._choices)
        observation, info = self._observe()
        if self.result is None:
            cost = episode.objective
        else:
            cost = info["objective"] = float(self.result.summary[self.objective])
            self._episode = None
        reward, self._paid = self._paid - cost, cost
        info["action_was_masked"] = was_masked
        return observation, reward, self.result is not None, False, info

    def action_masks(self) -> NDArray[np.bool_]:
        """Which actions are allowed. The first always is, even after the end."""
        return np.arange(self._size) < self._choices

    def close(self) -> None:
        self._episode = self.decision = None
        self._choices = 1

    def _advance(self, episode: _core.Episode, answer: int) -> None:
        self.close()  # an exception ends the episode
        event: Any = episode.advance(answer)
        self._episode = episode
        if isinstance(event, _core.Run):
            self.result = Result(event)
        else:
            self.decision = event

    def _observe(self) -> tuple[Observation, dict[str, Any]]:
        observation = np.zeros((self._size, len(self.features)), np.float32)
        if self.decision is not None:
            rows = self._rows(self.decision)
            self._choices = len(rows)
            observation[: len(rows)] = rows
        return observation, {"action_mask": self.action_masks().astype(np.int8)}


class RoutingEnv(_ShopEnv[RoutingDecision]):
    """Chooses each job's machine, and its next operation where its route branches.

    An action is an index into `decision.options`. The rewards of an episode sum to minus
    `objective`, a key of the summary. The other arguments are those of `takt.simulate`.
    """

    features = (
        *("time", "stay", "backlog", "setup", "broken", "work_after", "operations_after"),
        *("has_due", "time_to_due", "late_cost"),
    )

    def __init__(
        self,
        scenario: Source,
        *,
        set: Mapping[str, object] | None = None,
        dispatch: DispatchRule = None,
        release: ReleaseRule = None,
        objective: str | None = None,
        max_choices: int | None = None,
        render_mode: None = None,
    ) -> None:
        inputs = Inputs(set, release=release, dispatch=dispatch)
        inputs.set("policy.routing", environment_rule(), "routing")
        super().__init__(scenario, inputs, objective, max_choices, render_mode)

    def _default_size(self, scenario: _core.Scenario) -> int:
        return scenario.most_routing_options

    def _rows(self, decision: RoutingDecision) -> list[tuple[float, ...]]:
        job = (*_due_features(decision.due, decision.time), decision.late_cost)
        return [
            (o.time, o.stay, o.backlog, o.setup, o.broken, o.work_after, o.operations_after, *job)
            for o in decision.options[: self._size]
        ]


class DispatchEnv(_ShopEnv[DispatchDecision]):
    """Chooses which waiting job goes next.

    An action is an index into `decision.queue`. The rewards of an episode sum to minus
    `objective`, a key of the summary. Forecasts and projections assume the dispatch rule
    `substitute`. The other arguments are those of `takt.simulate`.
    """

    features = (
        *("time", "mean_time", "setup", "work_left", "operations_left", "next_time", "age"),
        *("has_due", "time_to_due", "late_cost"),
    )

    def __init__(
        self,
        scenario: Source,
        *,
        set: Mapping[str, object] | None = None,
        routing: RoutingRule = None,
        release: ReleaseRule = None,
        objective: str | None = None,
        max_choices: int | None = None,
        substitute: str = "fifo",
        render_mode: None = None,
    ) -> None:
        inputs = Inputs(set, release=release, routing=routing)
        inputs.set("policy.dispatch", environment_rule(substitute), "dispatch")
        super().__init__(scenario, inputs, objective, max_choices, render_mode)

    def _default_size(self, scenario: _core.Scenario) -> int:
        return _LONGEST_QUEUE_SHOWN

    def _rows(self, decision: DispatchDecision) -> list[tuple[float, ...]]:
        now = decision.time
        return [
            (
                *(job.time, job.mean_time, job.setup, job.work_left, job.operations_left),
                *(job.next_time, now - job.arrival, *_due_features(job.due, now), job.late_cost),
            )
            for job in decision.queue[: self._size]
        ]
