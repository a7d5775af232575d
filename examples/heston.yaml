# A call and a put whose Greeks come from Heston's model. All figures are made up.
book: XYZ-231117
tick: 0.05
multiplier: 100
spread_levels: 2
pricing:
  model: heston
  spot: 4224
  as_of: 2023-10-23T09:30:00-04:00
  expiry: 2023-11-17T16:00:00-05:00
  rate: 0.053
  dividend: 0.015
  variance: 0.0484
  mean_reversion: 3
  long_variance: 0.04
  vol_of_vol: 0.8
  correlation: -0.7
options:
  - symbol: XYZ231117C04250000       # the symbol gives the type and strike
    fill_rates:
      bid: {touch: [0.02, 0.01], improve: [0.12, 0.05]}
      ask: {touch: [0.02, 0.01], improve: [0.15, 0.06]}
  - symbol: XYZ231117P04100000
    fill_rates:
      bid: {touch: [0.01, 0.01], improve: [0.08, 0.04]}
      ask: {touch: [0.02, 0.01], improve: [0.1, 0.05]}
maker:
  horizon_seconds: 10
  delta: {limit: 5, running_penalty: 0.02, terminal_penalty: 0.05}
  max_take: 2
  take_rate: 1
fees: {per_contract: 0.004, per_order: 0.0005}
rebate:
  target_rate: [0, 0.002]
spread_jumps:
  "1,1": {"1,2": 3, "2,1": 3}
  "1,2": {"1,1": 1, "2,2": 3}
  "2,1": {"1,1": 1, "2,2": 3}
  "2,2": {"1,2": 1, "2,1": 1}
