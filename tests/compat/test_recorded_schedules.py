"""Today's schedules against hashes that the last release wrote. It needs no old program."""

import cases

RECORDED = [line.split() for line in cases.RECORDED.read_text().splitlines()]


def test_every_recorded_schedule_is_repeated(new, tmp_path):
    assert len({recorded for recorded, *_ in RECORDED}) > 150
    changed = [
        "takt sim " + " ".join(arguments)
        for recorded, *arguments in RECORDED
        if cases.schedule_hash(new, arguments, tmp_path) != recorded
    ]
    assert changed == []


def test_a_changed_constant_of_a_rule_changes_the_hash(new, tmp_path):
    recorded, *arguments = next(line for line in RECORDED if "policy.routing=brs" in line)
    tuned = [*arguments, "--set", "policy.routing.alpha=0.9"]
    assert cases.schedule_hash(new, tuned, tmp_path) not in (recorded, "status-2")
