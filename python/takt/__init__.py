"""Simulates, studies and plans shops with Takt's own agents. Rules may be Python functions.

result = takt.simulate("shop.yaml", seed=3, routing=lambda decision: 0, dispatch="edd")
result.summary["mean_tardiness"]
"""

from takt._core import (
    DispatchDecision,
    Feedback,
    Option,
    PooledJob,
    QueuedJob,
    ReleaseDecision,
    RoutingDecision,
    __version__,
)
from takt._errors import InputError
from takt._package_path import PackagePath
from takt._results import Result, StudyResult
from takt._rule import Rule
from takt._runs import plan, simulate, study

__all__ = [
    "DispatchDecision",
    "Feedback",
    "InputError",
    "Option",
    "PooledJob",
    "QueuedJob",
    "ReleaseDecision",
    "Result",
    "RoutingDecision",
    "Rule",
    "StudyResult",
    "__version__",
    "plan",
    "simulate",
    "study",
]

globals()["__path__"] = PackagePath(list(__path__), __name__)


def _register_environments() -> None:
    try:
        import gymnasium
    except ImportError:
        return
    for kind in ("Routing", "Dispatch"):
        if f"takt/{kind}-v0" not in gymnasium.registry:
            # The default wrappers would hide `action_masks`, and the environments check their use.
            gymnasium.register(
                f"takt/{kind}-v0",
                entry_point=f"takt.envs:{kind}Env",
                order_enforce=False,
                disable_env_checker=True,
            )


_register_environments()
