# Cases for deploy/alerts.yml. Run them with `promtool test rules tests/deploy/alerts_test.yml`.
#
# There is one sample per minute, and "1x4" is five samples of 1. Each check lists all the alerts
# that fire at its time, so it also shows that one fault raises no second alert.

rule_files: [../../deploy/alerts.yml]

tests:
  - name: a coordinator that is down, after one missed scrape
    interval: 1m
    input_series:
      - {series: 'up{job="takt", instance="a"}', values: 1 0 1 0x2 1}
      - {series: 'up{job="other", instance="b"}', values: 0x6}
    promql_expr_test:
      - expr: &firing 'sum without (alertstate, state) (ALERTS{alertstate="firing"})'
        eval_time: 1m
        exp_samples: []
      - {expr: *firing, eval_time: 3m, exp_samples: []}
      - expr: *firing
        eval_time: 4m
        exp_samples:
          - labels: '{alertname="TaktCoordinatorDown", severity="critical", job="takt", instance="a"}'
            value: 1
      - {expr: *firing, eval_time: 6m, exp_samples: []}

  - name: a coordinator whose standby takes over, until its computer is back
    interval: 1m
    input_series:
      - {series: 'up{job="takt", instance="a", shop="s"}', values: 1 1 0x7 1x2}
      - {series: 'up{job="takt", instance="b", shop="s"}', values: 1x12}
      - {series: 'takt_standby{instance="a", shop="s"}', values: 0 0 stale _x7 1x2}
      - {series: 'takt_standby{instance="b", shop="s"}', values: 1 1 0x10}
      - {series: 'takt_copy_ready{agent="coordinator", host="a"}', values: 1 1 0x7 1x2}
    promql_expr_test:
      - {expr: *firing, eval_time: 1m, exp_samples: []}
      - {expr: *firing, eval_time: 6m, exp_samples: []}
      - expr: *firing
        eval_time: 7m
        exp_samples:
          - labels: '{alertname="TaktStandbyNotReady", severity="warning", agent="coordinator", host="a"}'
            value: 1
      - {expr: *firing, eval_time: 11m, exp_samples: []}

  - name: a coordinator that cannot take its lease, beside a healthy shop
    interval: 1m
    input_series:
      - {series: 'up{job="takt"}', values: 1x6}
      - {series: 'takt_standby{instance="a", shop="s"}', values: 0 1 0 1x2 0}
      - {series: 'takt_standby{instance="c", shop="other"}', values: 0x6}
    promql_expr_test:
      - {expr: *firing, eval_time: 1m, exp_samples: []}
      - expr: *firing
        eval_time: 4m
        exp_samples:
          - labels: '{alertname="TaktNoActiveCoordinator", severity="critical", instance="a", shop="s"}'
            value: 1
      - {expr: *firing, eval_time: 6m, exp_samples: []}

  - name: no scrape job with the right name, until one is added
    interval: 1m
    input_series:
      - {series: 'up{job="other"}', values: 1x9}
      - {series: 'up{job="takt"}', values: _x7 1x2}
    promql_expr_test:
      - {expr: *firing, eval_time: 4m, exp_samples: []}
      - expr: *firing
        eval_time: 5m
        exp_samples:
          - labels: '{alertname="TaktNotScraped", severity="warning", job="takt"}'
            value: 1
      - {expr: *firing, eval_time: 7m, exp_samples: []}

  - name: a coordinator whose disk is full for a moment, and then for longer
    interval: 1m
    input_series:
      - {series: 'up{job="takt", instance="a"}', values: 1x6}
      - {series: 'takt_read_only{instance="a"}', values: 0 1 0 1x2 0}
    promql_expr_test:
      - {expr: *firing, eval_time: 1m, exp_samples: []}
      - expr: *firing
        eval_time: 4m
        exp_samples:
          - {labels: '{alertname="TaktShopReadOnly", severity="critical", instance="a"}', value: 1}
      - {expr: *firing, eval_time: 6m, exp_samples: []}

  - name: one projection that fails
    interval: 1m
    input_series:
      - {series: 'up{job="takt", instance="a"}', values: 1x25}
      - {series: 'takt_failed_tasks_total{instance="a"}', values: 0x2 1x22}
    promql_expr_test:
      - {expr: *firing, eval_time: 2m, exp_samples: []}
      - expr: *firing
        eval_time: 4m
        exp_samples:
          - {labels: '{alertname="TaktTasksFailing", severity="warning", instance="a"}', value: 1}
      - {expr: *firing, eval_time: 20m, exp_samples: []}

  - name: a stage that has lost its journal, and a recovery that waits for a machine
    interval: 1m
    input_series:
      - {series: 'up{job="takt", instance="a"}', values: 1x30}
      - {series: 'takt_agent_up{agent="stage/cut", instance="a"}', values: 1x30}
      - {series: 'takt_agent_journal_fault{agent="stage/cut", instance="a"}', values: 0 1x25 0x3}
      - {series: 'takt_agent_unsent_messages{agent="coordinator", instance="a"}', values: 0 3x25 0x3}
      - {series: 'takt_recovery_in_progress{instance="a"}', values: 0x19 1x6 0x3}
    promql_expr_test:
      - {expr: *firing, eval_time: 0m, exp_samples: []}
      - expr: *firing
        eval_time: 15m
        exp_samples:
          - labels: '{alertname="TaktJournalFault", severity="critical", agent="stage/cut", instance="a"}'
            value: 1
      - {expr: *firing, eval_time: 21m, exp_samples: []}
      - expr: *firing
        eval_time: 26m
        exp_samples:
          - {labels: '{alertname="TaktRecoveryStuck", severity="critical", instance="a"}', value: 1}
      - {expr: *firing, eval_time: 28m, exp_samples: []}

  - name: a silent stage, after a short restart
    interval: 1m
    input_series:
      - &scraped {series: 'up{job="takt"}', values: 1x120}
      - {series: 'takt_agent_up{agent="stage/cut"}', values: 1 0 1 0x2 1}
      - {series: 'takt_agent_up{agent="stage/weld"}', values: 1x6}
    promql_expr_test:
      - {expr: *firing, eval_time: 1m, exp_samples: []}
      - expr: *firing
        eval_time: 4m
        exp_samples:
          - labels: '{alertname="TaktStageSilent", severity="critical", agent="stage/cut"}'
            value: 1
      - {expr: *firing, eval_time: 6m, exp_samples: []}

  - name: an agent that keeps restarting, and one that a new coordinator has not heard yet
    interval: 1m
    input_series:
      - *scraped
      - {series: 'takt_agent_starts_total{agent="stage/cut"}', values: 1+1x5 6x20}
      - {series: 'takt_agent_starts_total{agent="stage/weld"}', values: 40 40 0 40x23}
    promql_expr_test:
      - {expr: *firing, eval_time: 4m, exp_samples: []}
      - expr: *firing
        eval_time: 5m
        exp_samples:
          - labels: '{alertname="TaktAgentRestarting", severity="warning", agent="stage/cut"}'
            value: 1
      - {expr: *firing, eval_time: 20m, exp_samples: []}

  - name: steady refusals, and one burst of them
    interval: 1m
    input_series:
      - *scraped
      - {series: 'takt_agent_refusals_total{agent="stage/cut"}', values: 0+2x20 40x10}
      - {series: 'takt_agent_refusals_total{agent="stage/weld"}', values: 0 0 500x29}
    promql_expr_test:
      - {expr: *firing, eval_time: 15m, exp_samples: []}
      - expr: *firing
        eval_time: 17m
        exp_samples:
          - labels: '{alertname="TaktAgentRefusing", severity="warning", agent="stage/cut"}'
            value: 1
      - {expr: *firing, eval_time: 30m, exp_samples: []}

  - name: messages that wait while every agent is heard
    interval: 1m
    input_series:
      - *scraped
      - {series: 'takt_agent_unsent_messages{agent="stage/cut"}', values: 3x11 0}
      - {series: 'takt_agent_unsent_messages{agent="stage/weld"}', values: 1x4 0 1x6}
      - {series: 'takt_agent_up{agent="stage/cut"}', values: 1x12}
      - {series: 'takt_agent_up{agent="stage/weld"}', values: 1x12}
    promql_expr_test:
      - {expr: *firing, eval_time: 9m, exp_samples: []}
      - expr: *firing
        eval_time: 11m
        exp_samples:
          - labels: '{alertname="TaktMessagesStuck", severity="critical", agent="stage/cut"}'
            value: 1
      - {expr: *firing, eval_time: 12m, exp_samples: []}

  - name: a silent stage explains the waiting messages of its own shop only
    interval: 1m
    input_series:
      - *scraped
      - {series: 'takt_agent_unsent_messages{agent="coordinator", shop="a"}', values: 3x10}
      - {series: 'takt_agent_up{agent="stage/cut", shop="a"}', values: 0x10}
      - {series: 'takt_agent_unsent_messages{agent="coordinator", shop="b"}', values: 3x10}
      - {series: 'takt_agent_up{agent="stage/cut", shop="b"}', values: 1x10}
    promql_expr_test:
      - expr: *firing
        eval_time: 10m
        exp_samples:
          - labels: '{alertname="TaktStageSilent", severity="critical", agent="stage/cut", shop="a"}'
            value: 1
          - labels: '{alertname="TaktMessagesStuck", severity="critical", agent="coordinator", shop="b"}'
            value: 1

  - name: a silent machine, whose driver cannot be heard either
    interval: 1m
    input_series:
      - *scraped
      - {series: 'takt_machine_state{machine="saw", state="silent"}', values: 0 1 0 1x2 0}
      - {series: 'takt_machine_state{machine="saw", state="no_controller"}', values: 0x6}
      - {series: 'takt_agent_up{agent="machine/saw"}', values: 1 0 1 0x2 1}
      - {series: 'takt_machine_driver_up{machine="saw"}', values: 1 0 1 0x2 1}
    promql_expr_test:
      - {expr: *firing, eval_time: 1m, exp_samples: []}
      - expr: *firing
        eval_time: 5m
        exp_samples:
          - labels: '{alertname="TaktMachineSilent", severity="critical", machine="saw"}'
            value: 1
      - {expr: *firing, eval_time: 6m, exp_samples: []}

  - name: a dead driver outside the shift, after a short restart
    interval: 1m
    input_series:
      - *scraped
      - {series: 'takt_machine_state{machine="saw", state="no_controller"}', values: 0 1 0 1x3 0}
      - {series: 'takt_machine_problem{machine="saw"}', values: 0 1 0 1x3 0}
      - {series: 'takt_machine_driver_up{machine="saw"}', values: 1 0 1 0x3 1}
      - {series: 'takt_machine_on_shift{machine="saw"}', values: 0x7}
    promql_expr_test:
      - {expr: *firing, eval_time: 1m, exp_samples: []}
      - {expr: *firing, eval_time: 3m, exp_samples: []}
      - expr: *firing
        eval_time: 6m
        exp_samples:
          - labels: '{alertname="TaktDriverDead", severity="critical", machine="saw"}'
            value: 1
      - {expr: *firing, eval_time: 7m, exp_samples: []}

  - name: a dead driver during the shift
    interval: 1m
    input_series:
      - *scraped
      - {series: 'takt_machine_state{machine="saw", state="no_controller"}', values: 1x5}
      - {series: 'takt_machine_problem{machine="saw"}', values: 1x5}
      - {series: 'takt_machine_driver_up{machine="saw"}', values: 0x5}
      - {series: 'takt_machine_on_shift{machine="saw"}', values: 1x5}
    promql_expr_test:
      - expr: *firing
        eval_time: 5m
        exp_samples:
          - labels: '{alertname="TaktDriverDead", severity="critical", machine="saw"}'
            value: 1

  - name: a machine that is switched off for the night, and is still off when its shift begins
    interval: 1m
    input_series:
      - *scraped
      - {series: 'takt_machine_state{machine="saw", state="no_controller"}', values: 1x65 0}
      - {series: 'takt_machine_problem{machine="saw"}', values: 1x65 0}
      - {series: 'takt_machine_driver_up{machine="saw"}', values: 1x66}
      - {series: 'takt_machine_on_shift{machine="saw"}', values: 0x59 1x6}
    promql_expr_test:
      - {expr: *firing, eval_time: 59m, exp_samples: []}
      - {expr: *firing, eval_time: 61m, exp_samples: []}
      - expr: *firing
        eval_time: 62m
        exp_samples:
          - labels: '{alertname="TaktDeviceSilent", severity="critical", machine="saw"}'
            value: 1
      - {expr: *firing, eval_time: 66m, exp_samples: []}

  - name: machines that are switched off or stopped while they are out of use, and stay so
    interval: 1m
    input_series:
      - *scraped
      - {series: 'takt_machine_state{machine="saw", state="no_controller"}', values: 1x120}
      - {series: 'takt_machine_driver_up{machine="saw"}', values: 1x120}
      - {series: 'takt_machine_on_shift{machine="saw"}', values: 1x120}
      - {series: 'takt_machine_out_of_use{machine="saw"}', values: 1x59 0x60}
      - {series: 'takt_machine_state{machine="mill", state="broken"}', values: 1x120}
      - {series: 'takt_machine_on_shift{machine="mill"}', values: 1x120}
      - {series: 'takt_machine_out_of_use{machine="mill"}', values: 1x59 0x60}
    promql_expr_test:
      - {expr: *firing, eval_time: 59m, exp_samples: []}
      - expr: *firing
        eval_time: 90m
        exp_samples:
          - {labels: '{alertname="TaktDeviceSilent", severity="critical", machine="saw"}', value: 1}
          - {labels: '{alertname="TaktMachineBroken", severity="warning", machine="mill"}', value: 1}

  - name: a controller that comes and goes
    interval: 1m
    input_series:
      - *scraped
      - series: 'takt_machine_state{machine="saw", state="no_controller"}'
        values: 0 1 0 1 0 1 0x40
    promql_expr_test:
      - {expr: *firing, eval_time: 5m, exp_samples: []}
      - expr: *firing
        eval_time: 6m
        exp_samples:
          - labels: '{alertname="TaktControllerUnsteady", severity="warning", machine="saw"}'
            value: 1
      - {expr: *firing, eval_time: 40m, exp_samples: []}

  - name: a problem at a machine that answers
    interval: 1m
    input_series:
      - *scraped
      - {series: 'takt_machine_problem{machine="saw"}', values: 0 1x3 0}
      - {series: 'takt_machine_state{machine="saw", state="no_controller"}', values: 0x5}
      - {series: 'takt_machine_problem{machine="lathe"}', values: 0x5}
      - {series: 'takt_machine_state{machine="lathe", state="no_controller"}', values: 0x5}
    promql_expr_test:
      - {expr: *firing, eval_time: 2m, exp_samples: []}
      - expr: *firing
        eval_time: 3m
        exp_samples:
          - labels: '{alertname="TaktMachineProblem", severity="critical", machine="saw"}'
            value: 1
      - {expr: *firing, eval_time: 5m, exp_samples: []}

  - name: an overrun, beside a long operation that is on time
    interval: 1m
    input_series:
      - *scraped
      - {series: 'takt_machine_overrun{machine="saw"}', values: 0 1x2 0}
      - {series: 'takt_machine_operation_elapsed_seconds{machine="saw"}', values: 1170+60x3 0}
      - {series: 'takt_machine_overrun{machine="lathe"}', values: 0x4}
      - {series: 'takt_machine_operation_elapsed_seconds{machine="lathe"}', values: 9000+60x4}
    promql_expr_test:
      - {expr: *firing, eval_time: 1m, exp_samples: []}
      - expr: *firing
        eval_time: 2m
        exp_samples:
          - labels: '{alertname="TaktOperationOverrun", severity="warning", machine="saw"}'
            value: 1
      - {expr: *firing, eval_time: 4m, exp_samples: []}
    alert_rule_test:
      - alertname: TaktOperationOverrun
        eval_time: 2m
        exp_alerts:
          - exp_labels: {severity: warning, machine: saw}
            exp_annotations:
              summary: The operation on machine saw is taking too long.
              description: >-
                It has run for 21m 30s. See whether the machine is stuck, or has finished without
                reporting it. If this time is normal, correct the time in the product's route, or
                raise the controller's "overrun".

  - name: a job in doubt, and one that a person decides at once
    interval: 1m
    input_series:
      - *scraped
      - {series: 'takt_machine_doubted_jobs{machine="saw"}', values: 0 1 2 2 0}
      - {series: 'takt_machine_doubted_jobs{machine="lathe"}', values: 0 0 1 0 0}
    promql_expr_test:
      - {expr: *firing, eval_time: 2m, exp_samples: []}
      - expr: *firing
        eval_time: 3m
        exp_samples:
          - labels: '{alertname="TaktJobInDoubt", severity="critical", machine="saw"}'
            value: 1
      - {expr: *firing, eval_time: 4m, exp_samples: []}

  - name: a long breakdown, beside machines that are stopped or resting outside their shifts
    interval: 1m
    input_series:
      - *scraped
      - {series: 'takt_machine_state{machine="saw", state="broken"}', values: 1x35 0}
      - {series: 'takt_machine_on_shift{machine="saw"}', values: 1x36}
      - {series: 'takt_machine_state{machine="lathe", state="broken"}', values: 1x36}
      - {series: 'takt_machine_on_shift{machine="lathe"}', values: 0x36}
      - {series: 'takt_machine_state{machine="mill", state="off_shift"}', values: 1x36}
      - {series: 'takt_machine_state{machine="mill", state="broken"}', values: 0x36}
      - {series: 'takt_machine_on_shift{machine="mill"}', values: 0x36}
    promql_expr_test:
      - {expr: *firing, eval_time: 29m, exp_samples: []}
      - expr: *firing
        eval_time: 30m
        exp_samples:
          - labels: '{alertname="TaktMachineBroken", severity="warning", machine="saw"}'
            value: 1
      - {expr: *firing, eval_time: 36m, exp_samples: []}

  - name: a fence that takes long, and a machine that then stays away
    interval: 1m
    input_series:
      - *scraped
      - {series: 'takt_machine_state{machine="saw", state="fencing"}', values: 1x6 0x70}
      - {series: 'takt_machine_state{machine="saw", state="fenced"}', values: 0x6 1x65 0x4}
      - {series: 'takt_agent_up{agent="machine/saw"}', values: 0x72 1x4}
    promql_expr_test:
      - {expr: *firing, eval_time: 4m, exp_samples: []}
      - expr: *firing
        eval_time: 5m
        exp_samples:
          - labels: '{alertname="TaktFenceStuck", severity="critical", machine="saw"}'
            value: 1
      - {expr: *firing, eval_time: 66m, exp_samples: []}
      - expr: *firing
        eval_time: 67m
        exp_samples:
          - labels: '{alertname="TaktMachineStillFenced", severity="warning", machine="saw"}'
            value: 1
      - {expr: *firing, eval_time: 73m, exp_samples: []}

  - name: jobs that are parked while a computer is installed, and then for longer
    interval: 1m
    input_series:
      - *scraped
      - {series: 'takt_agent_parked_jobs{agent="stage/cut"}', values: 1x3 0 1x5 0}
      - {series: 'takt_agent_parked_jobs{agent="stage/weld"}', values: 0x11}
    promql_expr_test:
      - {expr: *firing, eval_time: 9m, exp_samples: []}
      - expr: *firing
        eval_time: 10m
        exp_samples:
          - {labels: '{alertname="TaktJobsParked", severity="critical", agent="stage/cut"}', value: 1}
      - {expr: *firing, eval_time: 11m, exp_samples: []}

  - name: an agent that keeps dropping messages, and one that dropped a few
    interval: 1m
    input_series:
      - *scraped
      - {series: 'takt_agent_dropped_messages_total{agent="stage/cut"}', values: 0+9x12 108x9}
      - {series: 'takt_agent_dropped_messages_total{agent="stage/weld"}', values: 0 3x21}
    promql_expr_test:
      - {expr: *firing, eval_time: 10m, exp_samples: []}
      - expr: *firing
        eval_time: 11m
        exp_samples:
          - labels: '{alertname="TaktMessagesDropped", severity="warning", agent="stage/cut"}'
            value: 1
      - {expr: *firing, eval_time: 19m, exp_samples: []}

  - name: a computer that is installed late, beside a shop with another version
    interval: 1m
    input_series:
      - *scraped
      - {series: 'takt_settings_version{instance="a"}', values: 2x40}
      - {series: 'takt_agent_settings_version{instance="a", agent="stage/cut"}', values: 1x35 2x4}
      - {series: 'takt_agent_settings_version{instance="a", agent="stage/weld"}', values: 1x9 2x30}
      - {series: 'takt_settings_version{instance="b"}', values: 7x40}
      - {series: 'takt_agent_settings_version{instance="b", agent="stage/cut"}', values: 7x40}
    promql_expr_test:
      - {expr: *firing, eval_time: 29m, exp_samples: []}
      - expr: *firing
        eval_time: 30m
        exp_samples:
          - labels: '{alertname="TaktSettingsDiffer", severity="warning", instance="a", agent="stage/cut"}'
            value: 1
      - {expr: *firing, eval_time: 36m, exp_samples: []}
