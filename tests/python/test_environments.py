"""The Gymnasium environments."""

import functools
import re
import sys
import warnings

import gymnasium
import numpy as np
import pytest
import takt
from gymnasium.utils.env_checker import check_env

from support.paths import DATA, EXAMPLES

ROUTING, DISPATCH = "takt/Routing-v0", "takt/Dispatch-v0"
CENTRES = {"generate": {"shop": "work-centres", "orders": 40}}
NO_CHOICE = {
    "stages": {"cut": ["saw"]},
    "products": {"plate": {"route": [{"stage": "cut", "time": 4}]}},
    "orders": [{"id": "A", "product": "plate"}],
}
SHOPS = {
    "work centres": CENTRES,
    "flow shop": {"generate": {"shop": "flow-shop", "orders": 50}},
    "job shop": {"generate": {"shop": "job-shop", "orders": 40}},
    "flexible job shop": {"generate": {"shop": "flexible-job-shop", "orders": 40}},
    "assemblies": {"generate": {"shop": "mould-shop", "orders": 10}},
    "no due dates": {"generate": {"shop": "assembly-tree", "operations": 40}},
    "pumps": EXAMPLES / "pump-works.yaml",
    "everything": DATA / "everything.yaml",
    "another shop for each seed": {"generate": "tangle"},
    "no choice": NO_CHOICE,
}
each_kind = pytest.mark.parametrize("kind", [ROUTING, DISPATCH])


def make(kind, name, **arguments):
    settings = {"policy.hold": None}
    return gymnasium.make(
        kind, scenario=SHOPS[name], set=settings, release="immediate", **arguments
    )


def play(env, seed, policy):
    """Returns the rewards and the result."""
    observation, info = env.reset(seed=seed)
    rewards, done = [], False
    while not done:
        assert observation in env.observation_space
        assert list(info["action_mask"]) == list(env.action_masks())
        observation, reward, done, truncated, info = env.step(policy(env.unwrapped))
        assert not truncated
        rewards.append(reward)
    assert info["action_mask"].any()
    return rewards, env.unwrapped.result


def any_allowed(env):
    return env.np_random.choice(np.flatnonzero(env.action_masks()))


@each_kind
@pytest.mark.parametrize("name", SHOPS)
def test_it_passes_the_checker_and_its_rewards_sum_to_the_objective(kind, name):
    env = make(kind, name, **({"routing": "brs"} if kind == DISPATCH else {}))
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        check_env(env)
        rewards, result = play(env, 5, any_allowed)
    assert sum(rewards) == pytest.approx(-result.summary[env.unwrapped.objective])
    assert play(env, 5, any_allowed)[0] == rewards


@pytest.mark.parametrize(
    "objective",
    [
        "mean_tardiness",
        "mean_weighted_tardiness",
        "percent_tardy",
        "mean_cost",
        "mean_flow_time",
        "makespan",
    ],
)
def test_rewards_come_as_the_costs_arise(objective):
    scenario = {"generate": {"shop": "work-centres", "early_cost": 1}}
    env = gymnasium.make(ROUTING, scenario=scenario, objective=objective)
    rewards, result = play(env, 2, any_allowed)
    assert sum(rewards) == pytest.approx(-result.summary[objective])
    assert max(rewards) <= 1e-9
    assert rewards[-1] > 0.1 * sum(rewards)


def test_a_step_by_hand(shop):
    env = gymnasium.make(DISPATCH, scenario=shop, routing="sp", max_choices=4)
    observation, info = env.reset()
    columns = dict(zip(env.unwrapped.features, observation.T.tolist(), strict=True))
    assert columns["time_to_due"] == [9, 1, 0, 0]
    assert columns["has_due"] == [1, 1, 0, 0]
    assert list(info["action_mask"]) == [1, 1, 1, 0]
    _, reward, done, _, info = env.step(3)  # counts as 0, so B is 1 late at time 2
    assert (reward, done, info["action_was_masked"]) == (pytest.approx(-0.5), False, True)
    _, _, done, _, info = env.step(np.int64(1))
    assert (done, info["objective"]) == (True, 2.5)
    assert [row["order"] for row in env.unwrapped.result.schedule] == ["A", "C", "B"]
    with pytest.raises(gymnasium.error.ResetNeeded):
        env.step(0)


@pytest.mark.parametrize("name", ["work centres", "assemblies", "pumps"])
def test_an_episode_is_the_simulation_of_its_seed(copies, name):
    simulate = functools.partial(
        takt.simulate, SHOPS[name], seed=7, set={"policy.hold": None}, release="immediate"
    )
    env = make(ROUTING, name, dispatch=copies.edd)
    _, result = play(env, 7, lambda env: copies.sw(env.decision))
    assert result.schedule == simulate(routing="sw", dispatch="edd").schedule

    def spt(env):
        assert len(env.decision.queue) > 1
        assert not env.decision.hypothetical
        return copies.spt(env.decision)

    for routing in ("best-fit", "brs"):
        _, result = play(make(DISPATCH, name, routing=routing, substitute="spt"), 7, spt)
        assert result.schedule == simulate(routing=routing, dispatch="spt").schedule


def test_mistakes_are_clear(shop):
    with pytest.raises(takt.InputError, match="unknown objective 'mean_tardyness'"):
        gymnasium.make(ROUTING, scenario=shop, objective="mean_tardyness")
    env = gymnasium.make(ROUTING, scenario=shop, dispatch=lambda d: 0 if d.hypothetical else 1 // 0)
    env.reset()
    with pytest.raises(IndexError, match="there is no action 2"):
        env.step(2)
    with pytest.raises(ZeroDivisionError):
        play(env, 1, any_allowed)
    with pytest.raises(gymnasium.error.ResetNeeded):
        env.step(0)


@each_kind
def test_vector_environments_agree(kind):
    def rewards(mode):
        envs = gymnasium.make_vec(kind, 2, mode, scenario=CENTRES)
        envs.reset(seed=3)
        steps = [envs.step(np.array([0, 1]))[1].tolist() for _ in range(300)]
        envs.close()
        return steps

    assert rewards("sync") == rewards("async")


def test_an_episode_can_be_left_at_any_time(script):
    done = script(f"""
        import gc, os, gymnasium, takt
        def begun():
            env = gymnasium.make({ROUTING!r}, scenario={CENTRES!r}, dispatch=lambda d: 0)
            env.reset(seed=1)
            env.step(0)
            return env
        def mappings():
            gc.collect()
            return len(open("/proc/self/maps").readlines())
        kept = begun()
        before = mappings()
        for _ in range(50):
            begun().close(), begun().reset(), begun()
        assert mappings() < before + 20
        if os.fork() == 0:
            kept.step(1)
            kept.close()
            os._exit(0)
        assert os.wait()[1] == 0
        print(kept.step(0)[2])
    """)
    assert (done.stdout, done.stderr) == ("False\n", "")


def test_the_trained_policy_beats_a_random_one_and_deploys_as_a_formula(run, program, tmp_path):
    printed = run(sys.executable, EXAMPLES / "train_routing.py").stdout
    rows = re.findall(r"^(\S.*?) +([\d.]+) +([+-][\d.]+) ± ([\d.]+)$", printed, re.MULTILINE)
    gaps = {name: (float(gap), float(error)) for name, _, gap, error in rows}
    assert gaps["random"][0] > 2 * gaps["random"][1] > 0
    assert gaps["trained, as a formula"] == (0, 0)
    assert {"sw", "brs", "best-fit"} < set(gaps)

    formula = re.search(r'--routing "(.*)"', printed)[1]
    time, backlog = map(float, re.fullmatch(r"(.*)\*PT \+ (.*)\*WIQ", formula).groups())
    env = gymnasium.make(ROUTING, scenario=CENTRES)
    _, result = play(
        env,
        9,
        lambda e: np.argmin([time * o.time + backlog * o.backlog for o in e.decision.options]),
    )
    result.write(tmp_path / "python")
    (tmp_path / "shop.json").write_text('{"generate": {"shop": "work-centres", "orders": 40}}')
    program("sim", "shop.json", "--seed", 9, "--routing", formula, "--out", "formula", cwd=tmp_path)
    schedules = [(tmp_path / each / "schedule.csv").read_bytes() for each in ("python", "formula")]
    assert schedules[0] == schedules[1]
