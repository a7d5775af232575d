# Made-up figures: a call and a put, with one side wanted at the touch.
book: PAIR
tick: 0.05
spread_levels: 2
options:
  - symbol: CALL
    delta: 0.5
    fill_rates:
      bid: {touch: [0.08, 0.09], improve: [0.5, 0.25]}
      ask: {touch: [0.01, 0.07], improve: [0.4, 0.55]}
  - symbol: PUT
    delta: -0.25
    target: {ask: touch}
    fill_rates:
      bid: {touch: [0.02, 0.06], improve: [0.3, 0.65]}
      ask: {touch: [0.03, 0.13], improve: [0.1, 0.7]}
maker:
  horizon_seconds: 4
  delta: {limit: 2, running_penalty: 0.02, terminal_penalty: 0.05}
  max_take: 2
  take_rate: 2
fees: {per_contract: 0.004, per_order: 0.0005}
rebate:
  target_rate: [0, 0.01]
numerics: {time_steps: 100}
spread_jumps:
  "1,1": {"1,2": 1, "2,1": 4.9}
  "1,2": {"1,1": 4.5, "2,2": 3.3}
  "2,1": {"1,1": 5.4, "2,2": 4.75}
  "2,2": {"1,2": 1.6, "2,1": 2.1}
