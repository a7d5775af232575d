# A service config after Cboe's programme for SPX lead market makers, as of July 2020: 85% of series for 90% of the time.
# Those two figures are from a secondary source, and have not been checked against Cboe's own.
# All else is made up, the width grid included. Check the rules in force before paying by these.
ledger:
  zone: America/New_York
  positions: fills
  min_rest_seconds: 1
  verify_quotes: true
  calendar: {open: "09:30", close: "16:15", holidays: [2020-07-03]}
  firms:
    ALPHA: {makers: [MM1, MM2]}
  obligation:
    time: 0.90
    series: 0.85
    drop_worst_days: 1
    grid:
      - {bid_below: 20, days_below: 8, max_width: 1, min_size: 10}
      - {bid_below: 20, max_width: 2, min_size: 10}
      - {max_width: 6, min_size: 5}
  pay: {only_if_met: true, cap_per_month: 50000}
