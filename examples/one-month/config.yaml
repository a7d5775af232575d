# The programme of docs/concepts/one-month.md. The market is open for ten minutes a day, so that the sums are short.
ledger:
  zone: America/New_York
  calendar: {open: "10:00", close: "10:10"}
  positions: fills
  firms:
    ALPHA: {makers: [MM1]}
  obligation:
    time: 0.90
    grid: [{max_width: 0.25, min_size: 10}]
  pay: {only_if_met: true, cap_per_month: 320}
models:
  mode: pinned
