# The book of docs/concepts/one-month.md: one call. All figures are made up.
book: XYZ
tick: 0.05
lot_size: 10
multiplier: 100
spread_levels: 4
options:
  - symbol: XYZ231215C00100000
    delta: 0.5
    fill_rates:
      bid: {touch: [0.002, 0.001, 0.001, 0.001], improve: [0.004, 0.002, 0.002, 0.002]}
      ask: {touch: [0.002, 0.001, 0.001, 0.001], improve: [0.004, 0.002, 0.002, 0.002]}
maker:
  horizon_seconds: 10
  delta: {limit: 3, running_penalty: 0.01, terminal_penalty: 0.01}
  max_take: 2
  take_rate: 1
fees: {per_contract: 0.004, per_order: 0.0005}
rebate:
  target_rate: [0, 0.00002, 0.00003, 0.00004]
  tiers: [-1, 1]
  lift: least
spread_jumps:
  "1": {"2": 0.1}
  "2": {"1": 0.01, "3": 0.05}
  "3": {"2": 0.01, "4": 0.01}
  "4": {"3": 0.02}
