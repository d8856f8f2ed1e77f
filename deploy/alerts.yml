# Prometheus alert rules for Takt. They expect that the scrape job is named "takt".
# docs/deployment.md shows how to load them.
#
# A critical alert means that work waits until a person acts. A warning means that a person should
# look soon.

groups:
  - name: takt-shop
    rules:
      - alert: TaktCoordinatorDown
        expr: up{job="takt"} == 0 unless on (shop) takt_standby{shop!=""} == 0
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: Prometheus cannot read Takt's coordinator at {{ $labels.instance }}.
          description: >-
            If the coordinator is down, no order is accepted and no job is released. No other Takt
            alert can fire for this shop. On the coordinator's computer, run "sudo takt status" and
            "journalctl -u 'takt@*'". If the shop answers there, check the network and the token
            that Prometheus sends.

      - alert: TaktNoActiveCoordinator
        expr: takt_standby == 1 unless on (shop) takt_standby == 0
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: The coordinator at {{ $labels.instance }} stands by, and no other one answers.
          description: >-
            No order is accepted and no job is released. Usually the database cannot be reached.
            Run "journalctl -u 'takt@*'" on that computer for the cause.

      - alert: TaktStandbyNotReady
        expr: takt_copy_ready == 0
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: One of the two processes of {{ $labels.agent }} could not take over.
          description: >-
            The shop works, but it would not survive the loss of the other process. "takt status"
            names the host and the cause.

      - alert: TaktNotScraped
        expr: absent(up{job="takt"})
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: Prometheus has no target in the job {{ $labels.job }}.
          description: >-
            Nothing watches Takt's coordinator. Add the dashboard's address to a scrape job that is
            named "takt".

      - alert: TaktShopReadOnly
        expr: takt_read_only == 1
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: Takt's coordinator at {{ $labels.instance }} cannot write its journal.
          description: >-
            No order is accepted or changed, and no job is released. "takt status" gives the cause.
            Free some space on the disk of /var/lib/takt, and the shop continues by itself.

      - alert: TaktJournalFault
        expr: takt_agent_journal_fault == 1 unless ignoring (agent) takt_recovery_in_progress == 1
        labels: {severity: critical}
        annotations:
          summary: The agent {{ $labels.agent }} serves nothing, as its journal cannot be trusted.
          description: >-
            Its journal is lost, damaged or an old copy. "takt status" gives the cause. On the
            coordinator's computer, run "sudo takt recover {{ $labels.agent }}", and then decide
            about the jobs in doubt.

      - alert: TaktRecoveryStuck
        expr: takt_recovery_in_progress == 1
        for: 5m
        labels: {severity: critical}
        annotations:
          summary: The recovery of the shop at {{ $labels.instance }} does not finish.
          description: >-
            No machine starts a job meanwhile. "takt status" names the agents that it waits for.
            Start them, or leave a silent machine out with "takt recover --without".

      - alert: TaktStageSilent
        expr: takt_agent_up{agent=~"stage/.+"} == 0
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: The agent {{ $labels.agent }} is silent.
          description: >-
            The machines of this stage get no new jobs. Check the stage's computer, its network and
            its free disk space, and run "journalctl -u 'takt@*'" there.

      # A coordinator of release 0.1 reports 0 starts until it hears from an agent. increase() would
      # then count all the starts of that agent again.
      - alert: TaktAgentRestarting
        expr: changes(takt_agent_starts_total[15m]) >= 5
        labels: {severity: warning}
        annotations:
          summary: The agent {{ $labels.agent }} keeps restarting.
          description: >-
            Run "journalctl -u 'takt@*'" on its computer to see why it ends. If the log says
            "invariant violated", report that line as a bug.

      - alert: TaktAgentRefusing
        expr: increase(takt_agent_refusals_total[5m]) > 0
        for: 15m
        labels: {severity: warning}
        annotations:
          summary: The agent {{ $labels.agent }} keeps refusing messages or connections.
          description: >-
            Run "journalctl -u 'takt@*'" on its computer to see the reason. A computer may have
            missed the last deployment, or another program may be connecting to Takt's ports.

      - alert: TaktJobsParked
        expr: takt_agent_parked_jobs > 0
        for: 5m
        labels: {severity: critical}
        annotations:
          summary: The agent {{ $labels.agent }} has jobs that none of its machines can do.
          description: >-
            Run "takt status" to see their orders. Install the last deployment on every computer. If
            the jobs stay, put their machine back into the stage and deploy again, or cancel their
            orders.

      - alert: TaktMessagesDropped
        expr: increase(takt_agent_dropped_messages_total[5m]) > 0
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: The agent {{ $labels.agent }} keeps dropping messages.
          description: >-
            It does not know their receiver, or it has missed a fence. Install the last deployment
            on every computer, and check that this agent can reach the coordinator.

      - alert: TaktSettingsDiffer
        expr: takt_agent_settings_version != ignoring (agent) group_left takt_settings_version
        for: 30m
        labels: {severity: warning}
        annotations:
          summary: The agent {{ $labels.agent }} has other settings than the coordinator.
          description: >-
            Install the last deployment on every computer. Jobs may wait until then. "takt status"
            shows each version.

      - alert: TaktTasksFailing
        expr: increase(takt_failed_tasks_total[15m]) > 0
        labels: {severity: warning}
        annotations:
          summary: A calculation of Takt's coordinator at {{ $labels.instance }} has failed.
          description: >-
            The shop works on, but with rougher dates or an older plan. Run "journalctl -u 'takt@*'"
            on the coordinator's computer to see the reason. Unless it is a lack of memory, report it
            as a bug.

      # Messages for a silent or a faulty agent always wait, and that agent has its own alert.
      - alert: TaktMessagesStuck
        expr: >-
          takt_agent_unsent_messages > 0
          unless ignoring (agent) (takt_agent_up == 0 or takt_agent_journal_fault == 1)
        for: 10m
        labels: {severity: critical}
        annotations:
          summary: The agent {{ $labels.agent }} cannot deliver its messages.
          description: >-
            The coordinator reaches every agent, but this agent does not reach one of the others.
            Check the network and the firewalls between the shop's computers, and that each computer
            has the last deployment.

  - name: takt-machines
    rules:
      - alert: TaktMachineSilent
        expr: takt_machine_state{state="silent"} == 1
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: The agent of machine {{ $labels.machine }} is silent.
          description: >-
            The jobs that it holds wait for it. Check its computer, its network and its free disk
            space. If it will not be back soon, fence the machine on the dashboard or with
            "takt fence", so that its jobs are routed again.

      # A driver runs at all hours, so this alert ignores the shifts.
      - alert: TaktDriverDead
        expr: >-
          takt_machine_driver_up == 0
          and ignoring (state) takt_machine_state{state="no_controller"} == 1
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: The driver of machine {{ $labels.machine }} does not answer.
          description: >-
            The machine starts no job, and Takt cannot see its running job end. On the computer of
            its agent, run "journalctl -u 'takt@*'" and look for controller/{{ $labels.machine }}.
            Remove the cause, and run "sudo systemctl restart takt.target".

      # A machine may be switched off outside its shifts, and while it is out of use.
      - alert: TaktDeviceSilent
        expr: >-
          takt_machine_driver_up == 1
          and takt_machine_on_shift == 1
          and ignoring (state) takt_machine_state{state="no_controller"} == 1
          unless takt_machine_out_of_use == 1
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: The device of machine {{ $labels.machine }} does not answer its driver.
          description: >-
            The machine starts no job. The dashboard and "takt status" give the cause. Check that
            the machine is switched on and connected, and then run "takt controller test" on the
            computer of its driver.

      # Each loss and each return is one change. The two rules above miss short losses.
      - alert: TaktControllerUnsteady
        expr: changes(takt_machine_state{state="no_controller"}[30m]) >= 6
        labels: {severity: warning}
        annotations:
          summary: Takt keeps losing contact with machine {{ $labels.machine }}.
          description: >-
            Run "journalctl -u 'takt@*'" on the computer of its driver to see why. Check the
            machine's network. If the device is only slow, raise its controller's "timeout".

      # A dead driver and a silent device are problems too, but they have their own alerts.
      - alert: TaktMachineProblem
        expr: >-
          takt_machine_problem == 1
          unless ignoring (state) takt_machine_state{state="no_controller"} == 1
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: Machine {{ $labels.machine }} has a problem that needs a person.
          description: Read the problem on the dashboard or in "takt status", and go to the machine.

      - alert: TaktOperationOverrun
        expr: takt_machine_operation_elapsed_seconds and takt_machine_overrun == 1
        for: 1m
        labels: {severity: warning}
        annotations:
          summary: The operation on machine {{ $labels.machine }} is taking too long.
          description: >-
            It has run for {{ $value | humanizeDuration }}. See whether the machine is stuck, or has
            finished without reporting it. If this time is normal, correct the time in the product's
            route, or raise the controller's "overrun".

      - alert: TaktJobInDoubt
        expr: takt_machine_doubted_jobs > 0
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: A job on machine {{ $labels.machine }} is in doubt.
          description: >-
            The job failed, or its outcome is unknown, and its order waits. Look at the machine, and
            then decide on the dashboard or with "takt order decide".

      # A machine that is stopped for the night reports the same state as one that has broken down.
      - alert: TaktMachineBroken
        expr: >-
          takt_machine_on_shift == 1
          and ignoring (state) takt_machine_state{state="broken"} == 1
          unless takt_machine_out_of_use == 1
        for: 30m
        labels: {severity: warning}
        annotations:
          summary: Machine {{ $labels.machine }} has been down for 30 minutes or more.
          description: >-
            It reports that it is stopped, held or faulted during its shift. Repair or reset it, and
            Takt continues by itself. The dashboard shows which orders are now forecast to be late.

      - alert: TaktFenceStuck
        expr: takt_machine_state{state="fencing"} == 1
        for: 5m
        labels: {severity: critical}
        annotations:
          summary: The fence of machine {{ $labels.machine }} does not finish.
          description: >-
            Its jobs are not routed again until every stage has answered. Find the silent stage with
            "takt status". If there is none, check the network between the stages.

      - alert: TaktMachineStillFenced
        expr: takt_machine_state{state="fenced"} == 1
        for: 1h
        labels: {severity: warning}
        annotations:
          summary: Machine {{ $labels.machine }} has not come back since it was fenced.
          description: >-
            Jobs that only this machine can do are waiting. Bring its computer and its agent back,
            and it rejoins the shop by itself.
