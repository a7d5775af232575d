# Made-up figures, for the keys of adverse selection and payable schedules.
book: XYZ
tick: 0.05
spread_levels: 2
options:
  - symbol: CALL
    delta: 0.5
    spread_shares: [0.4, 0.6]
    fill_rates:
      bid: {touch: [0.1, 0.05], improve: [0.3, 0.2]}
      ask: {touch: [0.1, 0.04], improve: [0.3, 0.1]}
    adverse_selection:
      bid: {touch: [0.01, 0.02], improve: [0.03, 0.05]}
      ask: {touch: [0.06, 0.07], improve: [0.08, 0.04]}
    markout_basis:
      deviation: 0.1
      proxy:
        bid: {touch: [0.01, 0.02], improve: [0.03, 0.03]}
        ask: {touch: [0.06, 0.07], improve: [0.08, 0.03]}
maker:
  horizon_seconds: 4
  delta: {limit: 3, running_penalty: 0.01, terminal_penalty: 0.01}
  max_take: 2
  take_rate: 1
  requote_seconds: 0.1
fees: {per_contract: 0.001, per_order: 0}
rebate: {payable: true, free_to_quote: false, lift: none, two_tick: both}
numerics: {method: averaged, averaging_allowance: 0}
day_variation: {fill_rates: 0.4, adverse_selection: 0.15}
calibrated_on:
  - {from: "2023-10-23T13:30:00Z", to: "2023-10-23T20:00:00Z"}
