# Made-up figures: one share, as an option of delta 1, about as busy as IBM was on one venue's best
# prices in 2013. That is a fill every four seconds and a change of spread every two.
book: BUSY
tick: 0.01
spread_levels: 6
options:
  - symbol: BUSY
    delta: 1
    fill_rates:
      bid: {touch: [0.17, 0.06, 0.04, 0.03, 0.03, 0.025], improve: [0.4, 0.16, 0.11, 0.09, 0.08, 0.05]}
      ask: {touch: [0.17, 0.06, 0.04, 0.03, 0.03, 0.025], improve: [0.4, 0.16, 0.11, 0.09, 0.08, 0.05]}
maker:
  horizon_seconds: 10
  delta: {limit: 15, running_penalty: 0.001, terminal_penalty: 0.001}
  max_take: 3
  take_rate: 1
fees: {per_contract: 0.001, per_order: 0.00001}
rebate:
  target_rate: [0, 0.001, 0.002, 0.003, 0.004, 0.005]
  margin: 0.000001
spread_jumps:
  "1": {"2": 0.6, "3": 0.15, "4": 0.05}
  "2": {"1": 0.3, "3": 0.25, "4": 0.1}
  "3": {"1": 0.05, "2": 0.35, "4": 0.2, "5": 0.05}
  "4": {"2": 0.1, "3": 0.4, "5": 0.2, "6": 0.05}
  "5": {"3": 0.1, "4": 0.45, "6": 0.3}
  "6": {"4": 0.05, "5": 0.2}
