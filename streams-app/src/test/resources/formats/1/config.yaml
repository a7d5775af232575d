partitions: 3
stale_after_seconds: 30
max_clock_skew_seconds: 10
grace_seconds: 2.5
max_gap_seconds: 120
feed_includes_makers: true
max_makers_per_book: 40
kafka: {client.id: advisor, num.stream.threads: 2}
ledger: {zone: America/New_York, min_presence: 0.9, max_width: 0.5, min_size: 1, budget_per_day: 12500.5}
alerts: {min_on_target: 0.7, off_target_minutes: 2, near_limit: 0.9, flicker_seconds: 0.2}
drift: {check_seconds: 30}
models: {mode: pinned}
