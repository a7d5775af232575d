# The service's config under Compose. docs/operating/service.md lists the keys.
ledger:
  share: time
  positions: fills
  min_rest_seconds: 1
  verify_quotes: true
  zone: America/New_York
