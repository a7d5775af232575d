# Made-up figures.
book: SPY-270115
tick: 0.05
spread_levels: 2
multiplier: 100
pricing: {model: heston, spot: 4224, as_of: "2023-10-23T13:30:00Z", rate: 0.053, dividend: 0.015, variance: 0.0484, mean_reversion: 3, long_variance: 0.04, vol_of_vol: 0.8, correlation: -0.7, greeks_stamp: b736210687568941}
options:
  - symbol: XYZ231117C04250000
    type: call
    strike: 4250
    expiry: "2023-11-17T21:00:00Z"
    delta: 0.55239
    vega: 951.549357
    fill_rates:
      bid:
        touch: [0.02, 0.01]
        improve: [0.12, 0.05]
      ask:
        touch: [0.02, 0.01]
        improve: [0.15, 0.06]
  - symbol: XYZ231117P04100000
    type: put
    strike: 4100
    expiry: "2023-11-17T21:00:00Z"
    delta: -0.233295
    vega: 735.568168
    fill_rates:
      bid:
        touch: [0.01, 0.01]
        improve: [0.08, 0.04]
      ask:
        touch: [0.02, 0.01]
        improve: [0.1, 0.05]
maker:
  horizon_seconds: 10
  delta: {limit: 2, running_penalty: 0.02, terminal_penalty: 0.05}
  max_take: 2
  take_rate: 1
fees: {per_contract: 0.004, per_order: 0.0005}
rebate:
  target_rate: [0, 0.002]
numerics: {time_steps: 400, delta_resolution: 0.25}
spread_jumps:
  "1,1": {"1,2": 3, "2,1": 3}
  "1,2": {"1,1": 1, "2,2": 3}
  "2,1": {"1,1": 1, "2,2": 3}
  "2,2": {"1,2": 1, "2,1": 1}
