# The service's config under Kubernetes. docs/operating/service.md lists the keys.
# docs/operating/kafka.md says what the brokers must offer; set that before the first start.
ledger:
  share: time
  positions: fills
  min_rest_seconds: 1
  verify_quotes: true
  zone: America/New_York
  settle_after_minutes: 60
  invoice: {issuer: Your Exchange, currency: USD}
models:
  # A new model changes what is paid, so it waits for an operator's approval.
  mode: propose
