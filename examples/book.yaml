# A book for calibrate to complete. The options, the maker and the rebates are made up.
book: SPY-270115
tick: [{below: 3.00, tick: 0.01}, {tick: 0.05}]
multiplier: 100
spread_levels: 4
options:
  - symbol: SPY270115C00600000
    delta: 0.50
  - symbol: SPY270115P00550000
    delta: -0.25
maker:
  horizon_seconds: 10
  delta: {limit: 5, running_penalty: 0.05, terminal_penalty: 0.05}
  max_take: 3
  take_rate: 1
  requote_seconds: 0.1
fees: {per_contract: 0.001, per_order: 0.00001}
rebate:
  payable: true
