# The service's config under Compose. docs/operating/service.md lists the keys.
ledger:
  share: time
  positions: fills
  min_rest_seconds: 1
  verify_quotes: true
  zone: America/New_York
  settle_after_minutes: 60
  invoice: {issuer: Your Exchange, currency: USD}
alerts:
  alertmanagers: ["http://alertmanager:9093"]
  dashboard_url: http://127.0.0.1:8080/
