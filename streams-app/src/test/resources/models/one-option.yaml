# Made-up figures.
book: ONE
tick: 0.05
spread_levels: 3
options:
  - symbol: CALL
    delta: 0.5
    fill_rates:
      bid: {touch: [0.08, 0.09, 0], improve: [0.5, 0.25, 0]}
      ask: {touch: [0.01, 0.07, 0], improve: [0.4, 0.55, 0]}
maker:
  horizon_seconds: 4
  delta: {limit: 2, running_penalty: 0.02, terminal_penalty: 0.05}
  max_take: 2
  take_rate: 1
fees: {per_contract: 0.004, per_order: 0.0005}
rebate: {target_rate: [0, 0.01, 0.02], margin: 0.000001}
numerics: {time_steps: 200}
spread_jumps: {"1": {"2": 3}, "2": {"1": 2, "3": 1}, "3": {"2": 4}}
