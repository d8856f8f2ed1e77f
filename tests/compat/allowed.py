"""Every way in which today's program may differ from the last release, each with its reason.

Anything else is a break. Keys may always join a JSON object, and columns the end of a CSV file.
Tables for people and the pages are not compared, as no script should read them.
"""

from collections.abc import Collection
from dataclasses import dataclass


@dataclass(frozen=True)
class Allowance:
    """JSON keys and CSV columns that must stay, but whose values may change."""

    names: frozenset[str] = frozenset()
    everything: bool = False

    def covers(self, name: str) -> bool:
        return self.everything or name in self.names

    def __or__(self, other: "Allowance") -> "Allowance":
        return Allowance(self.names | other.names, self.everything or other.everything)


# No two runs take the same real time.
ALWAYS = Allowance(frozenset({"wall_seconds"}))

# A scenario with no goal, routing or hold now gets the goal on-time. These options are the upgrade
# step that keeps the old default, and with them the results must be the old ones.
OLD_DEFAULT = ("--set", "policy.routing=priced")

# The release left transport and calendars out of its forecasts, which were wrong for that.
FEATURES_ONCE_IGNORED = frozenset({"transport", "shifts"})
FORECASTS = Allowance(
    frozenset(
        {
            "forecast",
            "promise",
            "promise_earliest",
            "promise_latest",
            "mean_forecast_error",
            "percent_as_promised",
            "mean_promise_width",
        }
    )
)

# `priced` routes by those forecasts, so in such a shop its whole schedule is corrected.
PRICED_SCHEDULE = Allowance(everything=True)

# A running shop's promises and forecasts now come from a projection, for which its agents send
# more messages. Each message takes a random draw of `takt chaos`, so its faults fall elsewhere.
RUNNING_SHOP = Allowance(everything=True)

# The default planner could lose to first come, first served, left ties to chance and foresaw random
# failures. It now starts from the best rule, and breaks ties by tardiness.
DEFAULT_PLAN = Allowance(everything=True)

# A study's tables have a row for each value of this column, so a new measure brings new rows.
COLUMN_OF_MEASURES = "measure"

# Given a plain scenario, `takt study` now recommends by the scenario's goal, among more policies.
RECOMMENDATION = Allowance(everything=True)


def for_simulation(routing: str, features: Collection[str]) -> Allowance:
    """For a run on the virtual clock. The arguments are as the release's `takt check` has them."""
    if FEATURES_ONCE_IGNORED.isdisjoint(features):
        return ALWAYS
    return PRICED_SCHEDULE if routing.startswith("priced") else ALWAYS | FORECASTS
