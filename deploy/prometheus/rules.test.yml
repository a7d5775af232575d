# promtool test rules rules.test.yml
rule_files: [rules.yml]
evaluation_interval: 1m

tests:
  - name: One ready instance is enough
    interval: 1m
    input_series:
      - {series: 'rebate_advising{instance="a"}', values: 0x20}
      - {series: 'rebate_advising{instance="b"}', values: 1x9 0x10}
    alert_rule_test:
      - {alertname: RebateNoInstanceReady, eval_time: 11m, exp_alerts: []}
      - alertname: RebateNoInstanceReady
        eval_time: 13m
        exp_alerts:
          - exp_labels: {severity: critical}
            exp_annotations:
              summary: No instance is advising
              runbook: docs/operating/runbook.md#rebatenoinstanceready

  - name: One missed scrape, and other jobs, do not count
    interval: 1m
    input_series:
      - {series: 'up{job="rebate-advisor",instance="a"}', values: 1 0 1 0x10}
      - {series: 'up{job="other",instance="b"}', values: 0x13}
    alert_rule_test:
      - {alertname: RebateInstanceDown, eval_time: 4m, exp_alerts: []}
      - alertname: RebateInstanceDown
        eval_time: 6m
        exp_alerts:
          - exp_labels: {severity: warning, job: rebate-advisor, instance: a}
            exp_annotations:
              summary: Prometheus cannot scrape a
              runbook: docs/operating/runbook.md#rebateinstancedown

  - name: A slow start is allowed
    interval: 1m
    input_series:
      - {series: 'rebate_ready{instance="a"}', values: 0x20}
      - {series: 'rebate_ready{instance="b"}', values: 0x5 1x15}
    alert_rule_test:
      - {alertname: RebateInstanceNotReady, eval_time: 9m, exp_alerts: []}
      - alertname: RebateInstanceNotReady
        eval_time: 11m
        exp_alerts:
          - exp_labels: {severity: warning, instance: a}
            exp_annotations:
              summary: a has not been ready for ten minutes
              runbook: docs/operating/runbook.md#rebateinstancenotready

  - name: The third restart counts
    interval: 1m
    input_series:
      - {series: 'process_uptime_seconds{job="rebate-advisor",instance="a"}', values: 600 10 70 10 70 10 70}
    alert_rule_test:
      - {alertname: RebateInstanceRestarting, eval_time: 4m, exp_alerts: []}
      - alertname: RebateInstanceRestarting
        eval_time: 6m
        exp_alerts:
          - exp_labels: {severity: warning, job: rebate-advisor, instance: a}
            exp_annotations:
              summary: a keeps restarting
              runbook: docs/operating/runbook.md#rebateinstancerestarting

  - name: 85% is quiet and 95% is not
    interval: 1m
    input_series:
      - {series: 'jvm_memory_used_bytes{job="rebate-advisor",instance="a",area="heap",id="old"}', values: 85x14 95x15}
      - {series: 'jvm_memory_max_bytes{job="rebate-advisor",instance="a",area="heap",id="old"}', values: 100x30}
      - {series: 'jvm_memory_max_bytes{job="rebate-advisor",instance="a",area="heap",id="eden"}', values: -1x30}
    alert_rule_test:
      - {alertname: RebateHeapNearlyFull, eval_time: 24m, exp_alerts: []}
      - alertname: RebateHeapNearlyFull
        eval_time: 26m
        exp_alerts:
          - exp_labels: {severity: warning, instance: a}
            exp_annotations:
              summary: The heap of a is over 90% full
              runbook: docs/operating/runbook.md#rebateheapnearlyfull

  - name: 0.5% slow is quiet and 10% is not
    interval: 1m
    input_series:
      - {series: 'rebate_advice_latency_seconds_bucket{le="1.0"}', values: 0+995x15 15825+900x15}
      - {series: 'rebate_advice_latency_seconds_bucket{le="5.0"}', values: 0+1000x31}
      - {series: 'rebate_advice_latency_seconds_bucket{le="+Inf"}', values: 0+1000x31}
    alert_rule_test:
      - {alertname: RebateAdviceSlow, eval_time: 15m, exp_alerts: []}
      - alertname: RebateAdviceSlow
        eval_time: 25m
        exp_alerts:
          - exp_labels: {severity: warning}
            exp_annotations:
              summary: Over 1% of advice takes more than a second
              runbook: docs/operating/runbook.md#rebateadviceslow

  - name: Lag adds up over instances, and a burst is allowed
    interval: 1m
    input_series:
      - {series: 'rebate_lag_records{stream="advice",instance="a"}', values: 6000x20}
      - {series: 'rebate_lag_records{stream="advice",instance="b"}', values: 6000x20}
      - {series: 'rebate_lag_records{stream="ledger",instance="a"}', values: 90000x5 0x15}
    alert_rule_test:
      - {alertname: RebateLagHigh, eval_time: 9m, exp_alerts: []}
      - alertname: RebateLagHigh
        eval_time: 11m
        exp_alerts:
          - exp_labels: {severity: warning, stream: advice}
            exp_annotations:
              summary: The advice stream is over 10,000 records behind
              runbook: docs/operating/runbook.md#rebatelaghigh

  - name: Only the silent book fires
    interval: 1m
    input_series:
      - {series: 'rebate_feed_silence_seconds{book="SPX"}', values: 0+60x10}
      - {series: 'rebate_feed_silence_seconds{book="SPY"}', values: 30x10}
    alert_rule_test:
      - {alertname: RebateFeedSilent, eval_time: 3m, exp_alerts: []}
      - alertname: RebateFeedSilent
        eval_time: 5m
        exp_alerts:
          - exp_labels: {severity: critical, book: SPX}
            exp_annotations:
              summary: No market event has arrived for SPX for over two minutes
              runbook: docs/operating/runbook.md#rebatefeedsilent

  - name: 0.5% is quiet, and a feed that is all rejects is not
    interval: 1m
    input_series:
      - {series: 'rebate_rejects_total{reason="not_json"}', values: 0+5x15 175+100x15}
      - {series: 'rebate_events_total{type="quote"}', values: 0+1000x15 15000x15}
    alert_rule_test:
      - {alertname: RebateRejectsHigh, eval_time: 15m, exp_alerts: []}
      - alertname: RebateRejectsHigh
        eval_time: 25m
        exp_alerts:
          - exp_labels: {severity: warning}
            exp_annotations:
              summary: Over 1% of input is rejected
              runbook: docs/operating/runbook.md#rebaterejectshigh

  - name: One unreadable FIX message is enough
    interval: 1m
    input_series:
      - {series: 'rebate_fix_messages_total{session="s",effect="rejected"}', values: 0x14 1x5}
      - {series: 'rebate_fix_messages_total{session="s",effect="applied"}', values: 0+9x20}
    alert_rule_test:
      - {alertname: RebateFixRejected, eval_time: 14m, exp_alerts: []}
      - alertname: RebateFixRejected
        eval_time: 16m
        exp_alerts:
          - exp_labels: {severity: warning, session: s}
            exp_annotations:
              summary: A message of FIX session s could not be read
              runbook: docs/operating/runbook.md#rebatefixrejected

  - name: Only a new late event counts
    interval: 1m
    input_series:
      - {series: 'rebate_events_late_total{instance="a"}', values: 7x14 8x5}
    alert_rule_test:
      - {alertname: RebateEventsLate, eval_time: 14m, exp_alerts: []}
      - alertname: RebateEventsLate
        eval_time: 16m
        exp_alerts:
          - exp_labels: {severity: warning}
            exp_annotations:
              summary: Events came after the grace period, so the ledger missed their true time
              runbook: docs/operating/runbook.md#rebateeventslate

  - name: The ledger may wait for one solve
    interval: 1m
    input_series:
      - {series: 'rebate_ledger_behind_seconds{book="SPX"}', values: 300x20}
      - {series: 'rebate_ledger_behind_seconds{book="SPY"}', values: 300x10 5x10}
    alert_rule_test:
      - {alertname: RebateLedgerBehind, eval_time: 14m, exp_alerts: []}
      - alertname: RebateLedgerBehind
        eval_time: 16m
        exp_alerts:
          - exp_labels: {severity: warning, book: SPX}
            exp_annotations:
              summary: The ledger of SPX is over two minutes behind its market
              runbook: docs/operating/runbook.md#rebateledgerbehind

  - name: A book over its budget has its own alert
    interval: 1m
    input_series:
      - {series: 'rebate_spend_today{book="SPX"}', values: 790x4 900x5}
      - {series: 'rebate_budget_per_day{book="SPX"}', values: 1000x10}
      - {series: 'rebate_spend_today{book="SPY"}', values: 1100x10}
      - {series: 'rebate_budget_per_day{book="SPY"}', values: 1000x10}
    alert_rule_test:
      - {alertname: RebateBudgetNearlySpent, eval_time: 4m, exp_alerts: []}
      - alertname: RebateBudgetNearlySpent
        eval_time: 7m
        exp_alerts:
          - exp_labels: {severity: warning, book: SPX}
            exp_annotations:
              summary: SPX has spent over 80% of the budget for the day
              runbook: docs/operating/runbook.md#rebatebudgetnearlyspent

  - name: A book with no budget never fires
    interval: 1m
    input_series:
      - {series: 'rebate_spend_today{book="SPX"}', values: 1000x4 1001x5}
      - {series: 'rebate_budget_per_day{book="SPX"}', values: 1000x10}
      - {series: 'rebate_spend_today{book="SPY"}', values: 9000x10}
    alert_rule_test:
      - {alertname: RebateOverBudget, eval_time: 4m, exp_alerts: []}
      - alertname: RebateOverBudget
        eval_time: 6m
        exp_alerts:
          - exp_labels: {severity: critical, book: SPX}
            exp_annotations:
              summary: SPX has spent more than the budget for the day
              runbook: docs/operating/runbook.md#rebateoverbudget

  - name: Drift that a new model ends is quiet
    interval: 1m
    input_series:
      - {series: 'rebate_drift_score{book="SPX"}', values: 1.5x40}
      - {series: 'rebate_drift_score{book="SPY"}', values: 1.5x20 0.2x20}
    alert_rule_test:
      - {alertname: RebateDriftUnresolved, eval_time: 29m, exp_alerts: []}
      - alertname: RebateDriftUnresolved
        eval_time: 31m
        exp_alerts:
          - exp_labels: {severity: warning, book: SPX}
            exp_annotations:
              summary: SPX has been away from its model for half an hour
              runbook: docs/operating/runbook.md#rebatedriftunresolved

  - name: A queue that drains is quiet
    interval: 1m
    input_series:
      - {series: 'rebate_solve_queue_length{instance="a"}', values: 3x20}
      - {series: 'rebate_solve_queue_length{instance="b"}', values: 3x10 0x10}
    alert_rule_test:
      - {alertname: RebateSolvesWaiting, eval_time: 14m, exp_alerts: []}
      - alertname: RebateSolvesWaiting
        eval_time: 16m
        exp_alerts:
          - exp_labels: {severity: warning, instance: a}
            exp_annotations:
              summary: Solves have been waiting on a for 15 minutes
              runbook: docs/operating/runbook.md#rebatesolveswaiting

  - name: A broken file of tokens pages
    interval: 1m
    input_series:
      - {series: 'rebate_firm_tokens_unreadable{instance="a"}', values: 0x4 1x5}
    alert_rule_test:
      - {alertname: RebateFirmsShutOut, eval_time: 4m, exp_alerts: []}
      - alertname: RebateFirmsShutOut
        eval_time: 7m
        exp_alerts:
          - exp_labels: {severity: critical, instance: a}
            exp_annotations:
              summary: a cannot read the firms' tokens
              runbook: docs/operating/runbook.md#rebatefirmsshutout

  - name: Lesser kinds do not page
    interval: 1m
    input_series:
      - {series: 'rebate_alerts_active{kind="solve_failed"}', values: 0x4 1x5}
      - {series: 'rebate_alerts_active{kind="flicker"}', values: 2x10}
    alert_rule_test:
      - {alertname: RebateCriticalAlert, eval_time: 4m, exp_alerts: []}
      - alertname: RebateCriticalAlert
        eval_time: 7m
        exp_alerts:
          - exp_labels: {severity: critical, kind: solve_failed}
            exp_annotations:
              summary: The service has raised solve_failed
              runbook: docs/operating/runbook.md#rebatecriticalalert

  - name: A stalled ledger fires at once, and so does a missing metric
    interval: 1m
    input_series:
      - {series: 'rebate_alerts_active{kind="ledger_stalled",instance="a"}', values: 0 0 2 0 0 stale}
    alert_rule_test:
      - {alertname: RebateLedgerStalled, eval_time: 1m, exp_alerts: []}
      - alertname: RebateLedgerStalled
        eval_time: 2m
        exp_alerts:
          - exp_labels: {severity: critical}
            exp_annotations: &stalled
              summary: The ledger stands still, or no instance reports on it
              runbook: docs/operating/runbook.md#rebateledgerstalled
      - {alertname: RebateLedgerStalled, eval_time: 4m, exp_alerts: []}
      - alertname: RebateLedgerStalled
        eval_time: 5m
        exp_alerts:
          - exp_labels: {severity: critical, kind: ledger_stalled}
            exp_annotations: *stalled
