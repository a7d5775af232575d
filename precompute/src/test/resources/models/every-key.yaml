# Made-up figures: the averaged method, with every optional key away from its default.
format: 1
book: EVERY-KEY
tick: [{below: 3.00, tick: 0.05}, {tick: 0.10}]
spread_levels: 3
lot_size: 10
multiplier: 100
options:
  - symbol: 005930
    delta: 0.5
    vega: 3
    tick: 0.10
    target: touch
    spread_shares: [0.2, 0.5, 0.3]
    fill_rates: &rates
      bid: {touch: [0.08, 0.09, 0.02], improve: [0.5, 0.25, 0.6]}
      ask: {touch: [0.01, 0.07, 0.1], improve: [0.4, 0.55, 0.3]}
  - symbol: "=1+1"
    delta: -0.25
    vega: 2
    tick: 0.05
    spread_shares: [0.6, 0.3, 0.1]
    fill_rates: *rates
maker:
  horizon_seconds: 4
  delta: &risk {limit: 2, running_penalty: 0.02, terminal_penalty: 0.05}
  vega: {<<: *risk, limit: 12}
  max_take: 2
  take_rate: instant
fees: {per_contract: 0.004, per_order: 0.0005}
rebate: {target_rate: [0, 0.01, 0.02], margin: 1e-5, two_tick: one_side}
numerics: {time_steps: 100, delta_resolution: 0.05, vega_resolution: 1, method: averaged}
