"""A `program` controller whose jobs take a moment. It logs each start to the file in `log`."""

import json
import select
import sys

IDLE, EXECUTE = 4, 6
JOB_SECONDS = 0.02
REPORT_SECONDS = 0.25


def main() -> None:
    with open(0, "rb", buffering=0) as lines:
        log = json.loads(lines.readline())["log"]
        started = done = 0
        while True:
            state = IDLE if done == started else EXECUTE
            report = {"started": started, "done": done, "failed": 0, "state": state}
            print(json.dumps(report), flush=True)
            if not select.select([lines], [], [], REPORT_SECONDS if state == IDLE else JOB_SECONDS)[
                0
            ]:
                done = started
                continue
            job = json.loads(lines.readline() or sys.exit())
            if job["id"] not in (0, started):
                started = job["id"]
                with open(log, "a") as file:
                    file.write(f"{job['order']}\n")


if __name__ == "__main__":
    main()
