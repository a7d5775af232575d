# A service config after Nasdaq ISE's quoting obligations for NDX, put together from three of its Options Regulatory Alerts:
# the time and exemptions of 2018-35 (2018-11-16), the widths of 2017-17 (2017-04-21), and the relief of 2020-48 (2020-12-30).
# The widths have changed since. The calendar, the firm and the least size are made up. Check the rules in force before paying by these.
ledger:
  zone: America/New_York
  positions: fills
  min_rest_seconds: 1
  verify_quotes: true
  calendar: {open: "09:30", close: "16:15", holidays: [2021-01-01, 2021-01-18]}
  firms:
    ALPHA: {makers: [MM1, MM2]}
  obligation:
    time: 0.60                  # 0.90 for a primary maker
    exempt: {days_from: 365}    # twelve months for an index; nine for other options
    grid:
      - {bid_below: 20, max_width: 5, min_size: 1}
      - {bid_below: 40, max_width: 6, min_size: 1}
      - {bid_below: 80, max_width: 12, min_size: 1}
      - {bid_below: 200, max_width: 18, min_size: 1}
      - {max_width: 22, min_size: 1}
    relief: [{from: 2021-01-04, to: 2021-01-08, width_times: 2}]
