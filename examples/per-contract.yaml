# Made-up figures: a book that pays for each contract filled. docs/concepts/payable.md explains it.
# The far call trades less than once an hour, so it is paid per second.
book: SPY-270115
tick: 0.01
spread_levels: 4
multiplier: 100
options:
  - symbol: SPY270115C00600000
    delta: 0.5
    top_spread_ticks: 5.5
    fill_rates: &busy
      bid: &rates {touch: [0.03, 0.015, 0.011, 0.008], improve: [0.06, 0.038, 0.031, 0.023]}
      ask: *rates
    fill_basis: &counts
      bid: &fills {touch: [140, 130, 80, 20], improve: [290, 350, 220, 50]}
      ask: *fills
    adverse_selection: &losses
      bid: &loss {touch: [0.009, 0.011, 0.011, 0.011], improve: [0.007, 0.01, 0.011, 0.012]}
      ask: *loss
    markout_basis: {deviation: 0.03}
    spread_shares: [0.2, 0.4, 0.3, 0.1]
  - symbol: SPY270115P00550000
    delta: -0.25
    fill_rates: *busy
    fill_basis: *counts
    adverse_selection: *losses
    markout_basis: {deviation: 0.03}
    spread_shares: [0.2, 0.4, 0.3, 0.1]
  - symbol: SPY270115C00750000
    delta: 0.05
    fill_rates:
      bid: &seldom {touch: [0.0001, 0.0001, 0.0001, 0.0001], improve: [0.0002, 0.0002, 0.0002, 0.0002]}
      ask: *seldom
    fill_basis:
      bid: &few {touch: [0, 1, 0, 0], improve: [1, 2, 1, 0]}
      ask: *few
    adverse_selection: *losses
    markout_basis: {deviation: 0.03}
    spread_shares: [0.2, 0.4, 0.3, 0.1]
maker:
  horizon_seconds: 10
  delta: {limit: 5, running_penalty: 0.005, terminal_penalty: 0.005}
  max_take: 3
  take_rate: 1
  requote_seconds: 0.1
fees: {per_contract: 0.005, per_order: 0.00001}
rebate: {per: contract}
numerics: {method: averaged}
day_variation: {fill_rates: 0.3, adverse_selection: 0.2}
