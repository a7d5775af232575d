# Made-up figures: one call, on an exchange that pays 0.20 a contract at the touch and 0.90 inside it.
book: EXCHANGE
tick: 0.01
multiplier: 100
spread_levels: 4
options:
  - symbol: CALL
    delta: 0.5
    fill_rates:
      bid: {touch: [0.05, 0.02, 0.01, 0.005], improve: [0.12, 0.06, 0.04, 0.02]}
      ask: {touch: [0.04, 0.02, 0.01, 0.005], improve: [0.11, 0.07, 0.04, 0.02]}
    fill_basis:
      bid: {touch: [180, 170, 54, 11], improve: [430, 510, 215, 45]}
      ask: {touch: [145, 170, 54, 11], improve: [395, 595, 215, 45]}
maker:
  horizon_seconds: 10
  delta: {limit: 5, running_penalty: 0.001, terminal_penalty: 0.001}
  max_take: 3
  take_rate: 1
fees: {per_contract: 0.004, per_order: 0.00001}
rebate:
  target_rate: [0, 0.0001, 0.0002, 0.0003]
  existing: {per: contract, touch: 0.002, improve: 0.009}
spread_jumps:
  "1": {"2": 0.6, "3": 0.15}
  "2": {"1": 0.3, "3": 0.25, "4": 0.05}
  "3": {"1": 0.05, "2": 0.45, "4": 0.1}
  "4": {"2": 0.1, "3": 0.4}
