# docs/operating/runbook.md has an entry for each alert, and rules.test.yml a test.
groups:
  - name: rebate-instances
    rules:
      - alert: RebateNoInstanceReady
        expr: absent(rebate_advising == 1)
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: "No instance is advising"
          runbook: docs/operating/runbook.md#rebatenoinstanceready

      - alert: RebateInstanceDown
        expr: up{job="rebate-advisor"} == 0
        for: 2m
        labels: {severity: warning}
        annotations:
          summary: "Prometheus cannot scrape {{ $labels.instance }}"
          runbook: docs/operating/runbook.md#rebateinstancedown

      - alert: RebateInstanceNotReady
        expr: rebate_ready == 0
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.instance }} has not been ready for ten minutes"
          runbook: docs/operating/runbook.md#rebateinstancenotready

      - alert: RebateInstanceRestarting
        expr: resets(process_uptime_seconds{job="rebate-advisor"}[30m]) >= 3
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.instance }} keeps restarting"
          runbook: docs/operating/runbook.md#rebateinstancerestarting

      - alert: RebateHeapNearlyFull
        expr: |
          sum by (instance) (jvm_memory_used_bytes{job="rebate-advisor", area="heap"})
            / sum by (instance) (jvm_memory_max_bytes{job="rebate-advisor", area="heap"} > 0) > 0.9
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: "The heap of {{ $labels.instance }} is over 90% full"
          runbook: docs/operating/runbook.md#rebateheapnearlyfull

  - name: rebate-flow
    rules:
      - alert: RebateAdviceSlow
        expr: histogram_quantile(0.99, sum by (le) (rate(rebate_advice_latency_seconds_bucket[5m]))) > 1
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: "Over 1% of advice takes more than a second"
          runbook: docs/operating/runbook.md#rebateadviceslow

      - alert: RebateLagHigh
        expr: sum by (stream) (rebate_lag_records) > 10000
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: "The {{ $labels.stream }} stream is over 10,000 records behind"
          runbook: docs/operating/runbook.md#rebatelaghigh

      - alert: RebateFeedSilent
        expr: min by (book) (rebate_feed_silence_seconds) > 120
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: "No market event has arrived for {{ $labels.book }} for over two minutes"
          runbook: docs/operating/runbook.md#rebatefeedsilent

      - alert: RebateRejectsHigh
        expr: |
          sum(rate(rebate_rejects_total[5m]))
            / (sum(rate(rebate_rejects_total[5m])) + sum(rate(rebate_events_total[5m]))) > 0.01
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: "Over 1% of input is rejected"
          runbook: docs/operating/runbook.md#rebaterejectshigh

      - alert: RebateFixRejected
        expr: sum by (session) (increase(rebate_fix_messages_total{effect="rejected"}[10m])) > 0
        labels: {severity: warning}
        annotations:
          summary: "A message of FIX session {{ $labels.session }} could not be read"
          runbook: docs/operating/runbook.md#rebatefixrejected

  - name: rebate-money
    rules:
      - alert: RebateLedgerStalled
        # Every instance exports this series, so its absence means that nobody is watching.
        expr: |
          sum(rebate_alerts_active{kind="ledger_stalled"}) > 0
            or absent(rebate_alerts_active{kind="ledger_stalled"})
        labels: {severity: critical}
        annotations:
          summary: "The ledger stands still, or no instance reports on it"
          runbook: docs/operating/runbook.md#rebateledgerstalled

      - alert: RebateEventsLate
        expr: sum(increase(rebate_events_late_total[10m])) > 0
        labels: {severity: warning}
        annotations:
          summary: "Events came after the grace period, so the ledger missed their true time"
          runbook: docs/operating/runbook.md#rebateeventslate

      - alert: RebateLedgerBehind
        expr: max by (book) (rebate_ledger_behind_seconds) > 120
        for: 15m
        labels: {severity: warning}
        annotations:
          summary: "The ledger of {{ $labels.book }} is over two minutes behind its market"
          runbook: docs/operating/runbook.md#rebateledgerbehind

      - alert: RebateBudgetNearlySpent
        expr: max by (book) (rebate_spend_today) / max by (book) (rebate_budget_per_day) > 0.8 <= 1
        for: 1m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.book }} has spent over 80% of the budget for the day"
          runbook: docs/operating/runbook.md#rebatebudgetnearlyspent

      - alert: RebateOverBudget
        expr: max by (book) (rebate_spend_today) > max by (book) (rebate_budget_per_day)
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.book }} has spent more than the budget for the day"
          runbook: docs/operating/runbook.md#rebateoverbudget

  - name: rebate-models
    rules:
      - alert: RebateDriftUnresolved
        expr: max by (book) (rebate_drift_score) > 1
        for: 30m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.book }} has been away from its model for half an hour"
          runbook: docs/operating/runbook.md#rebatedriftunresolved

      - alert: RebateSolvesWaiting
        expr: rebate_solve_queue_length > 0
        for: 15m
        labels: {severity: warning}
        annotations:
          summary: "Solves have been waiting on {{ $labels.instance }} for 15 minutes"
          runbook: docs/operating/runbook.md#rebatesolveswaiting

      - alert: RebateFirmsShutOut
        expr: rebate_firm_tokens_unreadable == 1
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.instance }} cannot read the firms' tokens"
          runbook: docs/operating/runbook.md#rebatefirmsshutout

      - alert: RebateCriticalAlert
        expr: sum by (kind) (rebate_alerts_active{kind=~"solve_failed|listing_refused|tables_failed|over_limit|too_many_makers|topic_unsafe|feed_stale|over_budget|fix_session_lost"}) > 0
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: "The service has raised {{ $labels.kind }}"
          runbook: docs/operating/runbook.md#rebatecriticalalert
